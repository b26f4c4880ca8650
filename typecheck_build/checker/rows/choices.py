"""Discharging the equations that still wait at the end of an item, by choosing among the givens.

The search backtracks, so neither the order of the givens nor their names decide a verdict.
"""

from __future__ import annotations

from typecheck_build.checker.limits import SEARCH_STEPS
from typecheck_build.checker.rows.agreement import is_computable, places
from typecheck_build.checker.rows.givens import fitting
from typecheck_build.checker.rows.matching import Copy, must_agree
from typecheck_build.checker.solver.constraints import Combine
from typecheck_build.checker.solver.solve import Solver
from typecheck_build.checker.types import Evidence, Type, Unifier, Var, variables_in
from typecheck_build.hints import deque, final


def options(
    wanted: Combine, with_splits: bool = True, best_only: bool = False
) -> list[Evidence | None]:
    """The equations that `wanted` may be unified with, best first.

    The option None means solving it from its own closed rows.
    """
    splits = None if wanted.signature is None else wanted.signature.splits
    if splits is None:
        return []
    equation, givens = wanted.equation, splits.givens
    similar = givens.similar(equation)
    found: list[Evidence | None] = [*fitting(equation, similar)]
    if is_computable(equation):
        return [*found, None]
    if (found and best_only) or any(must_agree(equation, each.equation) for each in similar):
        return found
    if with_splits:
        found += splits.derive(equation)
    fit = givens.fit_by(equation)
    # If several givens fit, keep those whose rows the signature's type does not determine:
    # no other rule could ever select them.
    chosen = [given for given in fit if len(fit) == 1 or given in givens.undetermined]
    return [*found, *fitting(equation, [given for given in chosen if given not in similar])]


@final
class _Trial:
    """A copy of some equations with a solver of its own, to be committed or dropped."""

    def __init__(self, group: list[Combine]) -> None:
        self.copy = Copy()
        self.twins = {wanted: wanted.restated(self.copy.of(wanted.equation)) for wanted in group}
        self.solver = Solver(has_row_equations=True)
        self.solver.settle(list(self.twins.values()))

    def waiting(self) -> list[Combine]:
        return unsettled(list(self.twins.values()))

    def commit(self) -> None:
        for variable, twin in self.copy.twins.items():
            variable.link = twin
        for wanted, restated in self.twins.items():
            wanted.is_settled = restated.is_settled
            wanted.ignores_rest = restated.ignores_rest


@final
class Search:
    """A backtracking search for givens that discharge the waiting equations.

    With `may_float`, equations that mention no rigid variable may stay waiting.
    """

    def __init__(self, may_float: bool) -> None:
        self.may_float = may_float
        self.steps = 0

    def discharge(self, group: list[Combine]) -> bool:
        """Solves a connected group whole, or leaves it as it was."""
        if self.is_done(group):
            return True
        # The first options are nearly always right, and following them needs only one copy.
        trial = _Trial(group)
        follow(trial.solver, trial.waiting(), only_forced=False)
        if not trial.solver.problems and self.is_done(trial.waiting()):
            trial.commit()
            return True
        return self.backtrack(group, {})

    def is_done(self, waiting: list[Combine]) -> bool:
        return not waiting or (self.may_float and not rigid_level(waiting))

    def backtrack(self, group: list[Combine], failed: dict[Combine, int]) -> bool:
        """`failed` has the equations whose options all failed, with their count of unknowns."""
        if self.is_done(group):
            return True
        for wanted in sorted(group, key=_unknown_places):
            unknowns = len(_unknowns(wanted))
            if failed.get(wanted) == unknowns or self.steps > SEARCH_STEPS:
                continue
            self.steps += _given_count(wanted)
            for option in options(wanted):
                if self.steps <= SEARCH_STEPS and self.attempt(group, wanted, option, failed):
                    return True
            failed[wanted] = unknowns
        return False

    def attempt(
        self,
        group: list[Combine],
        wanted: Combine,
        option: Evidence | None,
        failed: dict[Combine, int],
    ) -> bool:
        self.steps += len(group)
        trial = _Trial(group)
        trial.solver.choose(trial.twins[wanted], option)
        if trial.solver.problems:
            return False
        inherited = {trial.twins[each]: failed[each] for each in group if each in failed}
        for part in connected(trial.waiting()):
            if not self.backtrack(part, inherited):
                return False
        trial.commit()
        return True


def follow(solver: Solver, group: list[Combine], only_forced: bool) -> None:
    """Greedily takes each equation's first option, then revisits those that share its unknowns.

    With `only_forced`, takes only a given that is the one option of its equation.
    """
    users = _users(group)
    queue = deque(sorted(group, key=_unknown_places))
    while queue:
        wanted = queue.popleft()
        if wanted.is_settled:
            continue
        found = options(wanted, with_splits=not only_forced, best_only=not only_forced)
        if len(found) == 1 or (found and not only_forced):
            for variable in _unknowns(wanted):
                queue.extendleft(users.pop(variable, []))
            solver.choose(wanted, found[0])


def connected(waiting: list[Combine]) -> list[list[Combine]]:
    """Splits the equations into connected components by shared unknowns, each breadth-first."""
    users = _users(waiting)
    groups: list[list[Combine]] = []
    seen: set[Combine] = set()
    for first in waiting:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for wanted in group:
            for variable in _unknowns(wanted):
                for neighbour in users.pop(variable, []):
                    if neighbour not in seen:
                        seen.add(neighbour)
                        group.append(neighbour)
        groups.append(group)
    return groups


def unsettled(equations: list[Combine]) -> list[Combine]:
    return [wanted for wanted in equations if not wanted.is_settled]


def rigid_level(group: list[Combine]) -> int:
    """The level of the innermost signature whose variables the equations mention, or 0."""
    variables = variables_in([row for wanted in group for row in places(wanted.equation)])
    return max([0, *[variable.level for variable in variables if isinstance(variable, Var)]])


def _given_count(wanted: Combine) -> int:
    splits = None if wanted.signature is None else wanted.signature.splits
    return 0 if splits is None else len(splits.givens.equations)


def _users(waiting: list[Combine]) -> dict[Type, list[Combine]]:
    users: dict[Type, list[Combine]] = {}
    for wanted in waiting:
        for variable in _unknowns(wanted):
            users.setdefault(variable, []).append(wanted)
    return users


def _unknowns(wanted: Combine) -> list[Type]:
    return [each for each in variables_in(places(wanted.equation)) if isinstance(each, Unifier)]


def _unknown_places(wanted: Combine) -> int:
    return sum([isinstance(place, Unifier) for place in places(wanted.equation)])
