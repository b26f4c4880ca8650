"""What names mean in an Elm module: its own declarations first, then its imports."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.symbols import (
    ABSENT,
    BROKEN,
    DECLARED,
    NOWHERE,
    TYPE,
    VALUE,
    Environment,
    Home,
    Symbol,
    TypeName,
    Unresolved,
    Value,
    ambiguous,
    unknown,
)
from typecheck_build.checker.terms import Definition
from typecheck_build.checker.types import App, Fun, Scheme, Var
from typecheck_build.languages.elm.boundary import main_problem
from typecheck_build.languages.elm.builtins import (
    ANY_SCHEME,
    CMD,
    LIST_NAME,
    SUB,
    is_kernel,
    is_privileged,
)
from typecheck_build.languages.elm.cycles import value_cycles
from typecheck_build.languages.elm.exports import Exports
from typecheck_build.languages.elm.module_rules import module_problems
from typecheck_build.languages.elm.outline import ElmOutline
from typecheck_build.languages.elm.syntax.contents import ANNOTATION
from typecheck_build.languages.elm.syntax.header import ElmImport
from typecheck_build.languages.elm.syntax.operators import Operator
from typecheck_build.languages.elm.syntax.parser import Parser
from typecheck_build.languages.protocol import Context, Item, Scope, Uses
from typecheck_build.languages.qualify import SPELLING, shortest_spelling
from typecheck_build.project.layout import ModuleFile

_IS_DECLARED: Final = Symbol(NOWHERE, "", 2)


@final
class ElmScope(Scope):
    def __init__(self, file: ModuleFile, outline: ElmOutline, context: Context) -> None:
        super().__init__(file, outline, context)
        self.preamble = outline.preamble
        self.contents = outline.contents()
        header = self.preamble.header
        if not file.name:
            self.home = Home("Main" if header is None else header.name, file.path, file.path)
        self.offered = Exports(self, self.contents)
        self.declared = self.offered.declared
        self.exposing_imports = [
            entry
            for entry in self.preamble.imports
            if entry.exposing.is_all or entry.exposing.listed or not entry.is_whole
        ]

    def offered_by(self, entry: ElmImport) -> Exports | None:
        scope = self.context.imported(entry.module)
        return scope.offered if isinstance(scope, ElmScope) else None

    def resolve(self, namespace: str, name: str) -> Symbol:
        if namespace == DECLARED:
            declaration = self.contents.values.get(name)
            if declaration is not None:
                return ABSENT if declaration.kind == ANNOTATION else _IS_DECLARED
            return ABSENT if self.effect(name) is None else _IS_DECLARED
        if namespace == SPELLING:
            return self.spelling(name)
        if name[:1].istitle() and "." in name:
            return self.resolve_qualified(namespace, name)
        own = self.declared.symbol(namespace, name) or self.effect(name)
        # An operator serves only those who import it.
        if own is None or isinstance(own, Operator):
            return self.resolve_exposed(namespace, name)
        return own

    def spelling(self, key: str) -> Symbol:
        qualifiers = [entry.qualifier for entry in self.preamble.imports]
        return shortest_spelling(key, qualifiers, lambda written: self.lookup(TYPE, written))

    def resolve_qualified(self, namespace: str, name: str) -> Symbol:
        qualifier, _, bare = name.rpartition(".")
        found: dict[str, Symbol] = {}
        is_imported = is_doubtful = False
        for entry in self.preamble.imports:
            if entry.qualifier != qualifier:
                is_doubtful = is_doubtful or not entry.is_whole
                continue
            is_imported = True
            offered = self.offered_by(entry)
            symbol = None if offered is None else offered.symbol(namespace, bare)
            if symbol is not None:
                found[entry.module] = symbol
            elif offered is None:
                is_doubtful = is_doubtful or not entry.is_implicit
            elif offered.is_incomplete():
                is_doubtful = True
        if not found and namespace == VALUE and self.is_kernel_value(qualifier, bare):
            return Value(Home(qualifier), bare, ANY_SCHEME)
        if not is_imported and self.is_misspelt_module(qualifier):
            return BROKEN
        if not found and not is_imported and not is_doubtful and not self.lacks_imports():
            near = self.unknown(namespace, name).names
            return Unresolved("unknown-name", "qualifier", near)
        return self.choose(namespace, name, found, is_doubtful or self.lacks_imports())

    def resolve_exposed(self, namespace: str, name: str) -> Symbol:
        found: dict[str, Symbol] = {}
        if name == "List" and namespace == TYPE:
            found["List"] = LIST_NAME
        is_constructor = namespace != TYPE and name[:1].istitle()
        for entry in self.exposing_imports:
            exposing = entry.exposing
            if not exposing.may_cover(name, is_constructor):
                continue
            is_listed = name in exposing.names
            offered = self.offered_by(entry)
            if offered is None or not (is_listed or offered.may_offer(name, is_constructor)):
                continue
            symbol = offered.exposed_by(exposing, namespace, name)
            if symbol is not None:
                # Naming a type or an operator overrides the imports above. A value joins them.
                if is_listed and (namespace == TYPE or not name[:1].isalpha()):
                    found.clear()
                found[entry.module] = symbol
        is_doubtful = not found and (
            self.may_hide(name, is_constructor) or self.is_misspelt_in_import(namespace, name)
        )
        return self.choose(namespace, name, found, is_doubtful)

    def is_misspelt_module(self, qualifier: str) -> bool:
        """Whether an import that failed was probably meant to give this qualifier."""
        failed = [
            entry.qualifier
            for entry in self.preamble.imports
            if not entry.is_implicit and self.offered_by(entry) is None
        ]
        return bool(failed and near_names(qualifier, failed))

    def is_misspelt_in_import(self, namespace: str, name: str) -> bool:
        """Whether a module has the name, and its import lists another that the module lacks."""
        for entry in self.exposing_imports:
            offered = None if entry.is_implicit else self.offered_by(entry)
            if offered is not None and offered.symbol(namespace, name) is not None:
                for listed in entry.exposing.names:
                    if not offered.offers(listed):
                        return True
        return False

    def may_hide(self, name: str, is_constructor: bool) -> bool:
        """Whether a fault here or in an import may be why an unqualified name means nothing."""
        for entry in self.exposing_imports:
            exposing = entry.exposing
            if not entry.is_whole:
                return True
            if not exposing.may_cover(name, is_constructor):
                continue
            offered = self.offered_by(entry)
            if offered is None and not entry.is_implicit:
                return True
            if offered is not None and offered.lets_down(exposing, name):
                return True
        return self.contents.is_incomplete or self.lacks_imports()

    def choose(
        self, namespace: str, name: str, found: dict[str, Symbol], is_doubtful: bool
    ) -> Symbol:
        """`is_doubtful` says that a fault, reported elsewhere, may be hiding the name."""
        if not found:
            return BROKEN if is_doubtful else self.unknown(namespace, name)
        symbols = list(found.values())
        if len(symbols) == 1:
            return symbols[0]
        bare = name.rpartition(".")[2] if name[:1].istitle() else name
        return ambiguous(namespace, [f"{module}.{bare}" for module in found])

    def unknown(self, namespace: str, name: str) -> Unresolved:
        names = self.offered.declared_names(namespace)
        for entry in self.preamble.imports:
            offered = self.offered_by(entry)
            if offered is not None:
                for other in offered.names(namespace):
                    if other[:1].isalpha():
                        names.append(f"{entry.qualifier}.{other}")
                    if offered.is_exposed_by(entry.exposing, namespace, other):
                        names.append(other)
        return unknown(namespace, name, [*names, "List"] if namespace == TYPE else names)

    def lacks_imports(self) -> bool:
        return self.preamble.has_lost_import or self.contents.has_late_import

    def is_kernel_value(self, qualifier: str, bare: str) -> bool:
        return is_kernel(qualifier) and is_privileged(self.file.package) and not bare[0].istitle()

    def effect(self, name: str) -> Symbol | None:
        """`command` or `subscription`, which the header of an effect module declares."""
        header = self.preamble.header
        exposed = None if header is None else header.effects.get(name)
        if exposed is None:
            return None
        effect = self.declared.symbol(TYPE, exposed.name)
        if not isinstance(effect, TypeName) or len(effect.parameters) != 1:
            return BROKEN
        message = Var("msg")
        type = Fun(effect.apply([message]), App(CMD if name == "command" else SUB, message))
        return Value(self.home, name, Scheme([message], type))

    def lower(self, item: Item, environment: Environment) -> Definition:
        return Parser(self.outline.text[item.start : item.end], environment).item()

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        binder = definition.pattern
        if isinstance(binder, Binder) and binder.name == "main" and not environment.problems:
            problem = main_problem(scheme.type, binder)
            if problem is not None:
                environment.report(problem)

    def exports(self) -> dict[str, int]:
        return self.offered.fingerprints()

    def problems(self) -> list[Problem]:
        imports = [(entry, self.offered_by(entry)) for entry in self.exposing_imports]
        return module_problems(self.file, self.offered, imports)

    def review_uses(self, uses: list[Uses]) -> list[Problem]:
        return value_cycles(self.contents, uses)

    def locate(self, namespace: str, name: str) -> Span | None:
        declaration = (self.contents.types if namespace == TYPE else self.contents.values).get(name)
        if declaration is None and namespace != TYPE:
            declaration = self.declared.owner(name)
            if name in self.declared.index.places:
                return self.declared.index.places[name]
        return None if declaration is None else declaration.name_span()
