"""Finds the first repair that works for each problem, and merges the problems that it removes."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import Home
from typecheck_build.checker.terms import Access, Call, Name, Term
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.calls import add_pattern_parentheses
from typecheck_build.languages.advice.carriers import carriers
from typecheck_build.languages.advice.names import add_variable, rank_suggestions
from typecheck_build.languages.advice.tree import head_of
from typecheck_build.languages.advice.trial import FaultyItem, Repair, Result

# Proposes rival repairs of one term, for a problem that the term may have caused.
Proposer = Callable[[FaultyItem, Problem, Term], list[Repair]]

_TYPE_ERRORS: Final = ("type-mismatch", "infinite-type")
_UNFINISHED: Final = ("syntax-error", "too-complex")  # not all of the item has been checked
_MOST_TRIALS: Final = 60  # for one problem, so that some are left for the next


def advise(item: FaultyItem, home: Home, proposers: list[Proposer]) -> None:
    """Attaches advice to an item's problems. `proposers` are ordered most convincing first."""
    environment = item.environment
    if any(problem.code in _UNFINISHED for problem in environment.problems):
        return
    unbound = next((each for each in environment.problems if _is_unknown_name(each)), None)
    if unbound is not None and add_variable(item, unbound):
        environment.problems = [unbound]
        return
    adviser = _Adviser(item, proposers)
    unknown: dict[str, list[Problem]] = {}
    for problem in item.problems:
        if problem not in adviser.reported:
            continue
        if _is_unknown_name(problem):
            unknown.setdefault(f"{problem.variant} {problem.facts['name']}", []).append(problem)
        elif problem.variant == "pattern-arity":
            adviser.reported -= add_pattern_parentheses(item, problem)
        elif problem.code in _TYPE_ERRORS and problem not in adviser.explained:
            adviser.explain(problem)
    for uses in unknown.values():
        rank_suggestions(item, uses)
    environment.problems = [each for each in item.problems if each in adviser.reported]
    for problem in environment.problems:
        if problem.code in _TYPE_ERRORS and problem.advice is None:
            _name_causes(problem, adviser.suspects(problem)[:2], home.package)
    for term, problem in adviser.repaired.items():
        _name_causes(problem, [term], home.package)
        _move_to_mistake(problem, term)


def _is_unknown_name(problem: Problem) -> bool:
    return problem.code == "unknown-name" and "name" in problem.facts


@final
class _Adviser:
    """Tries repairs on one item, and tracks which problems to report and which are explained."""

    def __init__(self, item: FaultyItem, proposers: list[Proposer]) -> None:
        self.item = item
        self.proposers = proposers
        self.reported = set(item.environment.problems)
        self.explained: set[Problem] = set()
        self.repaired: dict[Term, Problem] = {}
        self.faults_of: dict[Term, list[Problem]] = {}  # the type errors in a call's own arguments
        for problem in item.problems:
            node = item.tree.at(problem.span) if problem.code in _TYPE_ERRORS else None
            parent = None if node is None else item.tree.parents.get(node)
            if isinstance(parent, Call):
                self.faults_of.setdefault(parent, []).append(problem)

    def suspects(self, problem: Problem) -> list[Term]:
        tree = self.item.tree
        node = tree.at(problem.span)
        if node is not None:
            return tree.suspects(node)
        # The pattern of a parameter has no term around it, so the body stands in.
        is_parameter = (
            problem.variant == "pattern" and problem.span.end < tree.definition.body.start
        )
        return [tree.definition.body] if is_parameter else []

    def explain(self, problem: Problem) -> None:
        item = self.item
        if item.trials_left > 0 and not self.try_terms(problem, self.suspects(problem)):
            item.trials_left -= 1  # the search takes about as long as a trial
            near = self.suspects(problem)
            self.try_terms(problem, [each for each in carriers(item, problem) if each not in near])

    def try_terms(self, problem: Problem, terms: list[Term]) -> bool:
        floor = max(0, self.item.trials_left - _MOST_TRIALS)
        for propose in self.proposers:
            for term in terms:
                if self.item.trials_left > floor and self.try_rivals(problem, term, propose):
                    return True
        return False

    def try_rivals(self, problem: Problem, term: Term, propose: Proposer) -> bool:
        working: list[Repair] = []
        results: list[Result] = []
        # Half a repair may shift the blame within a call, and so seem to remove one problem.
        wanted = {problem, *self.faults_of.get(term, [])} - self.explained
        for repair in propose(self.item, problem, term):
            result = self.item.attempt(repair.edits)
            if result is not None and _is_success(repair, result, problem, wanted):
                working.append(repair)
                results.append(result)
        if not working:
            return False
        # Silenced problems that survive the repair are independent errors, so report them.
        self.reported.update([each for each in problem.silenced if each not in self.explained])
        self.settle(results[0].removed)
        is_only = len(working) == 1 and self.item.trials_left > 0
        self.report(problem, term, working[0], is_only)
        advice = problem.advice
        if advice is not None:
            others = [each.advice.names for each in working[1:] if each.advice is not None]
            advice.names = advice.names + [name for names in others for name in names]
            if advice.kind == "missing-arguments":
                advice.types[1:] = results[0].stand_in_types()
        if working[0].key:
            self.repeat(working[0].key, propose, is_only)
        return True

    def repeat(self, key: str, propose: Proposer, is_only: bool) -> None:
        """Tries the same repair at the other calls of one function, all in a single trial."""
        calls: dict[Term, tuple[Problem, Repair]] = {}
        for problem in self.item.problems:
            if problem.code in _TYPE_ERRORS and problem not in self.explained:
                for term in self.suspects(problem):
                    alike = [each for each in propose(self.item, problem, term) if each.key == key]
                    if alike and term not in self.repaired:
                        calls.setdefault(term, (problem, alike[0]))
                        break
        edits = [edit for _, repair in calls.values() for edit in repair.edits]
        result = self.item.attempt(edits) if edits else None
        if result is not None:
            self.settle(result.removed)
            for term, (problem, repair) in calls.items():
                if problem in result.removed:
                    self.report(problem, term, repair, is_only)

    def settle(self, removed: set[Problem]) -> None:
        # A repair may also drop or move text that has a fault of another kind.
        followers = {each for each in removed - self.explained if each.code in _TYPE_ERRORS}
        self.reported -= followers
        self.explained |= followers

    def report(self, problem: Problem, term: Term, repair: Repair, is_only: bool) -> None:
        self.reported.add(problem)
        self.repaired[term] = problem
        problem.advice = repair.advice
        if is_only and repair.fix is not None:
            problem.fixes = [repair.fix]
        elif not is_only and repair.advice is not None:
            repair.advice.facts["rivals"] = "yes"


def _is_success(repair: Repair, result: Result, problem: Problem, wanted: set[Problem]) -> bool:
    gone = result.removed
    if repair.is_weak and not gone.issuperset(problem.silenced):
        return False
    return wanted <= gone and len(gone) >= repair.least_removed


def _move_to_mistake(problem: Problem, term: Term) -> None:
    """Points the problem at the repaired term, which may be far from where the types clashed."""
    clash, advice = problem.span, problem.advice
    if advice is None or advice.kind == "swapped-parameters":
        return
    if not (term.start <= clash.start and clash.end <= term.end):
        advice.facts["moved"] = "yes"
        problem.span = term
        is_inside = clash.start <= term.start and term.end <= clash.end
        problem.origin = None if is_inside else clash


def _name_causes(problem: Problem, terms: list[Term], package: str) -> None:
    """Records the definitions and fields involved, so that reports can group errors by cause."""
    causes: list[str] = []
    for term in terms:
        head = head_of(term)
        if isinstance(head, Access):
            causes.append(f".{head.label}")
        # Library functions are left out: errors at their calls seldom share a cause.
        elif isinstance(head, Name) and head.item and head.item.home.package == package:
            causes.append(head.item.qualified())
    if causes:
        problem.facts["causes"] = " ".join(dict.fromkeys(causes))
