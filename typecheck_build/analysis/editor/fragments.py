"""A piece of a module as a module of its own, in which names mean what they do in the whole.

That is sound because a front end parses an item from its text and its environment alone.
"""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.symbols import NOWHERE, VALUE, Environment, Symbol, Value
from typecheck_build.checker.terms import Definition
from typecheck_build.checker.types import Scheme, Var
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.incremental.state import ModuleState
from typecheck_build.languages.editing.sites import PROBE
from typecheck_build.languages.names.source_map import SourceMap
from typecheck_build.languages.protocol import Context, Item, Language, Outline, Scope
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile

_ANY = Var("a")
_PROBE = Value(NOWHERE, PROBE, Scheme([_ANY], _ANY))


def fragment(whole: Module, text: str, ignored: tuple[str, ...]) -> Module:
    """A module of `text` in the scope of `whole`. Errors with an `ignored` code are dropped.

    They are dropped early, so that no time is spent on advice for them.
    """
    program, file = whole.program, whole.file
    language = _Language(program.language, whole.scope(), ignored)
    files = Files({file.location: text.encode(errors="replace")})
    source = Source(file, language, files)
    source.digest = files.digest(file.location)
    return Module(Program(language, files, program.results), source, [], ModuleState())


class _Language(Language):
    """Wraps a front end so that its scopes resolve names in the whole module."""

    def __init__(self, language: Language, whole: Scope, ignored: tuple[str, ...]) -> None:
        super().__init__(language.settings)
        self.language = language
        self.whole = whole
        self.ignored = ignored

    def dialect(self) -> Dialect:
        return self.language.dialect()

    def outline(self, file: ModuleFile, text: str) -> Outline:
        return self.language.outline(file, text)

    def source_map(self, outline: Outline) -> SourceMap | None:
        return self.language.source_map(outline)

    def scope(self, file: ModuleFile, outline: Outline, context: Context) -> Scope:
        return _Scope(self.language.scope(file, outline, context), self.whole, self.ignored)


class _Scope(Scope):
    def __init__(self, own: Scope, whole: Scope, ignored: tuple[str, ...]) -> None:
        super().__init__(own.file, own.outline, own.context)
        self.home = whole.home
        self.own = own
        self.whole = whole
        self.ignored = ignored

    def resolve(self, namespace: str, name: str) -> Symbol:
        return _PROBE if (namespace, name) == (VALUE, PROBE) else self.whole.lookup(namespace, name)

    def lower(self, item: Item, environment: Environment) -> Definition:
        return self.own.lower(item, environment)

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        environment.problems = [p for p in environment.problems if p.code not in self.ignored]
        self.own.review(definition, scheme, environment)
