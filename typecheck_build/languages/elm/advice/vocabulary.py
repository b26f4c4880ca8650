"""The names that an Elm module can write."""

from __future__ import annotations

from typecheck_build.checker.symbols import PATTERN, TYPE
from typecheck_build.hints import final
from typecheck_build.languages.advice.vocabulary import Vocabulary
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.imports import Imported
from typecheck_build.languages.elm.syntax.contents import DEFINITION
from typecheck_build.languages.protocol import Scope


@final
class ElmVocabulary(Vocabulary):
    def __init__(self, scope: Scope, declared: Declared, imports: list[Imported]) -> None:
        super().__init__(scope)
        self.declared = declared
        self.imports = imports

    def visible(self, namespace: str) -> list[tuple[str, str]]:
        names = [(self.scope.home.module, name) for name in self.own_names(namespace)]
        for imported in self.imports:
            entry = imported.entry
            for name in imported.names(namespace):
                if name[:1].isalpha():
                    names.append((entry.module, f"{entry.qualifier}.{name}"))
                if imported.exposes(namespace, name):
                    names.append((entry.module, name))
        return [*names, ("List", "List")] if namespace == TYPE else names

    def own_names(self, namespace: str) -> list[str]:
        declared = self.declared
        types = list(declared.contents.types)
        if namespace == TYPE:
            return types
        constructors = list(declared.index.unions())
        if namespace == PATTERN:
            return constructors
        records = [name for name in types if declared.owner(name) is not None]
        return [*declared.contents.values, *constructors, *records]

    def is_inferred(self, name: str) -> bool:
        value = self.declared.contents.values.get(name)
        return value is not None and value.kind == DEFINITION and not value.annotation_end

    def labels(self, module: str, name: str) -> list[str]:
        if module == self.scope.home.module:
            owner = self.declared.owner(name)
            return [] if owner is None else self.declared.meaning(owner).labels
        homes = [each for each in self.imports if each.entry.module == module]
        return homes[0].labels(name) if homes else []
