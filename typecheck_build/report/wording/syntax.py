"""Messages for the syntax errors that both languages share."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.report.message import Message, Table, Template

_SHAPES = {
    "then": "an `if` reads `if condition then a else b`",
    "else": "every `if` has an `else`, since it must give a value either way",
    "of": "`of` stands between the subject of a `case` and its arms",
    "in": "`in` follows the definitions of a `let`, and then comes its result",
    "end": "`end` follows the last arm of a `case`",
}


def _unclosed(problem: Problem, suffix: str) -> Message:
    opener, closer = problem.facts["opener"], problem.facts["closer"]
    if closer not in _SHAPES:
        origin = f"no `{closer}` for it up to here"
        return Message(f"this `{opener}` is never closed", origin=origin)
    message = Message(f"this `{opener}` has no `{closer}`", origin=f"no `{closer}` up to here")
    message.help.append(_SHAPES[closer])
    return message


MESSAGES: Table = {
    ("syntax-error", "unclosed"): _unclosed,
    ("syntax-error", "unopened"): Template("this `{closer}` has no `{opener}` before it"),
    ("syntax-error", "no-opener"): Template(
        "`{opener}` is missing somewhere before this", origin="this `{closer}` has no `{opener}`"
    ),
    ("syntax-error", "misspelt-keyword"): Template("expected `{keyword}`, but found `{found}`"),
    ("syntax-error", "lost-keyword"): Template("`{keyword}` is missing before this"),
    ("syntax-error", "field-dot"): Template("the name of a field must follow this dot"),
    ("syntax-error", "indented-declaration"): Template(
        "a top-level declaration must start in column 1"
    ),
    ("syntax-error", "indented-type"): Template(
        "this looks like a type declaration", help="those start in column 1, with `type`"
    ),
    ("syntax-error", "conflict"): Template(
        "this file has an unresolved merge conflict",
        help="keep the lines you want, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines",
    ),
}
