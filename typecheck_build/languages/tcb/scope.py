"""What each name means in one module: its own first, then what it imports, then the prelude."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.symbols import (
    ABSENT,
    BROKEN,
    PATTERN,
    TYPE,
    VALUE,
    Environment,
    Symbol,
    Value,
    ambiguous,
    unknown,
)
from typecheck_build.checker.terms import Definition
from typecheck_build.checker.types import ERROR_SCHEME, Scheme, scheme_parts
from typecheck_build.hints import TYPE_CHECKING, Final, final
from typecheck_build.languages.interface import Export, ExportTable, Interface
from typecheck_build.languages.protocol import Context, Item, Scope, Unrecorded
from typecheck_build.languages.qualify import (
    ADVICE,
    SPELLING,
    avoiding,
    shortest_spelling,
    spell_types,
)
from typecheck_build.languages.tcb.declaration import DEFINITION, Declaration
from typecheck_build.languages.tcb.items import has_extra_parameters, parse_item
from typecheck_build.languages.tcb.kinding import resolve_scheme
from typecheck_build.languages.tcb.offers import spell_offers
from typecheck_build.languages.tcb.outline import (
    TcbImport,
    TcbItem,
    TcbOutline,
)
from typecheck_build.languages.tcb.prelude import PRELUDE, PRELUDE_IMPORT
from typecheck_build.languages.tcb.type_declarations import TypeDeclarations
from typecheck_build.languages.tcb.type_syntax import parse_signature
from typecheck_build.project.layout import ModuleFile

if TYPE_CHECKING:
    from typecheck_build.languages.advice.vocabulary import Vocabulary

_NAMESPACES: Final = (VALUE, PATTERN, TYPE)


def _exported(interface: Interface | None, namespace: str, name: str) -> Symbol:
    if interface is None:
        return BROKEN
    return interface.symbol(namespace, name) or (ABSENT if interface.is_whole else BROKEN)


def _exported_names(interface: Interface | None, namespace: str) -> list[str]:
    if interface is None:
        return []
    return [name for name in interface.names() if interface.symbol(namespace, name) is not None]


@final
class TcbScope(Scope):
    """The scope of one .tcb module. It resolves imported names through their stored interfaces."""

    def __init__(
        self, file: ModuleFile, outline: TcbOutline, context: Context, dialect: Dialect
    ) -> None:
        super().__init__(file, outline, context)
        self.dialect = dialect
        self.body = outline.body()
        self.imports = outline.written_imports
        self.is_cut_short = outline.is_cut_short
        self.qualified: dict[str, list[str]] = {}  # the modules behind each qualifier
        self.exposed: dict[str, list[str]] = {}  # the modules that expose each name
        for entry in self.imports:
            self.qualified.setdefault(entry.qualifier, []).append(entry.module)
            for name in entry.exposed:
                self.exposed.setdefault(name, []).append(entry.module)
        self.qualified.setdefault(PRELUDE, []).append(PRELUDE_IMPORT)
        self.interfaces: dict[str, Interface | None] = {}
        self.values: dict[str, Symbol] = {}
        self.implicit_variables: dict[str, set[str]] = {}  # inside each unannotated item
        self._types: TypeDeclarations | None = None
        self._interface: ExportTable | None = None
        self._vocabulary: Vocabulary | None = None

    def types(self) -> TypeDeclarations:
        if self._types is None:
            self._types = TypeDeclarations(self, self.body.types)
            self._types.resolve()
        return self._types

    def declared(self, namespace: str, name: str) -> Symbol:
        """What this module itself declares under a bare name, or `ABSENT`."""
        declaration = self.body.values.get(name) if namespace == VALUE else None
        if declaration is None:
            return self.types().symbols.get(namespace + name, ABSENT)
        if name not in self.values:
            self.values[name] = self.value(declaration, Unrecorded(self))
        return self.values[name]

    def value(self, declaration: Declaration, environment: Environment) -> Symbol:
        if declaration.kind == DEFINITION:
            return Value(self.home, declaration.name, self.context.inferred(declaration.name))
        try:
            scheme = resolve_scheme(parse_signature(declaration.lexer()), environment, {})
        except RefusalError as refusal:
            from typecheck_build.languages.tcb.recovery.diagnosis import diagnose_declaration

            environment.report(diagnose_declaration(refusal.problem, declaration.text, declaration))
            return BROKEN
        item = self.body.items.get(declaration.name)
        if item is not None and has_extra_parameters(item.definition, scheme.type):
            scheme = ERROR_SCHEME  # the item reports the error, so callers do not
        return Value(self.home, declaration.name, scheme)

    def imported(self, module: str) -> Interface | None:
        if module not in self.interfaces:
            self.interfaces[module] = self.context.interface(module)
        return self.interfaces[module]

    def resolve(self, namespace: str, name: str) -> Symbol:
        if namespace == SPELLING:
            return self.spelling(name)
        if namespace == ADVICE:
            return self.vocabulary().answer(name)
        if namespace not in _NAMESPACES:
            return ABSENT
        symbol = self.meaning(namespace, name)
        if symbol is not ABSENT:
            return symbol
        if self.may_hide(namespace, name):
            return BROKEN
        return unknown(namespace, name, self.vocabulary().index(namespace))

    def may_hide(self, namespace: str, name: str) -> bool:
        """Whether text with a syntax error may have declared or imported the name."""
        if self.is_cut_short or self.body.has_lost_import or self.body.has_lost(name):
            return True
        is_suspect = namespace != TYPE and name in self.types().suspects
        return is_suspect or any(entry.fault for entry in self.imports)

    def meaning(self, namespace: str, name: str) -> Symbol:
        qualifier, _, bare = name.rpartition(".")
        if qualifier:
            return self.from_imports(self.qualified.get(qualifier, []), namespace, bare)
        symbol = self.declared(namespace, name)
        if symbol is ABSENT and name in self.exposed:
            modules = self.exposed[name]
            symbol = self.from_imports(modules, namespace, name)
            if symbol is ABSENT and not all(self.has(module, name) for module in modules):
                return BROKEN
        if symbol is ABSENT and not self.file.package:
            return self.from_imports([PRELUDE_IMPORT], namespace, name)
        return symbol

    def from_imports(self, modules: list[str], namespace: str, name: str) -> Symbol:
        found: dict[str, Symbol] = {}
        for module in modules:
            symbol = _exported(self.imported(module), namespace, name)
            if symbol is BROKEN:
                return BROKEN
            if symbol is not ABSENT and not (module == PRELUDE_IMPORT and found):
                found[module] = symbol
        if len(found) > 1:
            return ambiguous(namespace, [f"{module}.{name}" for module in found])
        return next(iter(found.values()), ABSENT)

    def has(self, module: str, name: str) -> bool:
        return any(self.from_imports([module], space, name) is not ABSENT for space in _NAMESPACES)

    def own_names(self, namespace: str) -> list[str]:
        names = [key[1:] for key in self.types().symbols if key[0] == namespace]
        return [*names, *self.body.values] if namespace == VALUE else names

    def visible(self, namespace: str) -> list[tuple[str, str]]:
        """See `Vocabulary.visible`."""
        names = [(self.home.module, name) for name in self.own_names(namespace)]
        for qualifier, modules in self.qualified.items():
            for module in modules:
                home = PRELUDE if module == PRELUDE_IMPORT else module
                for name in _exported_names(self.imported(module), namespace):
                    is_bare = module == PRELUDE_IMPORT or module in self.exposed.get(name, [])
                    names.append((home, name if is_bare else f"{qualifier}.{name}"))
        return names

    def vocabulary(self) -> Vocabulary:
        if self._vocabulary is None:
            from typecheck_build.languages.tcb.advice import TcbVocabulary

            self._vocabulary = TcbVocabulary(self, self.body, self.visible)
        return self._vocabulary

    def spelling(self, key: str) -> Symbol:
        return shortest_spelling(key, list(self.qualified), lambda name: self.meaning(TYPE, name))

    def close(self) -> None:
        super().close()
        self._types = None

    def lower(self, item: Item, environment: Environment) -> Definition:
        assert isinstance(item, TcbItem)
        definition, implicit = parse_item(self.outline.text, item, environment)
        if item.signature is None:
            self.implicit_variables[item.name] = implicit
        return definition

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        binder = definition.pattern
        is_damaged = any(problem.code == "syntax-error" for problem in environment.problems)
        item = self.body.items.get(binder.name) if isinstance(binder, Binder) else None
        if environment.problems and item is not None:
            from typecheck_build.languages.tcb.advice import advise_item

            advise_item(
                self.outline.text[item.start : item.end],
                definition,
                environment,
                self.home,
                self.dialect,
            )
            spell_types(environment.problems, environment)
        if definition.annotation is None and isinstance(binder, Binder) and not is_damaged:
            types = scheme_parts(avoiding(scheme, self.implicit_variables[binder.name]))
            facts = {"name": binder.name}
            environment.report(Problem("missing-annotation", "item", binder, facts, types=types))
        spell_offers(environment)

    def interface(self) -> ExportTable:
        if self._interface is None:
            exports: dict[str, Export] = {}
            for name in self.own_names(VALUE):
                exports[name] = Export(self.declared(VALUE, name))
            for name in self.own_names(PATTERN):
                exports.setdefault(name, Export()).pattern = self.declared(PATTERN, name)
            for name in self.own_names(TYPE):
                exports.setdefault(name, Export()).type = self.declared(TYPE, name)
            has_lost_names = (
                self.is_cut_short or self.body.may_lose_exports() or bool(self.types().suspects)
            )
            self._interface = ExportTable(exports, not has_lost_names)
        return self._interface

    def problems(self) -> list[Problem]:
        environment = Unrecorded(self)
        for entry in self.imports:
            self.check_import(entry, environment)
        for signature in self.body.bodiless:
            self.value(signature, environment)
        return [*environment.problems, *self.body.problems, *self.types().problems]

    def check_import(self, entry: TcbImport, environment: Environment) -> None:
        if entry.fault is not None:
            environment.report(entry.fault)
        interface = self.imported(entry.module)
        for name, span in entry.exposed.items():
            if interface is not None and not self.has(entry.module, name):
                near = near_names(name, interface.names())
                facts = {"name": name, "module": entry.module}
                environment.report(Problem("unknown-name", "exposing", span, facts, names=near))

    def locate(self, namespace: str, name: str) -> Span | None:
        if namespace == VALUE and name in self.body.values:
            item = self.body.items.get(name)
            return (self.body.values[name] if item is None else item.definition).name_span
        return self.types().spans.get((TYPE if namespace == TYPE else VALUE) + name)
