"""The editor support of the built-in languages."""

from __future__ import annotations

from typecheck_build.languages.editing.support import EditorSupport
from typecheck_build.languages.elm.editing import ElmSupport
from typecheck_build.languages.elm.outline import ElmOutline
from typecheck_build.languages.protocol import Outline
from typecheck_build.languages.tcb.editing import TcbSupport
from typecheck_build.languages.tcb.outline import TcbOutline


def editor_support(outline: Outline) -> EditorSupport | None:
    """None for a third-party front end: it gets no completion, signature help, hints or folds."""
    if isinstance(outline, ElmOutline):
        return ElmSupport(outline)
    return TcbSupport(outline) if isinstance(outline, TcbOutline) else None
