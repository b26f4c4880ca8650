"""Where two versions of a text differ."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final

_LONGEST_STEP: Final = 1 << 14


def difference(old: str, new: str) -> tuple[Span, Span]:
    """The smallest span that covers all changes, in the old text and in the new."""
    most = min(len(old), len(new))
    start = _common_length(old, new, most, False)
    tail = _common_length(old, new, most - start, True)
    return Span(start, len(old) - tail), Span(start, len(new) - tail)


def _common_length(old: str, new: str, most: int, is_from_end: bool) -> int:
    """The length of the common prefix or suffix. Comparing slices beats a loop over characters."""
    length, step = 0, _LONGEST_STEP
    while step:
        one = len(old) - length - step if is_from_end else length
        other = len(new) - length - step if is_from_end else length
        if length + step <= most and old[one : one + step] == new[other : other + step]:
            length += step
        else:
            step //= 2
    return length
