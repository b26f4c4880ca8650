"""The top-level names that an open file declares and imports."""

from __future__ import annotations

from functools import cached_property

from typecheck_build.analysis.editor.exports import Exports, candidate
from typecheck_build.analysis.editor.mirror import Mirror
from typecheck_build.analysis.editor.ranking import Candidate
from typecheck_build.checker.symbols import BROKEN
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.editing.support import EditorSupport


class Declarations:
    """An open file's module scope, which its drafts share while only bodies are edited.

    `module` comes from the first of those drafts, so its positions are valid only before the first
    item.
    """

    def __init__(
        self, mirror: Mirror, module: Module, support: EditorSupport | None, text: list[str]
    ) -> None:
        self.mirror = mirror
        self.module = module
        self.support = support
        self.text = text
        self.interfaces = module.link_fingerprints()
        self.layout_of_project = mirror.baseline.layout
        self._own: dict[str, list[Candidate]] = {}  # by namespace
        self._exposed: dict[str, list[Candidate]] = {}

    def has_current_imports(self) -> bool:
        """Whether the imports still resolve to the same modules, with the same interfaces."""
        is_linked_alike = self.layout_of_project is self.mirror.baseline.layout
        return is_linked_alike and self.interfaces == self.module.link_fingerprints()

    @cached_property
    def imports(self) -> list[tuple[str, str, Exports]]:
        """The module, the qualifier and the exports of each import that found its module."""
        surface = self.mirror.program.language.surface(self.module.source.outline())
        return [
            (name, qualifier, self.mirror.exports_of(target))
            for name, qualifier in ([] if surface is None else surface.qualifiers)
            if (target := self.module.target(name)) is not None
        ]

    def own(self, namespace: str) -> list[Candidate]:
        if namespace not in self._own:
            names = [] if self.support is None else self.support.own_names(namespace)
            scope = self.module.scope()
            symbols = {name: scope.lookup(namespace, name) for name in names}
            # The declaration that is being typed is often broken, and may well mention itself.
            found = [
                Candidate(name, None, None) if symbol is BROKEN else candidate(name, symbol)
                for name, symbol in symbols.items()
            ]
            self._own[namespace] = [each for each in found if each is not None]
        return self._own[namespace]

    def exposed(self, namespace: str) -> list[Candidate]:
        """What the imports bring in without a qualifier."""
        if namespace not in self._exposed:
            self._exposed[namespace] = [
                each
                for module, _, exports in self.imports
                for each in self.exposed_by(namespace, module, exports)
            ]
        return self._exposed[namespace]

    def exposed_by(self, namespace: str, module: str, exports: Exports) -> list[Candidate]:
        support = self.support
        names = support.exposed_names(namespace, module, exports.interface) if support else []
        return exports.candidates(namespace, names)
