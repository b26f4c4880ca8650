"""Giving each problem of an item the first repair that works, and one problem to each mistake."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import Home
from typecheck_build.checker.terms import Call, Name, Term
from typecheck_build.languages.advice.names import rank_suggestions
from typecheck_build.languages.advice.tree import operator_of
from typecheck_build.languages.advice.trial import FaultyItem, Repair

# Proposes rival repairs of one term, for a problem that the term may have caused.
Proposer = Callable[[FaultyItem, Problem, Term], list[Repair]]

_TYPE_ERRORS: Final = ("type-mismatch", "infinite-type")
_UNFINISHED: Final = ("syntax-error", "too-complex")  # not all of the item has been checked
_MOST_TRIALS: Final = 60  # for one problem, so that some are left for the next


def advise(item: FaultyItem, home: Home, proposers: list[Proposer]) -> None:
    """`proposers` come in the order of how much a success of theirs proves."""
    environment = item.environment
    if any(problem.code in _UNFINISHED for problem in environment.problems):
        return
    adviser = _Adviser(item, proposers)
    unknown: dict[str, list[Problem]] = {}
    for problem in environment.problems:
        if problem.code == "unknown-name" and "name" in problem.facts:
            unknown.setdefault(f"{problem.variant} {problem.facts['name']}", []).append(problem)
        elif problem.code in _TYPE_ERRORS and problem not in adviser.explained:
            adviser.explain(problem)
    for uses in unknown.values():
        rank_suggestions(item, uses)
    environment.problems = [each for each in item.problems if each in adviser.reported]
    for problem in environment.problems:
        if problem.code in _TYPE_ERRORS:
            _name_causes(item, problem, home)


@final
class _Adviser:
    def __init__(self, item: FaultyItem, proposers: list[Proposer]) -> None:
        self.item = item
        self.proposers = proposers
        self.reported = set(item.environment.problems)
        self.explained: set[Problem] = set()

    def suspects(self, problem: Problem) -> list[Term]:
        node = self.item.tree.at(problem.span)
        return [] if node is None else self.item.tree.suspects(node)

    def explain(self, problem: Problem) -> None:
        item = self.item
        floor = max(0, item.trials_left - _MOST_TRIALS)
        suspects = self.suspects(problem) if item.trials_left else []
        for propose in self.proposers:
            for term in suspects:
                if item.trials_left <= floor:
                    return
                if self.try_rivals(problem, propose(item, problem, term), propose):
                    return

    def try_rivals(self, problem: Problem, rivals: list[Repair], propose: Proposer) -> bool:
        working: list[Repair] = []
        removed: set[Problem] = set()
        for repair in rivals:
            result = self.item.attempt(repair.edits)
            if result is not None and problem in result.removed:
                working.append(repair)
                removed = removed or result.removed
        if not working:
            return False
        self.settle(removed)
        is_only = len(working) == 1 and self.item.trials_left > 0
        self.report(problem, working[0], is_only)
        advice = problem.advice
        if advice is not None:
            others = [each.advice.names for each in working[1:] if each.advice is not None]
            advice.names = advice.names + [name for names in others for name in names]
        if working[0].key:
            self.repeat(working[0].key, propose, is_only)
        return True

    def repeat(self, key: str, propose: Proposer, is_only: bool) -> None:
        """A changed function breaks all its calls alike, so one trial serves for the others."""
        calls: dict[Term, tuple[Problem, Repair]] = {}
        for problem in self.item.problems:
            if problem.code in _TYPE_ERRORS and problem not in self.explained:
                for term in self.suspects(problem):
                    alike = [each for each in propose(self.item, problem, term) if each.key == key]
                    if alike:
                        calls.setdefault(term, (problem, alike[0]))
                        break
        edits = [edit for _, repair in calls.values() for edit in repair.edits]
        result = self.item.attempt(edits) if edits else None
        if result is not None:
            self.settle(result.removed)
            for problem, repair in calls.values():
                if problem in result.removed:
                    self.report(problem, repair, is_only)

    def settle(self, removed: set[Problem]) -> None:
        # A repair may also drop or move text that has a fault of another kind.
        followers = {each for each in removed - self.explained if each.code in _TYPE_ERRORS}
        self.reported -= followers
        self.explained |= followers

    def report(self, problem: Problem, repair: Repair, is_only: bool) -> None:
        self.reported.add(problem)
        problem.advice = repair.advice
        if is_only and repair.fix is not None:
            problem.fixes = [repair.fix]
        elif not is_only and repair.advice is not None:
            repair.advice.facts["rivals"] = "yes"


def _name_causes(item: FaultyItem, problem: Problem, home: Home) -> None:
    """Notes the project's definitions whose change may be behind this problem and many more."""
    node = item.tree.at(problem.span)
    if node is None:
        return
    advised = "" if problem.advice is None else problem.advice.facts.get("name", "")
    terms = item.tree.suspects(node)
    heads = [_head(term) for term in (terms if advised else terms[:2])]
    causes = [
        head.item.qualified()
        for head in heads
        if isinstance(head, Name) and head.item is not None and advised in ("", head.name)
        if head.item.home.package == home.package or advised
    ]
    if causes:
        problem.facts["causes"] = " ".join(dict.fromkeys(causes))


def _head(term: Term) -> Term:
    """The function that gives a term its value."""
    while isinstance(term, Call):
        operator = operator_of(term)
        term = term.arguments[operator == "|>"] if operator in ("|>", "<|") else term.function
    return term
