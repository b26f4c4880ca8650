"""Ranking what an unknown name may have meant, by whether each candidate has a type that fits."""

from __future__ import annotations

from typecheck_build.checker.patterns import ConstructorPattern, Pattern
from typecheck_build.checker.problems import (
    Advice,
    Edit,
    Fix,
    Problem,
    Span,
    insertion,
    replacement,
)
from typecheck_build.checker.suggestions import words_of
from typecheck_build.checker.symbols import PATTERN, VALUE
from typecheck_build.checker.terms import Case, Name
from typecheck_build.checker.types import Type
from typecheck_build.hints import Final
from typecheck_build.languages.advice.shapes import is_unknown, may_have_type, result_of
from typecheck_build.languages.advice.tree import parameters_of
from typecheck_build.languages.advice.trial import ANY_VALUE, FaultyItem

_MOST_SHOWN: Final = 3
_MOST_TRIED: Final = 8
_MOST_UNRELATED: Final = 2  # suggestions that have the right type but share no word


def rank_suggestions(item: FaultyItem, uses: list[Problem]) -> None:
    """`uses` are the problems of one unknown name."""
    first, name = uses[0], uses[0].facts["name"]
    places = [_place_of_name(item, use) for use in uses]
    if not name[:1].isalpha() or any(place.start < 0 for place in places):
        return
    node = item.tree.at(first.span)
    excluded = item.tree.names_being_defined(node or first.span)
    close = [each for each in first.names if each not in excluded]
    # If the qualifier names an import, the writer has a member of that module in mind.
    at_home = [each for each in close if _is_at_home(each, first)]
    fitting = _fitting(item, first, places, at_home)
    if not fitting and item.trials_left > 0:
        others = [each for each in _related(item, node, places) if each not in excluded]
        others = [each for each in others if each not in at_home and _is_at_home(each, first)]
        fitting = _most_alike(name, _fitting(item, first, places, others[:_MOST_TRIED]))
    fitting = fitting or _fitting(item, first, places, [n for n in close if n not in at_home])
    is_certain = _is_slip(name, fitting)
    for index, use in enumerate(uses):
        use.names = fitting[:_MOST_SHOWN] or [n for n in at_home if _is_plausible(n, name)]
        if fitting:
            use.facts["fits"] = "yes"
        if is_certain:
            use.fixes = [replacement(places[index], fitting[0])]


def add_variable(item: FaultyItem, use: Problem) -> bool:
    """Whether binding the name as a parameter, or in a short pattern, removes every problem."""
    name = use.facts["name"]
    if use.variant != "value" or not name[:1].islower():
        return False
    place, heads = _short_of_variables(item)
    for head in heads[::-1][:_MOST_TRIED]:
        edits = [insertion(head.end, f" {name}")]
        result = item.attempt(edits)
        if result is not None and len(result.removed) == len(item.problems):
            use.advice = Advice("missing-variable", {"name": name, "constructor": place})
            use.fixes = [Fix("add-variable" if place else "add-parameter", name, edits)]
            return True
    return False


def _short_of_variables(item: FaultyItem) -> tuple[str, list[Span]]:
    """A pattern's constructor, or "" for the definition, and what a new variable could follow."""
    for problem in item.problems:
        pattern = item.tree.at(problem.span) if problem.variant == "pattern-arity" else None
        if isinstance(pattern, ConstructorPattern):
            return pattern.name, [_place_of_name(item, problem), *pattern.arguments]
    definition = item.tree.definition
    heads: list[Span] = [definition.pattern, *definition.parameters]
    annotated = (
        [] if definition.annotation is None else parameters_of(definition.annotation.scheme.type)
    )
    return "", heads if len(annotated) >= len(heads) else []


def _is_plausible(candidate: str, name: str) -> bool:
    """Whether a candidate has the same capitalisation as `name`, and a similar qualifier."""
    qualifier, other = name.rpartition(".")[0], candidate.rpartition(".")[0]
    is_same_case = _bare(name)[:1].isupper() == _bare(candidate)[:1].isupper()
    return is_same_case and (not qualifier or _distance(qualifier, other) <= 2)


def _place_of_name(item: FaultyItem, use: Problem) -> Span:
    """The span of the name alone, without the parentheses or pattern arguments of its use."""
    name = use.facts["name"]
    start = item.text.find(name, use.span.start)
    return Span(start, start + len(name))


def _is_at_home(candidate: str, use: Problem) -> bool:
    qualifier = use.facts["name"].rpartition(".")[0]
    return not qualifier or use.variant == "qualifier" or candidate.rpartition(".")[0] == qualifier


def _fitting(item: FaultyItem, use: Problem, places: list[Span], names: list[str]) -> list[str]:
    return [name for name in names if item.is_removed(use, [Edit(at, name) for at in places])]


def _is_slip(name: str, fitting: list[str]) -> bool:
    """Whether the best candidate is within two letters of `name`, and nearer than any other."""
    distances = [_distance(name, each) for each in fitting]
    if not distances or distances[0] > min(2, len(_bare(name)) // 2):
        return False
    # `Debug` functions fit almost any type, and are not allowed in optimised builds.
    is_debug = fitting[0].startswith("Debug.") and not name.startswith("Debug.")
    return not is_debug and all(distance > distances[0] for distance in distances[1:])


def _distance(name: str, candidate: str) -> int:
    """How many letters only one has. Adding a qualifier, or dropping part of one, is free."""
    if candidate.endswith(f".{name}") or (name.endswith(f".{candidate}") and "." in candidate):
        return 0
    one, other = name.lower(), candidate.lower()
    return sum([abs(one.count(letter) - other.count(letter)) for letter in set(one + other)])


def _bare(name: str) -> str:
    return name.rpartition(".")[2]


def _related(item: FaultyItem, node: Span | None, places: list[Span]) -> list[str]:
    """Names that share a word or a qualifier with the unknown one, and fitting constructors."""
    questions = item.questions
    if isinstance(node, ConstructorPattern):
        names = _unmatched_constructors(item, node) or questions.related(PATTERN, node.name)
        return _by_shared_words(node.name, names)
    expected = _expected_type(item, places[0]) if isinstance(node, Name) else None
    # An unconstrained type fits every name, so it cannot select among them.
    if not isinstance(node, Name) or expected is None or is_unknown(expected):
        return []
    names = questions.related(VALUE, node.name)
    if _bare(node.name)[:1].isupper():
        names = questions.constructors(result_of(expected)) + names
    names = _by_shared_words(node.name, list(dict.fromkeys(names)))
    return [each for each in names if may_have_type(questions.meaning(VALUE, each), expected)]


def _expected_type(item: FaultyItem, place: Span) -> Type | None:
    result = item.attempt([Edit(place, ANY_VALUE)])
    types = [] if result is None else result.stand_in_types()
    return types[0] if types else None


def _unmatched_constructors(item: FaultyItem, pattern: ConstructorPattern) -> list[str]:
    case = item.tree.parents.get(pattern)
    patterns: list[Pattern] = [arm.pattern for arm in case.arms] if isinstance(case, Case) else []
    matched = {each.name for each in patterns if isinstance(each, ConstructorPattern)}
    return [name for name in item.questions.constructors(pattern.type) if name not in matched]


def _shared_words(name: str, other: str) -> int:
    return len(set(words_of(_bare(name))).intersection(words_of(_bare(other))))


def _by_shared_words(name: str, candidates: list[str]) -> list[str]:
    return sorted(candidates, key=lambda each: -_shared_words(name, each))


def _most_alike(name: str, fitting: list[str]) -> list[str]:
    """The candidates that share most words with `name`. With none shared, only a short list."""
    most = max([_shared_words(name, each) for each in fitting], default=0)
    best = [each for each in fitting if _shared_words(name, each) == most]
    return best if most or len(best) <= _MOST_UNRELATED else []
