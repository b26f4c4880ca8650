"""An open file as it is now, whether or not a check has seen this text."""

from __future__ import annotations

from functools import cached_property

from typecheck_build.analysis.editor.exports import Exports, candidate
from typecheck_build.analysis.editor.mirror import Mirror
from typecheck_build.analysis.editor.ranking import Candidate
from typecheck_build.engine.incremental.program import Module
from typecheck_build.languages.editing.builtin import editor_support
from typecheck_build.project.layout import ModuleFile


class Meanings:
    """What names mean in a module. Its drafts share this until a declaration changes."""

    def __init__(self, module: Module) -> None:
        self.scope = module.scope()
        self.own: dict[str, list[Candidate]] = {}  # by namespace
        self.exposed: dict[str, list[Candidate]] = {}


class Draft:
    def __init__(
        self, mirror: Mirror, file: ModuleFile, data: bytes, earlier: Draft | None
    ) -> None:
        self.mirror = mirror
        self.data = data
        self.module = mirror.detached(file, data)
        self.outline = self.module.source.outline()
        self.text = self.outline.text
        self.support = editor_support(self.outline)
        self.interfaces = self.module.link_fingerprints()
        self.declarations = self._without_bodies()
        self.meanings: Meanings
        if earlier is not None and self._declares_as(earlier):
            self.meanings = earlier.meanings
        else:
            self.meanings = Meanings(self.module)

    def is_current(self, data: bytes) -> bool:
        """A failed import may have begun to work, which only a new draft would find."""
        is_linked = min(self.module.links, default=0) >= 0
        return (
            is_linked and data == self.data and self.interfaces == self.module.link_fingerprints()
        )

    @cached_property
    def imports(self) -> list[tuple[str, str, Exports]]:
        """The module, the qualifier and the exports of each import that found its module."""
        surface = self.mirror.program.language.surface(self.outline)
        return [
            (name, qualifier, self.mirror.exports_of(target))
            for name, qualifier in ([] if surface is None else surface.qualifiers)
            if (target := self.module.target(name)) is not None
        ]

    def own(self, namespace: str) -> list[Candidate]:
        own, scope = self.meanings.own, self.meanings.scope
        if namespace not in own:
            names = [] if self.support is None else self.support.own_names(namespace)
            found = [candidate(name, scope.lookup(namespace, name)) for name in names]
            own[namespace] = [each for each in found if each is not None]
        return own[namespace]

    def exposed(self, namespace: str) -> list[Candidate]:
        """What the imports bring in without a qualifier."""
        exposed = self.meanings.exposed
        if namespace not in exposed:
            found: list[Candidate] = []
            for module, _, exports in self.imports:
                assert self.support is not None
                names = self.support.exposed_names(namespace, module, exports.interface)
                found += exports.candidates(namespace, names)
            exposed[namespace] = found
        return exposed[namespace]

    def _declares_as(self, other: Draft) -> bool:
        return (self.declarations, self.interfaces) == (other.declarations, other.interfaces)

    def _without_bodies(self) -> list[str]:
        """The text around the bodies of annotated items, and so all that gives a name its type."""
        pieces, done = [], 0
        for item in self.outline.items():
            if item.is_annotated and self.support is not None:
                pieces.append(self.text[done : self.support.body_start(item)].lstrip())
                done = item.end
        return [*pieces, self.text[done:].lstrip()]
