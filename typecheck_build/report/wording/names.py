"""Messages for unknown, ambiguous, duplicate, shadowed and self-referential names."""

from typecheck_build.report.message import Table, Template

MESSAGES: Table = {
    ("unknown-name", ""): Template("`{name}` is not in scope", suggests=True),
    ("unknown-name", "constructor"): Template(
        "there is no constructor `{name}` in scope", suggests=True
    ),
    ("unknown-name", "type"): Template("there is no type `{name}` in scope", suggests=True),
    ("ambiguous-name", ""): Template(
        "`{name}` is ambiguous",
        note="it is imported as {names}",
        help="say which module you mean, or import only one of them",
    ),
    ("duplicate-name", ""): Template(
        "`{name}` is declared twice", label="declared again", origin="first declared here"
    ),
    ("duplicate-name", "field"): Template(
        "the field `{name}` appears twice", label="again here", origin="first here"
    ),
    ("duplicate-name", "variable"): Template(
        "`{name}` is bound twice", label="bound again", origin="first bound here"
    ),
    ("shadowed-name", "local"): Template(
        "`{name}` is already the name of a variable here",
        label="this would hide it",
        origin="first bound here",
        help="rename one of the two",
    ),
    ("shadowed-name", "item"): Template(
        "`{name}` is already the name of a top-level definition in this module",
        label="this would hide it",
        help="rename one of the two",
    ),
    ("cyclic-definition", "let"): Template(
        "this value is defined through itself: {cycle}",
        help="in a `let`, only definitions with parameters may be recursive",
    ),
    ("cyclic-definition", ""): Template(
        "this value is needed to compute itself: {cycle}",
        help="a definition cannot update an earlier value; recursion must pass through a function",
    ),
}
