"""Repairs that pass a value through a function: a constructor, a conversion, or a `map` of one."""

from __future__ import annotations

from typecheck_build.checker.instantiate import expand, unfold
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Advice, Edit, Problem, Span, insertion
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.symbols import VALUE
from typecheck_build.checker.terms import (
    Access,
    Call,
    Case,
    If,
    Lambda,
    Let,
    ListOf,
    Literal,
    Name,
    Term,
    Tuple,
)
from typecheck_build.checker.types import (
    Alias,
    App,
    Con,
    Fun,
    Type,
    Var,
    spine,
    tuple_constructor,
)
from typecheck_build.hints import Final
from typecheck_build.languages.advice.shapes import is_unknown, may_have_type, may_unify, type_key
from typecheck_build.languages.advice.tree import operator_of
from typecheck_build.languages.advice.trial import FaultyItem, Repair, weak
from typecheck_build.languages.elm.builtins import CHAR, CMD, CORE, FLOAT, INT, LIST, STRING

# By the type that is expected, then the type that is found.
_CONVERSIONS: Final = {
    (STRING.key, INT.key): "String.fromInt",
    (STRING.key, FLOAT.key): "String.fromFloat",
    (STRING.key, CHAR.key): "String.fromChar",
    (FLOAT.key, INT.key): "toFloat",
}
_MOST_LAYERS: Final = 3
_MOST_RIVALS: Final = 3


def adapt_value(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    if len(problem.types) != 4 or problem.variant == "callee":
        return []
    if item.tree.at(problem.span) is not term:
        return _map_carrier(item, problem, term)
    expected, found = problem.types[:2]
    parent = item.tree.parents.get(term)
    if isinstance(parent, Call) and operator_of(parent) == "|>" and parent.arguments[1] is term:
        return _add_step(item, parent, unfold(found), unfold(expected))
    adapters = _adapters(item, expected, found, _MOST_LAYERS)
    if isinstance(term, Literal):
        # A literal of the wrong type is better written anew than converted.
        adapters = [each for each in adapters if each not in _CONVERSIONS.values()]
    return _applications(item, term, adapters)


def enclose_value(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`[ x ]` or `( x, Cmd.none )` for `x`."""
    if len(problem.types) != 4 or item.tree.at(problem.span) is not term:
        return []
    head, parts = spine(unfold(problem.types[0]))
    if not parts or isinstance(unfold(parts[0]), Var) or not may_unify(parts[0], problem.types[1]):
        return []
    if isinstance(head, Con) and head.key == LIST.key:
        opening, closing, kind = "[ ", " ]", "in-list"
    elif head is tuple_constructor(2) and type_key(parts[1]) == CMD.key:
        opening, closing, kind = "( ", ", Cmd.none )", "with-command"
    else:
        return []
    # Brackets take the place of parentheses.
    width = int(_is_parenthesised(item, term))
    first, last = Span(term.start, term.start + width), Span(term.end - width, term.end)
    return weak([Repair([Edit(first, opening), Edit(last, closing)], Advice(kind), kind)])


def unwrap_list(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`[ List.map view rows ]` for `(List.map view rows)`."""
    outer = item.tree.parents.get(term)
    if not isinstance(outer, ListOf) or outer.elements != [term] or type_key(term.type) != LIST.key:
        return []
    edits = [Edit(Span(outer.start, term.start), "("), Edit(Span(term.end, outer.end), ")")]
    is_bare = "".join([item.source(edit.span) for edit in edits]).split() in (["[]"], ["[", "]"])
    return [Repair(edits, Advice("list-in-list"), "list-in-list" if is_bare else "")]


def map_step(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`names |> String.trim`, where the step takes one of what it is given."""
    if item.tree.at(problem.span) is not term or not item.tree.is_piped(term):
        return []
    wanted = unfold(problem.types[0])
    if not isinstance(wanted, Fun) or not isinstance(unfold(wanted.parameter), App):
        return []
    mapper = _member(item, wanted.parameter, "map")
    opening, closing = (
        ("", "") if isinstance(term, Name) or _is_parenthesised(item, term) else ("(", ")")
    )
    edits = [insertion(term.start, f"{mapper} {opening}"), insertion(term.end, closing)]
    advice = Advice("unmapped-step", names=[mapper])
    return [Repair(edits[: 1 + len(closing)], advice, "apply", mapper)] if mapper else []


def _map_carrier(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`term` holds values of one of the two types that clash somewhere else."""
    found = Substitution().of(term.type)
    container, one, other = unfold(found), problem.types[2], problem.types[3]
    if not isinstance(container, App) or not isinstance(term, (Name, Call, Access)):
        return []
    held = type_key(container.argument)
    if not held or held not in (type_key(one), type_key(other)):
        return []
    expected = App(container.head, other if held == type_key(one) else one)
    return _applications(item, term, _mapped(item, expected, found, _MOST_LAYERS))


def _applications(item: FaultyItem, term: Term, adapters: list[str]) -> list[Repair]:
    before, after = "", ""
    if isinstance(term, (Call, Case, If, Lambda, Let)) and not _is_parenthesised(item, term):
        before, after = "(", ")"
    outer = item.tree.is_argument(term)
    repairs: list[Repair] = []
    for adapter in adapters[:_MOST_RIVALS]:
        edits = [insertion(term.start, f"{'(' * outer}{adapter} {before}")]
        if after or outer:
            edits.append(insertion(term.end, after + ")" * outer))
        if after and operator_of(term) == "|>":
            edits = [insertion(term.end, f" |> {adapter}")]
        repairs.append(_repair(edits, adapter))
    return repairs


def _add_step(item: FaultyItem, pipe: Call, function: Type, wanted: Type) -> list[Repair]:
    """Inserts a conversion before the blamed step of a pipeline, to adapt that step's input."""
    if not isinstance(function, Fun) or not isinstance(wanted, Fun):
        return []
    adapters = _adapters(item, function.parameter, wanted.parameter, _MOST_LAYERS)[:_MOST_RIVALS]
    return [_repair([insertion(pipe.arguments[0].end, f" |> {each}")], each) for each in adapters]


def _repair(edits: list[Edit], adapter: str) -> Repair:
    repair = Repair(edits, Advice("adapter", names=[adapter]), "apply", adapter)
    # If every branch needs the same conversion, it is more likely the annotation that is wrong.
    repair.is_weak = "map" not in adapter
    return repair


def _is_parenthesised(item: FaultyItem, term: Term) -> bool:
    if isinstance(term, Call):
        return term.start < min(term.function.start, term.arguments[0].start)
    return item.text[term.start] == "(" and not isinstance(term, (Tuple, Access))


def _adapters(item: FaultyItem, expected: Type, found: Type, layers: int) -> list[str]:
    """Expressions that may have the type `found -> expected`."""
    given = unfold(found)
    # A value of unknown type would fit every function.
    if is_unknown(given):
        return []
    keys = (type_key(expected), type_key(given))
    if keys in _CONVERSIONS and isinstance(given, Con):
        return [_CONVERSIONS[keys]]
    if isinstance(given, Con) and given.package == CORE:
        # `Html.text`, or an encoder such as `Encode.int`.
        text = _member(item, expected, "text") if given.key == STRING.key else ""
        if maker := text or _member(item, expected, given.name.lower()):
            return [maker]
    return _mapped(item, expected, found, layers) or _wrappers(item, expected, found)


def _mapped(item: FaultyItem, expected: Type, found: Type, layers: int) -> list[str]:
    wanted, given = unfold(expected), unfold(found)
    if not layers or not isinstance(wanted, App) or not isinstance(given, App):
        return []
    (head, parts), (given_head, given_parts) = spine(wanted), spine(given)
    if head is tuple_constructor(2) and given_head is head:
        return _of_pairs(item, parts, given_parts, layers)
    if not may_unify(wanted.head, given.head):
        return []
    mapper = _member(item, found, "map") or _member(item, expected, "map")
    inner = _adapters(item, wanted.argument, given.argument, layers - 1) if mapper else []
    return [f"{mapper} {_as_argument(each)}" for each in inner]


def _of_pairs(item: FaultyItem, wanted: list[Type], given: list[Type], layers: int) -> list[str]:
    sides = [at for at in (0, 1) if not may_unify(wanted[at], given[at])]
    inner = [_adapters(item, wanted[at], given[at], layers - 1) for at in sides]
    if len(sides) == 1:
        mapper = "Tuple.mapSecond" if sides[0] else "Tuple.mapFirst"
        return [f"{mapper} {_as_argument(each)}" for each in inner[0]]
    pairs = [(one, other) for one in inner[0] for other in inner[1]] if sides else []
    return [f"Tuple.mapBoth {_as_argument(one)} {_as_argument(other)}" for one, other in pairs]


def _member(item: FaultyItem, type: Type, name: str) -> str:
    """How to write `name` from the module of `type`. Aliases, such as `Html`, are tried first."""
    while isinstance(type, Alias):
        written = item.questions.member(type.definition.module, name)
        if written:
            return written
        type = expand(type)
    head = spine(type)[0]
    return item.questions.member(head.module, name) if isinstance(head, Con) and head.module else ""


def _wrappers(item: FaultyItem, expected: Type, found: Type) -> list[str]:
    """The item's parameters and the constructors that make an `expected` of a `found`."""
    wanted = Fun(found, expected)
    binders = [each for each in item.tree.definition.parameters if isinstance(each, Binder)]
    functions = [each for each in binders if isinstance(unfold(each.type), Fun)]
    # `Err` often fits, but is seldom what was meant.
    constructors = [name for name in item.questions.constructors(expected) if name != "Err"]
    return [each.name for each in functions if may_unify(each.type, wanted)] + [
        name for name in constructors if may_have_type(item.questions.meaning(VALUE, name), wanted)
    ]


def _as_argument(expression: str) -> str:
    return f"({expression})" if " " in expression else expression
