"""What names mean in an Elm module: its own declarations first, then its imports."""

from __future__ import annotations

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
from typecheck_build.hints import TYPE_CHECKING, Final, final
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
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.exports import export_table
from typecheck_build.languages.elm.imports import ExposingImports, Imported
from typecheck_build.languages.elm.module_rules import module_problems
from typecheck_build.languages.elm.outline import ElmOutline
from typecheck_build.languages.elm.syntax.characters import is_capitalised
from typecheck_build.languages.elm.syntax.contents import ANNOTATION
from typecheck_build.languages.elm.syntax.header import ElmImport
from typecheck_build.languages.elm.syntax.items import parse_item
from typecheck_build.languages.elm.syntax.operators import Operator
from typecheck_build.languages.interface import ExportTable
from typecheck_build.languages.protocol import Context, Item, Scope, Unrecorded, Uses
from typecheck_build.languages.qualify import ADVICE, SPELLING, shortest_spelling, spell_types
from typecheck_build.project.layout import ModuleFile

if TYPE_CHECKING:
    from typecheck_build.languages.advice.vocabulary import Vocabulary

_IS_DECLARED: Final = Symbol(NOWHERE, "", 2)


@final
class ElmScope(Scope):
    """The scope of one Elm module. It resolves imported names through their stored interfaces."""

    __deletable__ = ("declared",)

    def __init__(self, file: ModuleFile, outline: ElmOutline, context: Context) -> None:
        super().__init__(file, outline, context)
        self.preamble = outline.preamble
        self.contents = outline.contents()
        header = self.preamble.header
        if not file.name:
            self.home = Home("Main" if header is None else header.name, file.path, file.path)
        self.declared = Declared(self, self.contents)
        self.imports: list[Imported] = []
        self.failed_imports: list[ElmImport] = []  # those that are written, and found no module
        self.by_qualifier: dict[str, list[Imported]] = {}
        self.has_broken_import = False
        self._vocabulary: Vocabulary | None = None
        for entry in self.preamble.imports:
            self.add_import(entry, context)
        self.exposing = ExposingImports(self.imports)

    def add_import(self, entry: ElmImport, context: Context) -> None:
        self.has_broken_import = self.has_broken_import or not entry.is_whole
        sharing = self.by_qualifier.setdefault(entry.qualifier, [])
        interface = context.interface(entry.module)
        if interface is not None:
            sharing.append(Imported(entry, interface))
            self.imports.append(sharing[-1])
        elif not entry.is_implicit:
            self.failed_imports.append(entry)

    def first_lookup(self, namespace: str, name: str) -> Symbol:
        return self.resolve(namespace, name)

    def resolve(self, namespace: str, name: str) -> Symbol:
        if namespace == DECLARED:
            declaration = self.contents.values.get(name)
            if declaration is not None:
                is_doubtful = declaration.kind == ANNOTATION or declaration.is_misnamed
                return ABSENT if is_doubtful else _IS_DECLARED
            return ABSENT if self.effect(name) is None else _IS_DECLARED
        if namespace == SPELLING:
            return self.spelling(name)
        if namespace == ADVICE:
            return self.vocabulary().answer(name)
        if is_capitalised(name) and "." in name:
            return self.resolve_qualified(namespace, name)
        own = self.declared.symbol(namespace, name) or self.effect(name)
        # An `infix` declaration is visible to importers, but not in its own module.
        if own is None or isinstance(own, Operator):
            return self.resolve_exposed(namespace, name)
        return own

    def spelling(self, key: str) -> Symbol:
        module = key.rsplit(" ", 2)[1]
        qualifiers = [entry.qualifier for entry in self.preamble.imports if entry.module == module]
        return shortest_spelling(key, qualifiers, lambda written: self.lookup(TYPE, written))

    def resolve_qualified(self, namespace: str, name: str) -> Symbol:
        qualifier, _, bare = name.rpartition(".")
        imports = self.by_qualifier.get(qualifier)
        if imports is not None and len(imports) == 1:
            symbol = imports[0].interface.symbol(namespace, bare)
            if symbol is not None:
                return symbol
        found: dict[str, Symbol] = {}
        for imported in imports or []:
            symbol = imported.interface.symbol(namespace, bare)
            if symbol is not None:
                found[imported.entry.module] = symbol
        if found:
            return self.choose(namespace, name, found)
        if namespace == VALUE and self.is_kernel_value(qualifier, bare):
            return Value(Home(qualifier), bare, ANY_SCHEME)
        if self.may_hide_qualified(qualifier):
            return BROKEN
        unknown = self.unknown(namespace, name)
        return Unresolved(unknown.code, "qualifier", unknown.names) if imports is None else unknown

    def resolve_exposed(self, namespace: str, name: str) -> Symbol:
        is_constructor = namespace != TYPE and is_capitalised(name)
        offers = self.exposing.offers(namespace, name, is_constructor)
        is_list = namespace == TYPE and name == "List"
        if len(offers) == 1 and not is_list:
            return offers[0].symbol
        found: dict[str, Symbol] = {"List": LIST_NAME} if is_list else {}
        for offer in offers:
            # A listed type or operator shadows earlier imports. A listed value is ambiguous.
            overrides = namespace == TYPE or not name[:1].isalpha()
            if overrides and name in offer.imported.exposing.names:
                found.clear()
            found[offer.imported.entry.module] = offer.symbol
        if found:
            return self.choose(namespace, name, found)
        if self.may_hide(namespace, name, is_constructor) or self.is_misspelt_in_import(
            namespace, name
        ):
            return BROKEN
        return self.unknown(namespace, name)

    def is_misspelt_in_import(self, namespace: str, name: str) -> bool:
        """Whether a module has the name, and its import lists another that the module lacks."""
        for imported in self.exposing.imports:
            if not imported.entry.is_implicit and imported.interface.symbol(namespace, name):
                for listed in imported.exposing.names:
                    if not imported.can_list(listed):
                        return True
        return False

    def may_hide_qualified(self, qualifier: str) -> bool:
        """Whether a fault here or in an import may be why a qualified name means nothing."""
        for entry in self.preamble.imports:
            if not entry.is_whole and entry.qualifier != qualifier:
                return True
        failed = [entry.qualifier for entry in self.failed_imports]
        imports = self.by_qualifier.get(qualifier)
        if imports is None:
            is_hidden = bool(failed and near_names(qualifier, failed))
        else:
            is_hidden = qualifier in failed or not all(i.interface.is_whole for i in imports)
        return is_hidden or self.lacks_imports()

    def may_hide(self, namespace: str, name: str, is_constructor: bool) -> bool:
        """Whether a fault here or in an import may be why an unqualified name means nothing."""
        for entry in self.failed_imports:
            if entry.exposing.may_cover(name, is_constructor):
                return True
        for imported in self.exposing.imports:
            if imported.exposing.may_cover(name, is_constructor) and imported.may_withhold(name):
                return True
        return (
            self.has_broken_import
            or self.lacks_imports()
            or self.declared.may_have_lost(namespace, name)
        )

    def choose(self, namespace: str, name: str, found: dict[str, Symbol]) -> Symbol:
        """The one symbol in `found`, which is keyed by module, or else an ambiguity error."""
        if len(found) == 1:
            return found.popitem()[1]
        bare = name.rpartition(".")[2] if is_capitalised(name) else name
        return ambiguous(namespace, [f"{module}.{bare}" for module in found])

    def unknown(self, namespace: str, name: str) -> Unresolved:
        return unknown(namespace, name, self.vocabulary().index(namespace))

    def vocabulary(self) -> Vocabulary:
        if self._vocabulary is None:
            from typecheck_build.languages.elm.advice.vocabulary import ElmVocabulary

            self._vocabulary = ElmVocabulary(self, self.declared, self.imports)
        return self._vocabulary

    def lacks_imports(self) -> bool:
        return self.preamble.has_lost_import or self.contents.has_late_import

    def is_kernel_value(self, qualifier: str, bare: str) -> bool:
        return (
            is_kernel(qualifier) and is_privileged(self.file.package) and not is_capitalised(bare)
        )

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

    def close(self) -> None:
        super().close()
        self._vocabulary = None
        del self.declared

    def lower(self, item: Item, environment: Environment) -> Definition:
        return parse_item(self.outline.text[item.start : item.end], environment)

    def review(self, definition: Definition, scheme: Scheme, environment: Environment) -> None:
        binder = definition.pattern
        if isinstance(binder, Binder) and binder.name == "main" and not environment.problems:
            problem = main_problem(scheme.type, binder)
            if problem is not None:
                environment.report(problem)
        if environment.problems and isinstance(binder, Binder):
            from typecheck_build.languages.elm.advice.items import advise_item

            item = self.contents.values[binder.name]
            advise_item(
                self.outline.text[item.start : item.end], definition, environment, self.home
            )
            spell_types(environment.problems, environment)

    def interface(self) -> ExportTable:
        return export_table(self.declared)

    def problems(self) -> list[Problem]:
        problems = module_problems(self.file, self.declared, self.exposing.imports)
        spell_types(problems, Unrecorded(self))
        return problems

    def review_uses(self, uses: list[Uses]) -> list[Problem]:
        return value_cycles(self.contents, uses)

    def locate(self, namespace: str, name: str) -> Span | None:
        declaration = (self.contents.types if namespace == TYPE else self.contents.values).get(name)
        if declaration is None and namespace != TYPE:
            declaration = self.declared.owner(name)
            if name in self.declared.index.places:
                return self.declared.index.places[name]
        return None if declaration is None else declaration.name_span()
