"""An open file as it is now, whether or not a check has seen this text."""

from __future__ import annotations

from functools import cached_property

from typecheck_build.analysis.editor.declarations import Declarations
from typecheck_build.analysis.editor.mirror import Mirror
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.editing.builtin import editor_support
from typecheck_build.languages.editing.difference import difference
from typecheck_build.languages.editing.layout import Layout
from typecheck_build.project.layout import ModuleFile


class Draft:
    """One version of an open file's text, with its layout and its declarations.

    `typed` is the editor's text, and `text` is the same as the language decodes it. `layout` is
    None for an outside front end.
    """

    def __init__(self, mirror: Mirror, file: ModuleFile, typed: str, earlier: Draft | None) -> None:
        self.mirror = mirror
        self.file = file
        self.typed = typed
        self.text = typed
        self.declarations: Declarations
        self.layout: Layout | None = None
        if earlier is not None and earlier.declarations.has_current_imports():
            self.declarations = earlier.declarations
            if earlier.layout is not None and earlier.text is earlier.typed:
                self.layout = earlier.layout.edited(typed, *difference(earlier.text, typed))
        else:
            earlier = None
        if self.layout is None:
            self._read(earlier)

    @cached_property
    def module(self) -> Module:
        """This text as a module. Lazy, as it reads the whole text and few requests need it."""
        return self.mirror.detached(self.file, self.typed.encode())

    def is_current(self, typed: str) -> bool:
        return typed == self.typed and self.declarations.has_current_imports()

    def _read(self, earlier: Draft | None) -> None:
        outline = self.module.source.outline()
        support = editor_support(outline)
        self.text = self.typed if outline.text == self.typed else outline.text
        self.layout = None if support is None else support.layout()
        declared = [self.text] if self.layout is None else self.layout.without_bodies()
        if earlier is None or earlier.declarations.text != declared:
            self.declarations = Declarations(self.mirror, self.module, support, declared)
