"""Ranking what an unknown name may have meant, by whether each candidate has a type that fits."""

from __future__ import annotations

from typing import Final

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.patterns import ConstructorPattern, Pattern
from typecheck_build.checker.problems import Edit, Problem, Span, replacement
from typecheck_build.checker.suggestions import words_of
from typecheck_build.checker.symbols import PATTERN, VALUE
from typecheck_build.checker.terms import Case, Name
from typecheck_build.checker.types import Fun, Unifier
from typecheck_build.languages.advice.tree import Tree
from typecheck_build.languages.advice.trial import ANY_VALUE, FaultyItem

_MOST_SHOWN: Final = 3
_MOST_TRIED: Final = 12


def rank_suggestions(item: FaultyItem, uses: list[Problem]) -> None:
    """`uses` are the problems of one unknown name."""
    first = uses[0]
    node = item.tree.at(first.span)
    if not isinstance(node, (Name, ConstructorPattern)):
        return
    places = [_place_of_name(item, use) for use in uses]
    excluded = item.tree.names_being_defined(node)
    close = [name for name in first.names if name not in excluded]
    fitting = _fitting(item, first, places, close)
    # Only a slip of the fingers is certain. Of two names that are as close, the types must pick.
    is_certain = len(fitting) == 1 or (len(fitting) > 1 and _is_slip(node.name, fitting))
    if not fitting and item.trials_left > 0 and node.name[:1].isalpha():
        others = [name for name in _related(item, node, places) if name not in close + excluded]
        fitting = _fitting(item, first, places, others[:_MOST_TRIED])
    for index, use in enumerate(uses):
        use.names = fitting[:_MOST_SHOWN] or close
        if is_certain:
            use.fixes = [replacement(places[index], fitting[0])]


def _place_of_name(item: FaultyItem, use: Problem) -> Span:
    """The span of a use takes in its parentheses, and in a pattern its arguments."""
    name = use.facts["name"]
    start = item.text.find(name, use.span.start)
    return Span(start, start + len(name))


def _fitting(item: FaultyItem, use: Problem, places: list[Span], names: list[str]) -> list[str]:
    return [name for name in names if item.is_removed(use, [Edit(at, name) for at in places])]


def _is_slip(name: str, fitting: list[str]) -> bool:
    """Whether the best candidate, and no other, has the letters of `name` but for one."""
    return [each for each in fitting if _letters_apart(name, each) <= 1] == fitting[:1]


def _letters_apart(one: str, other: str) -> int:
    one, other = one.lower(), other.lower()
    return sum([abs(one.count(letter) - other.count(letter)) for letter in set(one + other)])


def _related(item: FaultyItem, node: Name | ConstructorPattern, places: list[Span]) -> list[str]:
    """Names that share a word with the unknown one, and constructors of the type expected."""
    if isinstance(node, ConstructorPattern):
        constructors = _unmatched_constructors(item, node)
        return _by_shared_words(node.name, constructors) or item.questions.related(
            PATTERN, node.name
        )
    result = item.attempt([Edit(places[0], ANY_VALUE)])
    stand_ins = [] if result is None else Tree(result.definition).terms
    for term in stand_ins:
        if isinstance(term, Name) and term.name == ANY_VALUE:
            made = unfold(term.type)
            if isinstance(made, Unifier):
                return []  # any name would fit, which says nothing for it
            while isinstance(made, Fun):
                made = unfold(made.result)
            is_constructor = node.name.rpartition(".")[2][:1].isupper()
            constructors = item.questions.constructors(made) if is_constructor else []
            related = item.questions.related(VALUE, node.name)
            return list(dict.fromkeys(_by_shared_words(node.name, constructors) + related))
    return []


def _unmatched_constructors(item: FaultyItem, pattern: ConstructorPattern) -> list[str]:
    case = item.tree.parents.get(pattern)
    patterns: list[Pattern] = [arm.pattern for arm in case.arms] if isinstance(case, Case) else []
    matched = {each.name for each in patterns if isinstance(each, ConstructorPattern)}
    return [name for name in item.questions.constructors(pattern.type) if name not in matched]


def _by_shared_words(name: str, candidates: list[str]) -> list[str]:
    """Those that share most words with `name`. If none shares any, all, provided they are few."""
    words = set(words_of(name.rpartition(".")[2]))
    scored = sorted(
        [(-len(words.intersection(words_of(each.rpartition(".")[2]))), each) for each in candidates]
    )
    sharing = [each for score, each in scored if score]
    return sharing or (candidates if len(candidates) <= _MOST_SHOWN else [])
