"""Choosing between the two languages that come with the package."""

from __future__ import annotations

import os

from typecheck_build.languages.protocol import Language
from typecheck_build.project.files import Files
from typecheck_build.project.settings import ELM_FILE

BUILT_IN = ("elm", "tcb")


def builtin_language(root: str, files: Files) -> type[Language]:
    return named_language("elm" if files.is_file(os.path.join(root, ELM_FILE)) else "tcb")


def named_language(name: str) -> type[Language]:
    if name == "elm":
        from typecheck_build.languages.elm.language import Elm

        return Elm
    from typecheck_build.languages.tcb.language import Tcb

    return Tcb
