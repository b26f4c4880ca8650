"""Building types and schemes. A variable is known by its name. An ill-kinded type is refused."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from typecheck_build.api.variables import Replacement, key, quantified
from typecheck_build.checker import types as core
from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind, same_kind, show_kind
from typecheck_build.checker.problems import RefusalError
from typecheck_build.checker.rows.matching import same_type
from typecheck_build.checker.solver.generalize import VariableNames
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.symbols import TYPE, TypeName
from typecheck_build.checker.types import (
    ARROW,
    PRODUCT,
    SUM,
    Alias,
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Scheme,
    Type,
    Unifier,
    Var,
    kind_of,
    spine,
)
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.protocol import Unrecorded
from typecheck_build.languages.tcb.fragments import fragment_lexer, lone_scope
from typecheck_build.languages.tcb.kinding import resolve_scheme
from typecheck_build.languages.tcb.lexer import END
from typecheck_build.languages.tcb.prelude import BOOL, INT, LIST, TEXT
from typecheck_build.languages.tcb.type_syntax import parse_scheme
from typecheck_build.report.catalog import word
from typecheck_build.report.types.text import show_type

__all__ = [
    "ARROW",
    "BOOL",
    "EITHER",
    "INT",
    "LIST",
    "MAYBE",
    "PRODUCT",
    "ROW",
    "STAR",
    "SUM",
    "TEXT",
    "UNIT",
    "Alias",
    "App",
    "ArrowKind",
    "Con",
    "Evidence",
    "Fun",
    "Instance",
    "Kind",
    "Row",
    "Scheme",
    "Type",
    "Var",
    "apply",
    "constructor",
    "equal",
    "evidence",
    "free_variables",
    "function",
    "generalize",
    "instantiate",
    "is_unknown",
    "kind_of",
    "parse",
    "product",
    "row",
    "scheme",
    "spine",
    "sum_of",
    "tuple_of",
    "unfold",
    "unknown",
    "variable",
]


def _from_prelude(name: str) -> Type:
    symbol = lone_scope().lookup(TYPE, name)
    assert isinstance(symbol, TypeName)
    return symbol.body


UNIT: Type = core.tuple_constructor(0)
MAYBE = _from_prelude("Maybe")
EITHER = _from_prelude("Either")

_instances = count(1)


class Instance(NamedTuple):
    """A scheme's type and evidence, with `arguments` in the place of its variables."""

    type: Type
    evidence: list[Evidence]
    arguments: list[Type]


def constructor(name: str, kind: Kind = STAR, *, module: str = "") -> Type:
    """An abstract type. Two with one name, kind and module are equal."""
    return core.Con(name, module, kind=kind)


def variable(name: str, kind: Kind = STAR) -> Type:
    """A type variable for a scheme to quantify. It is rigid: equal only to itself."""
    return core.Var(name, kind)


def unknown(name: str, kind: Kind = STAR) -> Type:
    """A unification variable, which `solve` may solve."""
    return core.Var(name, kind, level=UNSOLVED)


def apply(head: Type, *arguments: Type) -> Type:
    for argument in arguments:
        kind = kind_of(head)
        if not isinstance(kind, ArrowKind):
            raise ValueError(f"`{show_type(head)}` takes no argument")
        head = core.App(head, of_kind(kind.parameter, argument))
    return head


def function(first: Type, *rest: Type) -> Type:
    """The parameters, then the result."""
    *parameters, result = [of_kind(STAR, part) for part in (first, *rest)]
    return core.function_of(parameters, result)


def tuple_of(*parts: Type) -> Type:
    checked = [of_kind(STAR, part) for part in parts]
    return checked[0] if len(parts) == 1 else core.tuple_of(checked)


def row(fields: Mapping[str, Type]) -> Type:
    return core.sorted_row({label: of_kind(STAR, field) for label, field in fields.items()})


def product(fields: Type | Mapping[str, Type]) -> Type:
    return core.App(core.PRODUCT, _as_row(fields))


def sum_of(variants: Type | Mapping[str, Type]) -> Type:
    return core.App(core.SUM, _as_row(variants))


def evidence(
    left: Type | Mapping[str, Type],
    right: Type | Mapping[str, Type],
    goal: Type | Mapping[str, Type],
) -> Evidence:
    """`left + right ~ goal`."""
    return Evidence(_as_row(left), _as_row(right), _as_row(goal))


def scheme(type: Type, *given: Evidence) -> Scheme:
    """Quantifies every variable."""
    written = Scheme([], of_kind(STAR, type), list(given))
    return with_deep_stack(lambda: quantified(written, {}))


def parse(text: str) -> Scheme:
    """A scheme in the syntax of .tcb, over the prelude's types."""

    def read() -> Scheme:
        environment = Unrecorded(lone_scope())
        lexer = fragment_lexer(text)
        try:
            syntax = parse_scheme(lexer)
            lexer.expect(END)
            result = resolve_scheme(syntax, environment, {})
        except RefusalError as refusal:
            environment.report(refusal.problem)
        if environment.problems:
            raise ValueError(word(environment.problems[0]).line())
        return result

    return with_deep_stack(read)


def instantiate(scheme: Scheme, arguments: Sequence[Type] | None = None) -> Instance:
    """Without `arguments`, each variable becomes an unknown that no other call returns."""
    bound = scheme.variables
    if arguments is None:
        number = next(_instances)
        arguments = [unknown(f"{each.name}'{number}", each.kind) for each in bound]
    elif len(arguments) != len(bound):
        raise ValueError(f"the scheme has {len(bound)} variables, not {len(arguments)}")
    chosen = {key(each): of_kind(each.kind, at) for each, at in zip(bound, arguments, strict=True)}
    replace = Replacement(lambda variable: chosen.get(key(variable), variable))
    type, *rows = with_deep_stack(lambda: [replace(part) for part in core.scheme_parts(scheme)])
    return Instance(type, core.evidence_of(rows), list(arguments))


def generalize(type: Type, *given: Evidence, scope: Iterable[Type | Scheme] = ()) -> Scheme:
    """Quantifies the variables and unknowns that are free in nothing in `scope`."""
    parts = [of_kind(STAR, type), *core.rows_of(list(given))]
    kept = {key(each) for outer in scope for each in free_variables(outer)}
    names = VariableNames({name for name, _ in kept})
    bound = {
        key(each): Var(names.fresh(each.kind is ROW, each.traits), each.kind, each.traits)
        for each in _distinct_variables(parts)
        if key(each) not in kept
    }
    replace = Replacement(lambda variable: bound.get(key(variable), variable))
    body, *rows = with_deep_stack(lambda: [replace(part) for part in parts])
    return Scheme(list(bound.values()), body, core.evidence_of(rows))


def free_variables(value: Type | Scheme) -> list[Var]:
    """Variables and unknowns, each once, in the order in which they appear."""
    if not isinstance(value, Scheme):
        return _distinct_variables([_require_type(value)])
    bound = {key(each) for each in value.variables}
    return [
        each for each in _distinct_variables(core.scheme_parts(value)) if key(each) not in bound
    ]


def is_unknown(type: Type) -> bool:
    return isinstance(type, Var) and type.level == UNSOLVED


def equal(one: Type, other: Type) -> bool:
    """Whether they are the same type, with aliases expanded. It solves no unknown."""
    named: dict[tuple[str, bool], Var | Unifier] = {}
    replace = Replacement(lambda variable: named.setdefault(key(variable), variable))
    pair = _require_type(one), _require_type(other)
    return with_deep_stack(lambda: same_type(replace(pair[0]), replace(pair[1])))


def _distinct_variables(types: list[Type]) -> list[Var]:
    found: dict[tuple[str, bool], Var] = {}
    for each in core.variables_in(types):
        assert isinstance(each, Var)
        found.setdefault(key(each), each)
    return list(found.values())


def _require_type(type: Type) -> Type:
    if not isinstance(type, Type):
        raise TypeError(f"expected a type, not {type!r}")
    return type


def of_kind(kind: Kind, type: Type) -> Type:
    if not same_kind(kind, kind_of(_require_type(type))):
        found, expected = show_kind(kind_of(type)), show_kind(kind)
        raise ValueError(f"`{show_type(type)}` has kind `{found}`, but `{expected}` is expected")
    return type


def _as_row(fields: Type | Mapping[str, Type]) -> Type:
    return row(fields) if isinstance(fields, Mapping) else of_kind(ROW, fields)
