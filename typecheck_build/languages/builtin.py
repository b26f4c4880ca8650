"""Choosing between the two languages that come with the package."""

from __future__ import annotations

import os

from typecheck_build.languages.protocol import Language
from typecheck_build.project.files import Files
from typecheck_build.project.settings import ELM_FILE


def builtin_language(root: str, files: Files) -> type[Language]:
    if files.is_file(os.path.join(root, ELM_FILE)):
        from typecheck_build.languages.elm.language import Elm

        return Elm
    from typecheck_build.languages.tcb.language import Tcb

    return Tcb
