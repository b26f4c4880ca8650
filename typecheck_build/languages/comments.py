"""Block comments, which nest, and which both built-in languages write as `{- ... -}`."""

from __future__ import annotations

import re

from typecheck_build.hints import Final

_EDGE: Final = re.compile(r"\{-|-\}")


def comment_end(text: str, start: int, limit: int) -> int:
    """Where the `{-` at `start` is closed, or -1."""
    depth = 0
    while (edge := _EDGE.search(text, start, limit)) is not None:
        depth += 1 if edge[0] == "{-" else -1
        start = edge.end()
        if depth == 0:
            return start
    return -1
