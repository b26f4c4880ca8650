"""Symbols, the meanings of names from outside an item, and the environment that looks them up."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import fingerprint, hash_numbers, hash_text
from typecheck_build.checker.instantiate import Instantiation
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.suggestions import NameIndex, near_names
from typecheck_build.checker.types import (
    Alias,
    AliasDefinition,
    Scheme,
    Type,
    Var,
    applied,
    variables_in,
)
from typecheck_build.hints import Final, final, mypyc_attr

# Namespaces. Each is one character, and a front end may add its own.
VALUE: Final = "v"  # values, operators, and constructors in expressions
PATTERN: Final = "p"  # constructors in patterns, where their siblings matter too
TYPE: Final = "t"
DECLARED: Final = "d"  # values of the module itself, which a local name may not shadow


@final
class Home:
    """The module that declares a symbol."""

    def __init__(self, module: str, package: str = "", path: str = "") -> None:
        self.module = module
        self.package = package
        self.path = path


NOWHERE: Final = Home("")


class Symbol:
    """The meaning of a name. A result is reused while its symbols keep their fingerprints."""

    def __init__(self, home: Home, name: str, fingerprint: int) -> None:
        self.home = home
        self.name = name
        self.fingerprint = fingerprint

    def qualified(self) -> str:
        return f"{self.home.module}.{self.name}" if self.home.module else self.name


class Input:
    """A recorded lookup."""

    def __init__(self, namespace: str, name: str, fingerprint: int) -> None:
        self.namespace = namespace
        self.name = name
        self.fingerprint = fingerprint
        self.index = 0  # in the table of the inputs that are being encoded

    @property
    def key(self) -> str:
        return self.namespace + self.name


class Value(Symbol):
    """A name with a scheme: an item, a constructor in an expression, or an operator."""

    def __init__(
        self, home: Home, name: str, scheme: Scheme, more: str = "", stored: int = 0
    ) -> None:
        """`more` is whatever else its users depend on. `stored` is its fingerprint, if known."""
        stamp = stored or fingerprint(f"{home.package}:{home.module}.{name} {more}", scheme)
        super().__init__(home, name, stamp)
        self.scheme = scheme


@final
class Family:
    """The constructors of one type, each with its arity."""

    def __init__(self, arities: dict[str, int], stored: int = 0) -> None:
        self.arities = arities
        self.fingerprint = stored or hash_text(" ".join([f"{k}/{n}" for k, n in arities.items()]))


@final
class Constructor(Symbol):
    """A constructor as a pattern sees it."""

    def __init__(self, value: Value, family: Family, stored: int = 0) -> None:
        stamp = stored or hash_numbers([value.fingerprint, family.fingerprint])
        super().__init__(value.home, value.name, stamp)
        self.scheme = value.scheme
        self.family = family
        self.arity = family.arities[value.name]


@final
class TypeName(Symbol):
    """A type constructor, or an alias with `body` behind it."""

    def __init__(
        self,
        home: Home,
        name: str,
        parameters: list[Var],
        body: Type | AliasDefinition,
        is_alias: bool,
        stored: int = 0,
    ) -> None:
        """A stored interface passes the fingerprint as `stored`, or an alias's definition."""
        definition: AliasDefinition | None = None
        if isinstance(body, AliasDefinition):
            definition, stamp = body, body.fingerprint
        else:
            identity = f"{home.package}:{home.module}.{name} {len(parameters)} {is_alias}"
            stamp = stored or fingerprint(identity, Scheme(parameters if is_alias else [], body))
            # An alias with an unused parameter cannot be compared by arguments, so it is expanded.
            if is_alias and len(variables_in([body])) == len(parameters):
                definition = AliasDefinition(
                    name, home.module, home.package, parameters, body, stamp
                )
        super().__init__(home, name, stamp)
        self.parameters = parameters
        self.is_alias = is_alias
        self.definition = definition
        if definition is None:
            assert isinstance(body, Type)
            self.bare: Type = body
        else:
            self.bare = definition.bare()

    @property
    def body(self) -> Type:
        return self.bare if self.definition is None else self.definition.body

    def apply(self, arguments: list[Type]) -> Type:
        """An alias takes exactly one argument for each of its parameters."""
        if not arguments:
            return self.bare
        if self.definition is not None:
            return Alias(self.definition, arguments)
        if self.is_alias:
            return Instantiation(self.parameters, arguments).apply(self.body)
        return applied(self.body, arguments)


@final
class Unresolved(Symbol):
    """A failed lookup, with the error to report at each use. An empty `code` reports nothing."""

    def __init__(self, code: str, variant: str, names: list[str]) -> None:
        super().__init__(NOWHERE, "", hash_text(" ".join([code, variant, *names])))
        self.code = code
        self.variant = variant
        self.names = names


# The name belongs to a declaration or an import whose own fault is reported.
BROKEN: Final = Unresolved("", "broken", [])
ABSENT: Final = Unresolved("", "absent", [])
# The name is inferred together with the item that uses it, so it has no scheme yet.
IN_GROUP: Final = Symbol(NOWHERE, "", 1)

_NOUNS: Final = {VALUE: "value", PATTERN: "constructor", TYPE: "type"}


def unknown(namespace: str, name: str, in_scope: list[str] | NameIndex) -> Unresolved:
    near = in_scope.near(name) if isinstance(in_scope, NameIndex) else near_names(name, in_scope)
    return Unresolved("unknown-name", _NOUNS[namespace], near)


def ambiguous(namespace: str, candidates: list[str]) -> Unresolved:
    return Unresolved("ambiguous-name", _NOUNS[namespace], sorted(candidates))


@mypyc_attr(allow_interpreted_subclasses=True)
class Environment:
    """Looks up the names that an item uses, and collects the item's problems."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def lookup(self, namespace: str, name: str) -> Symbol:
        raise NotImplementedError

    def report(self, problem: Problem) -> None:
        self.problems.append(problem)

    def report_unresolved(self, symbol: Symbol, name: str, span: Span) -> None:
        if isinstance(symbol, Unresolved) and symbol.code:
            facts = {"name": name}
            self.report(Problem(symbol.code, symbol.variant, span, facts, names=symbol.names))
