"""Listing the modules that a file imports, from its first lines and without parsing them.

The engine uses it when it needs a module's imports but not yet its outline.
"""

from __future__ import annotations

from typecheck_build.languages.elm.builtins import is_kernel, is_privileged
from typecheck_build.languages.elm.syntax.characters import is_upper, word_end
from typecheck_build.languages.elm.syntax.chunks import CONFLICT, DOC, Chunk, Chunker
from typecheck_build.languages.elm.syntax.preamble import HEADER_WORDS, default_imports


def skim_imports(opening: str, package: str) -> list[str] | None:
    """What `Preamble` would find. None if `opening` is unusual, or ends before a declaration."""
    chunker = Chunker(opening)
    header = chunker.next()
    if header is None or header.word not in HEADER_WORDS:
        return None
    names = [entry.module for entry in default_imports(package)]
    while (chunk := chunker.next()) is not None and chunk.word:
        if chunk.word == "import":
            name = _module_name(chunker, chunk)
            if not name:
                return None
            if not (is_kernel(name) and is_privileged(package)):
                names.append(name)
        elif chunk.word == CONFLICT:
            return None
        elif chunk.word != DOC:
            return names
    return None


def _module_name(chunker: Chunker, chunk: Chunk) -> str:
    text = chunker.text
    start = end = chunk.start + len("import ")
    if ord(text[start - 1]) != ord(" "):
        return ""
    while is_upper(ord(text[end])):
        end = word_end(text, end)
        if ord(text[end]) != ord("."):
            return text[start:end]
        end += 1
    return ""
