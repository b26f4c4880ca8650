"""Messages for a file's encoding, and for unknown, ambiguous and cyclic imports."""

from typecheck_build.report.message import Table, Template

MESSAGES: Table = {
    ("syntax-error", "encoding"): Template(
        "this file is not valid {encoding}",
        label="the first bytes that do not decode",
        help="save the file as UTF-8",
    ),
    ("syntax-error", "line-endings"): Template(
        "the lines of this file end in CR alone, which Elm takes for one long line",
        help="save the file with LF or CRLF line endings",
    ),
    ("ambiguous-name", "module"): Template(
        "more than one module is called `{name}`",
        note="it is in {names}",
        help="rename one of them, or drop a dependency",
    ),
    ("unknown-module", ""): Template("there is no module `{name}`", suggests=True),
    ("unknown-module", "link"): Template(
        "there is no module `{name}`, since the link {names} leads nowhere"
    ),
    ("unknown-module", "test-only"): Template(
        "there is no module `{name}` outside the tests",
        note="it is in {names}, which only tests may use",
        help="move that among the dependencies or sources, or use this module only in tests",
    ),
    ("import-cycle", ""): Template(
        "this import is part of a cycle: {cycle}",
        help="move what these modules need from each other into a module of its own",
    ),
}
