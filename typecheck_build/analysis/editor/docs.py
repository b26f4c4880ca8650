"""Doc comments, read from the text of the module that declares a name."""

from __future__ import annotations

from functools import lru_cache

from typecheck_build.analysis.cursor import namespace_of
from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.checker.symbols import Home, Symbol
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.languages.editing.builtin import editor_support
from typecheck_build.languages.editing.support import EditorSupport
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError


def home_of(draft: Draft, home: Home) -> Module | None:
    if home.path == draft.file.path:
        return draft.declarations.module
    for module in reversed(draft.mirror.program.named(home.module)):  # the newest first
        # Elm's `List` type is built in and has no file, so the `List` module stands in.
        if module.file.path == home.path or (not home.path and module.file.package == home.package):
            return module
    return None


def symbol_doc(draft: Draft, symbol: Symbol | None) -> str:
    if symbol is None:
        return ""
    return doc_of(draft, symbol.home, namespace_of(symbol), symbol.name)


def doc_of(draft: Draft, home: Home, namespace: str, name: str) -> str:
    """A constructor has the comment of its type."""
    module = home_of(draft, home)
    if module is None:
        return ""
    support = (
        draft.declarations.support if module is draft.declarations.module else _support(module)
    )
    if support is None:
        return ""
    declarations = source_map(module).declarations()
    named = [each for each in declarations if each.name == name]
    found = [each for each in named if each.namespace() == namespace]
    found = found or [
        each for each in declarations if any(entry.name == name for entry in each.constructors)
    ]
    comments = [support.doc_comment(each) for each in found or named]
    return next((support.comment_text(each) for each in comments if each is not None), "")


def module_doc(module: Module) -> str:
    """The module's doc comment, up to its first heading or `@docs` line."""
    support = _support(module)
    comment = None if support is None else support.module_doc()
    text = "" if support is None or comment is None else f"\n{support.comment_text(comment)}"
    return text.partition("\n#")[0].partition("\n@docs")[0].strip()


@lru_cache(maxsize=8)
def _support(module: Module) -> EditorSupport | None:
    """None if the file has changed since it was checked; the answer then has no doc comment."""
    try:
        return editor_support(module.source.outline())
    except (SourceChangedError, ProjectError):
        return None
