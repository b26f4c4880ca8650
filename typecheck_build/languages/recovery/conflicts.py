"""The markers that a merge leaves around a conflict."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.hints import Final

_WIDTH: Final = 7
_MARKER: Final = re.compile(r"(?:<{7}|={7}|>{7}|\|{7})(?!\S)")
_LAST_LINE: Final = re.compile(r"^>{7}(?!\S)[^\r\n]*", re.MULTILINE)
_INDENTED_SIDE: Final = re.compile(r"^[<=>|]{7}[^\n]*\n[\r\n]*[ \t]", re.MULTILINE)
_REST_OF_LINE: Final = re.compile(r"[^\r\n]*")


def conflict_at(text: str, start: int, end: int) -> Span | None:
    """The conflict that opens on the line at `start`, or a stray marker's line alone."""
    if _MARKER.match(text, start, end) is None:
        return None
    last = _LAST_LINE.search(text, start, end) or _REST_OF_LINE.match(text, start, end)
    assert last is not None
    return Span(start, last.end())


def continues_declaration(text: str, conflict: Span) -> bool:
    """Whether one of its sides starts in the middle of the declaration above."""
    return _INDENTED_SIDE.search(text, conflict.start, conflict.end) is not None


def conflict_problem(conflict: Span) -> Problem:
    return Problem("syntax-error", "conflict", Span(conflict.start, conflict.start + _WIDTH))
