"""Repairs that change an operator, or a function, into one that it is often mistaken for."""

from __future__ import annotations

from typecheck_build.checker.problems import Advice, Edit, Problem, insertion, replacement
from typecheck_build.checker.symbols import VALUE, Value
from typecheck_build.checker.terms import Call, Name, Term
from typecheck_build.hints import Final
from typecheck_build.languages.advice.tree import operator_of
from typecheck_build.languages.advice.trial import FaultyItem, Repair

_MISTAKEN_FOR: Final = {
    "+": ["++"],
    "++": ["::"],
    "::": ["++"],
    "/": ["//"],
    "//": ["/"],
    "|>": [">>", "<|"],
    "<|": ["<<", "|>"],
    ">>": ["|>", "<<"],
    "<<": ["<|", ">>"],
}
_ON_VALUES: Final = ("++", "::", "+", "-", "*", "/", "//")
_COMMON: Final = ["|>", "<|", "++", "::"]
_SIBLINGS: Final = {
    "map": ["andThen", "concatMap", "filterMap", "indexedMap"],
    "andThen": ["map"],
    "concatMap": ["map"],
    "filterMap": ["filter", "map"],
    "filter": ["filterMap"],
    "indexedMap": ["map"],
}
_FOREIGN: Final = {"!=": "/=", "!==": "/=", "===": "==", "**": "^"}
_MOST_LINKS: Final = 200


def change_operator(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    symbol = operator_of(term)
    if not isinstance(term, Call) or symbol not in _MISTAKEN_FOR:
        return []
    # `"a" + b + "c"` is one mistake.
    links = _chain(item, term) if symbol == "+" else [term]
    return [
        Repair(
            [Edit(link.function, meant) for link in links],
            Advice("sibling", {"written": symbol}, names=[meant]),
            "replace",
            meant,
        )
        for meant in _MISTAKEN_FOR[symbol]
    ]


def bracket_operands(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`text "Hello, " ++ name` for `text ("Hello, " ++ name)`."""
    symbol = operator_of(term)
    left = term.arguments[0] if isinstance(term, Call) and symbol in _ON_VALUES else None
    if not isinstance(left, Call) or left.is_operator or not isinstance(left.function, Name):
        return []
    edits = [insertion(left.arguments[-1].start, "("), insertion(term.end, ")")]
    advice = Advice("operand-of-call", {"name": left.function.name, "operator": symbol})
    return [Repair(edits, advice, "add-parentheses")]


def try_common_operators(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """An operator that fits neither its operands nor its place is itself the mistake."""
    symbol = operator_of(term)
    if not isinstance(term, Call) or not symbol or len(item.problems) < 2:
        return []
    repairs = [
        Repair([Edit(term.function, meant)], Advice("sibling", {"written": symbol}, names=[meant]))
        for meant in _COMMON
        if meant != symbol
    ]
    for repair in repairs:
        repair.least_removed = 2
    return repairs


def change_function(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    if not isinstance(term, Call) or not isinstance(term.function, Name):
        return []
    written = term.function.name
    qualifier, dot, bare = written.rpartition(".")
    names = [qualifier + dot + sibling for sibling in _SIBLINGS.get(bare, [])]
    return [
        Repair(
            [Edit(term.function, name)],
            Advice("sibling", {"written": written}, names=[name]),
            "replace",
            name,
        )
        for name in names
        if isinstance(item.questions.meaning(VALUE, name), Value)
    ]


def translate_operator(item: FaultyItem, problem: Problem) -> None:
    """Attaches the fix for an operator of another language."""
    name = problem.facts.get("name", "")
    if name in _FOREIGN and item.source(problem.span) == name:
        fix = replacement(problem.span, _FOREIGN[name])
        problem.fixes = [fix] if item.is_removed(problem, fix.edits) else []


def _chain(item: FaultyItem, link: Call) -> list[Call]:
    """The calls of one left-associative operator that stand in a row with `link`."""
    symbol, links = operator_of(link), [link]
    parent = item.tree.parents.get(link)
    while isinstance(parent, Call) and operator_of(parent) == symbol and len(links) < _MOST_LINKS:
        links.append(parent)
        parent = item.tree.parents.get(parent)
    left = link.arguments[0]
    while isinstance(left, Call) and operator_of(left) == symbol and len(links) < _MOST_LINKS:
        links.append(left)
        left = left.arguments[0]
    return links
