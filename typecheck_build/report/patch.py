"""A patch for `git apply`.

It avoids `diff --git` lines: with those, git reads each path from the top of the repository, and
silently skips the whole patch in a project that is only one of its folders.
"""

from __future__ import annotations

import os
from difflib import unified_diff

from typecheck_build.checker.problems import Edit
from typecheck_build.engine.incremental.program import Module
from typecheck_build.project.decoding import detect_encoding
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.layout import relative_path


def patch(changes: dict[Module, list[Edit] | None], root: str) -> str:
    """`changes` has each module's sorted edits, or None to delete its file."""
    # Empty files go last, since git would take the next header as part of their entry.
    modules = sorted(changes, key=lambda module: (not module.source.size, module.file.path))
    return "".join(_file_patch(module, changes[module], root) for module in modules)


def _file_patch(module: Module, edits: list[Edit] | None, root: str) -> str:
    path, data = module.file.path, module.source.data()
    encoding, mark = detect_encoding(data)
    if encoding != "UTF-8":
        raise ProjectError("unpatchable", path=path, encoding=encoding)
    if not data:  # only git's own header can delete an empty file
        path = relative_path(_repository(root), module.file.location)
        return f"diff --git a/{path} b/{path}\ndeleted file mode 100644\n"
    # The edits' offsets hold in the raw text too, apart from a byte order mark.
    old = data.decode("utf-8", "surrogateescape")
    new = "" if edits is None else _applied(edits, old, 1 if mark else 0)
    target = "/dev/null" if edits is None else f"b/{path}"
    lines = unified_diff(_lines(old), _lines(new), f"a/{path}", target)
    return "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )


def _applied(edits: list[Edit], text: str, shift: int) -> str:
    pieces, position = [], 0
    for edit in edits:
        pieces += [text[position : edit.span.start + shift], edit.text]
        position = edit.span.end + shift
    return "".join([*pieces, text[position:]])


def _lines(text: str) -> list[str]:
    """Git ends a line at LF only."""
    *whole, last = text.split("\n")
    return [f"{line}\n" for line in whole] + ([last] if last else [])


def _repository(root: str) -> str:
    folder = root
    while not os.path.lexists(os.path.join(folder, ".git")):
        if folder == os.path.dirname(folder):
            return root
        folder = os.path.dirname(folder)
    return folder
