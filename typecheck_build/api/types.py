"""Building types and schemes. A variable is known by its name. An ill-kinded type is refused."""

from __future__ import annotations

from collections.abc import Mapping

from typecheck_build.api.variables import quantified
from typecheck_build.checker import types as core
from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind, same_kind, show_kind
from typecheck_build.checker.problems import RefusalError
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.symbols import TYPE, TypeName
from typecheck_build.checker.types import ARROW, Evidence, Scheme, Type, kind_of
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
    "ROW",
    "STAR",
    "TEXT",
    "UNIT",
    "ArrowKind",
    "Evidence",
    "Kind",
    "Scheme",
    "Type",
    "apply",
    "constructor",
    "evidence",
    "function",
    "kind_of",
    "parse",
    "product",
    "row",
    "scheme",
    "sum_of",
    "tuple_of",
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


def constructor(name: str, kind: Kind = STAR) -> Type:
    """An abstract type. Two with one name and kind are equal."""
    return core.Con(name, kind=kind)


def variable(name: str, kind: Kind = STAR) -> Type:
    """For a scheme to quantify. It is rigid: equal only to itself."""
    return core.Var(name, kind)


def unknown(name: str, kind: Kind = STAR) -> Type:
    """For `solve` to find."""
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


def of_kind(kind: Kind, type: Type) -> Type:
    if not isinstance(type, Type):
        raise TypeError(f"expected a type, not {type!r}")
    if not same_kind(kind, kind_of(type)):
        found, expected = show_kind(kind_of(type)), show_kind(kind)
        raise ValueError(f"`{show_type(type)}` has kind `{found}`, but `{expected}` is expected")
    return type


def _as_row(fields: Type | Mapping[str, Type]) -> Type:
    return row(fields) if isinstance(fields, Mapping) else of_kind(ROW, fields)
