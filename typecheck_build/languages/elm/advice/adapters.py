"""Repairs that pass a value through a function: a constructor, a conversion, or a `map` of one."""

from __future__ import annotations

from typing import Final, final

from typecheck_build.checker.instantiate import expand, instantiate, unfold
from typecheck_build.checker.problems import Advice, Edit, Problem, insertion
from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.symbols import VALUE, Value
from typecheck_build.checker.terms import Call, Case, If, Lambda, Let, Literal, Term
from typecheck_build.checker.types import (
    Alias,
    App,
    Con,
    Fun,
    Type,
    Unifier,
    Var,
    spine,
    tuple_constructor,
)
from typecheck_build.languages.advice.tree import operator_of
from typecheck_build.languages.advice.trial import FaultyItem, Repair
from typecheck_build.languages.elm.builtins import CHAR, FLOAT, INT, STRING

# By the type that is expected, then the type that is found.
_CONVERSIONS: Final = {
    (STRING.key, INT.key): "String.fromInt",
    (STRING.key, FLOAT.key): "String.fromFloat",
    (STRING.key, CHAR.key): "String.fromChar",
    (FLOAT.key, INT.key): "toFloat",
}
_MOST_LAYERS: Final = 3
_MOST_RIVALS: Final = 3
_INNERMOST: Final = 1 << 30  # a level from which no rigid variable can escape


def adapt_value(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    if item.tree.at(problem.span) is not term or len(problem.types) != 4:
        return []
    if problem.variant == "callee" or isinstance(term, Literal):
        return []
    expected, found = problem.types[:2]
    parent = item.tree.parents.get(term)
    if isinstance(parent, Call) and operator_of(parent) == "|>" and parent.arguments[1] is term:
        return _add_step(item, parent, unfold(found), unfold(expected))
    opening, closing = "", ""
    is_compound = isinstance(term, (Call, Case, If, Lambda, Let))
    if is_compound and not _is_parenthesised(item, term):
        opening, closing = "(", ")"
    repairs: list[Repair] = []
    for adapter in _adapters(item, expected, found, _MOST_LAYERS)[:_MOST_RIVALS]:
        edits = [insertion(term.start, f"{adapter} {opening}"), insertion(term.end, closing)]
        if item.tree.is_argument(term):
            edits = [insertion(term.start, f"({adapter} {opening}")]
            edits.append(insertion(term.end, f"{closing})"))
        elif "\n" in item.source(term) and isinstance(term, Call) and parent is None:
            edits = [insertion(term.end, f" |> {adapter}")]
        repairs.append(_repair([edit for edit in edits if edit.text], adapter))
    return repairs


def _add_step(item: FaultyItem, pipe: Call, function: Type, wanted: Type) -> list[Repair]:
    """Where a step of a pipeline is blamed, it is the value before it that needs adapting."""
    if not isinstance(function, Fun) or not isinstance(wanted, Fun):
        return []
    adapters = _adapters(item, function.parameter, wanted.parameter, _MOST_LAYERS)[:_MOST_RIVALS]
    return [_repair([insertion(pipe.arguments[0].end, f" |> {each}")], each) for each in adapters]


def _repair(edits: list[Edit], adapter: str) -> Repair:
    return Repair(edits, Advice("adapter", names=[adapter]), "apply", adapter)


def _is_parenthesised(item: FaultyItem, term: Term) -> bool:
    if isinstance(term, Call):
        return term.start < min(term.function.start, term.arguments[0].start)
    return item.text[term.start] == "("


def _adapters(item: FaultyItem, expected: Type, found: Type, layers: int) -> list[str]:
    """Expressions that may have the type `found -> expected`."""
    wanted, given = unfold(expected), unfold(found)
    if isinstance(wanted, Con) and isinstance(given, Con):
        conversion = _CONVERSIONS.get((wanted.key, given.key))
        if conversion is not None:
            return [conversion]
    mapped: list[str] = []
    if layers and isinstance(wanted, App) and isinstance(given, App):
        (head, parts), (given_head, given_parts) = spine(wanted), spine(given)
        if head is tuple_constructor(2) and given_head is head:
            return _of_pairs(item, parts, given_parts, layers)
        if _may_unify(wanted.head, given.head):
            mapper = _mapper(item, expected) or _mapper(item, found)
            inner = _adapters(item, wanted.argument, given.argument, layers - 1) if mapper else []
            mapped = [f"{mapper} {_as_argument(each)}" for each in inner]
    # A value of unknown type would fit every constructor.
    return mapped or ([] if isinstance(given, Var) else _wrappers(item, expected, found))


def _of_pairs(item: FaultyItem, wanted: list[Type], given: list[Type], layers: int) -> list[str]:
    sides = [at for at in (0, 1) if not _may_unify(wanted[at], given[at])]
    inner = [_adapters(item, wanted[at], given[at], layers - 1) for at in sides]
    if len(sides) == 1:
        mapper = "Tuple.mapSecond" if sides[0] else "Tuple.mapFirst"
        return [f"{mapper} {_as_argument(each)}" for each in inner[0]]
    pairs = [(one, other) for one in inner[0] for other in inner[1]] if sides else []
    return [f"Tuple.mapBoth {_as_argument(one)} {_as_argument(other)}" for one, other in pairs]


def _mapper(item: FaultyItem, type: Type) -> str:
    """The `map` of the module that declares `type`. `Html` is an alias, so those come first."""
    while isinstance(type, Alias):
        written = item.questions.member(type.definition.module, "map")
        if written:
            return written
        type = expand(type)
    head = spine(type)[0]
    return item.questions.member(head.module, "map") if isinstance(head, Con) else ""


def _wrappers(item: FaultyItem, expected: Type, found: Type) -> list[str]:
    """The constructors of `expected` that hold just a `found`."""
    fitting: list[str] = []
    for name in item.questions.constructors(expected):
        symbol = item.questions.meaning(VALUE, name)
        # Few values are meant as errors, though `Err` takes them all.
        if isinstance(symbol, Value) and name != "Err":
            type = instantiate(symbol.scheme, _INNERMOST).apply(symbol.scheme.type)
            if _may_unify(type, Fun(found, expected)):
                fitting.append(name)
    return fitting


@final
class _Reopen(Rewrite):
    """Turns the unsolved variables of a problem's types back into unifiers."""

    def __init__(self) -> None:
        super().__init__()
        self.unifiers: dict[Var, Type] = {}

    def rigid(self, variable: Var) -> Type:
        if variable.level != UNSOLVED:
            return variable
        return self.unifiers.setdefault(
            variable, Unifier(_INNERMOST, variable.kind, variable.traits)
        )


def _may_unify(one: Type, other: Type) -> bool:
    reopen = _Reopen()
    return Unification().unify(reopen.apply(one), reopen.apply(other)) is None


def _as_argument(expression: str) -> str:
    return f"({expression})" if " " in expression else expression
