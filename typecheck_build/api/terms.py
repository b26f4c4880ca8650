"""Building terms and patterns. Wherever a pattern goes, a string is a variable or `"_"`."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence

from typecheck_build.api import types
from typecheck_build.api.lowering import Lowering, Pattern, Term
from typecheck_build.checker import patterns
from typecheck_build.checker import terms as core
from typecheck_build.checker.types import Scheme, Type

__all__ = [
    "Pattern",
    "Term",
    "access",
    "ascribe",
    "call",
    "case",
    "function",
    "if_",
    "let",
    "list_of",
    "literal",
    "match_constructor",
    "match_literal",
    "match_tuple",
    "match_variant",
    "name",
    "record",
    "tuple_of",
    "variant",
]


def literal(value: int | str) -> Term:
    """An `Int` or a `Text`."""
    text, scheme = json.dumps(value), Scheme([], _type_of(value))
    return Term("literal", (value,), lambda _: core.Literal(0, 0, text, scheme))


def name(identifier: str) -> Term:
    """A variable, an item or a constructor."""
    return Term("name", (identifier,), lambda _: core.Name(0, 0, identifier))


def function(parameters: Pattern | str | Sequence[Pattern | str], body: Term) -> Term:
    listed = [parameters] if isinstance(parameters, (Pattern, str)) else list(parameters)
    return Term(
        "function",
        (listed, body),
        lambda low: core.Lambda(0, 0, [low.pattern(each) for each in listed], low.term(body)),
    )


def call(callee: Term, *arguments: Term) -> Term:
    return Term(
        "call",
        (callee, *arguments),
        lambda low: core.Call(0, 0, low.term(callee), _all(low, arguments)),
    )


def let(
    bindings: Mapping[str, Term], body: Term, signatures: Mapping[str, Scheme] | None = None
) -> Term:
    """Every binding sees all the others."""
    values, schemes = dict(bindings), dict(signatures or {})
    if stray := schemes.keys() - values.keys():
        raise ValueError(f"`{min(stray)}` has a signature, but no binding")

    def lower(low: Lowering) -> core.Term:
        bound = [low.definition(key, value, schemes.get(key)) for key, value in values.items()]
        return core.Let(0, 0, bound, low.term(body))

    return Term("let", (values, body), lower)


def if_(condition: Term, then: Term, otherwise: Term) -> Term:
    return Term(
        "if_",
        (condition, then, otherwise),
        lambda low: core.If(0, 0, low.term(condition), low.term(then), low.term(otherwise)),
    )


def case(subject: Term, *arms: tuple[Pattern | str, Term]) -> Term:
    def lower(low: Lowering) -> core.Term:
        matched = low.term(subject)
        return core.Case(0, 0, matched, [core.Arm(low.pattern(p), low.term(t)) for p, t in arms])

    return Term("case", (subject, *arms), lower)


def tuple_of(*parts: Term) -> Term:
    if len(parts) == 1:
        return parts[0]
    return Term("tuple_of", parts, lambda low: core.Tuple(0, 0, _all(low, parts)))


def list_of(*elements: Term) -> Term:
    return Term("list_of", elements, lambda low: core.ListOf(0, 0, _all(low, elements)))


def record(fields: Mapping[str, Term]) -> Term:
    values = dict(fields)

    def lower(low: Lowering) -> core.Term:
        lowered = [core.Field(*low.position(), key, low.term(term)) for key, term in values.items()]
        return core.Record(0, 0, lowered)

    return Term("record", (values,), lower)


def access(subject: Term, label: str) -> Term:
    return Term("access", (subject, label), lambda low: core.Access(0, 0, low.term(subject), label))


def variant(label: str, payload: Term) -> Term:
    return Term(
        "variant", (label, payload), lambda low: core.Variant(0, 0, label, low.term(payload))
    )


def ascribe(term: Term, type: Type) -> Term:
    """A variable of `type` is that of an enclosing signature, or else equal to no other."""
    scheme = types.scheme(type)
    return Term(
        "ascribe",
        (term, type),
        lambda low: core.Ascription(0, 0, low.term(term), low.annotation(scheme)),
    )


def match_constructor(constructor: str, *arguments: Pattern | str) -> Pattern:
    return Pattern(
        "match_constructor",
        (constructor, *arguments),
        lambda low: patterns.ConstructorPattern(
            0, 0, constructor, [low.pattern(each) for each in arguments]
        ),
    )


def match_tuple(*parts: Pattern | str) -> Pattern:
    def lower(low: Lowering) -> patterns.Pattern:
        lowered = [low.pattern(each) for each in parts]
        return lowered[0] if len(parts) == 1 else patterns.TuplePattern(0, 0, lowered)

    return Pattern("match_tuple", parts, lower)


def match_variant(label: str, payload: Pattern | str) -> Pattern:
    return Pattern(
        "match_variant",
        (label, payload),
        lambda low: patterns.VariantPattern(0, 0, label, low.pattern(payload)),
    )


def match_literal(value: int | str) -> Pattern:
    text, type = json.dumps(value), _type_of(value)
    return Pattern("match_literal", (value,), lambda _: patterns.LiteralPattern(0, 0, text, type))


def _all(low: Lowering, terms: Sequence[Term]) -> list[core.Term]:
    return [low.term(term) for term in terms]


def _type_of(value: int | str) -> Type:
    if isinstance(value, bool) or not isinstance(value, (int, str)):
        raise TypeError(f"a literal is an int or a str, not {value!r}")
    return types.INT if isinstance(value, int) else types.TEXT
