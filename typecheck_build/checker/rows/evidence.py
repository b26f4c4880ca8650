"""What becomes of the equations that still wait when a `let`, a signature or an item ends."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.rows.agreement import closed_first, places
from typecheck_build.checker.rows.equations import RowSolver
from typecheck_build.checker.rows.givens import Givens
from typecheck_build.checker.rows.matching import Matching
from typecheck_build.checker.solver.constraints import Combine
from typecheck_build.checker.solver.generalize import VariableNames
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.terms import Annotation, Name
from typecheck_build.checker.types import Evidence, Row, Type, Unifier, Var, rows_of, variables_in


@final
class Obligations:
    def __init__(self, rows: RowSolver) -> None:
        self.rows = rows
        self.unproven: list[tuple[list[Combine], Annotation]] = []
        # No name is offered twice, or clashes with a signature's, so all offers paste together.
        self.names = VariableNames(set())

    def enter(self, annotation: Annotation, level: int) -> None:
        scheme = annotation.scheme
        self.names.taken.update([variable.name for variable in scheme.variables])
        if scheme.evidence:
            self.rows.givens = Givens(scheme, level, self.rows.givens)

    def leave(self, annotation: Annotation, level: int) -> None:
        """Equations about the signature's own variables end with it. The others float out."""
        givens = self.rows.givens
        waiting = self.take(level)
        candidates: list[Evidence] = []
        if givens is not None and waiting:
            waiting = _without_readable(waiting, givens, level)
            if givens.level == level:
                candidates = givens.undetermined()
        matching = Matching(level)
        for group in _connected(waiting, level):
            equations = [wanted.equation for wanted in group]
            is_proven = bool(candidates) and matching.search(equations, candidates)
            if is_proven or _mentions_rigid(equations, level):
                for wanted in group:
                    wanted.is_settled = True
                if not is_proven:
                    self.unproven.append((group, annotation))
        self.keep(waiting, level - 1)
        if givens is not None and givens.level == level:
            self.rows.givens = givens.outer

    def hold(self, level: int) -> None:
        """Keeps what waiting equations mention from being generalised at `level`."""
        self.keep(self.take(level + 1), level)

    def take(self, level: int) -> list[Combine]:
        """Removes the equations of `level` or deeper, and returns those that still wait."""
        wanted = self.rows.wanted
        start = len(wanted)
        while start and wanted[start - 1].level >= level:
            start -= 1
        waiting = [equation for equation in wanted[start:] if not equation.is_settled]
        del wanted[start:]
        return waiting

    def keep(self, waiting: list[Combine], level: int) -> None:
        for wanted in waiting:
            if not wanted.is_settled:
                wanted.level = level
                self.rows.wanted.append(wanted)
                for variable in variables_in(places(wanted.equation)):
                    if isinstance(variable, Unifier) and variable.level > level:
                        variable.level = level

    def residue(self) -> list[Evidence]:
        """What an inferred scheme must take as evidence, in the order of the text."""
        waiting = sorted(self.take(0), key=lambda wanted: (wanted.node.end, wanted.rank))
        return [wanted.equation for wanted in waiting]

    def problems(self, is_annotated: bool) -> list[Problem]:
        """One problem for each set of equations that share unknowns, since one fix serves it."""
        problems = [
            self.problem("missing-evidence", group, annotation)
            for group, annotation in self.unproven
        ]
        self.unproven = []
        if is_annotated:
            for group in _connected(self.take(0), 0):
                problems.append(self.problem("ambiguous-row", group, None))
        return problems

    def problem(self, code: str, group: list[Combine], signature: Span | None) -> Problem:
        """Its types are three rows for each equation, and its names are their new variables."""
        substitution = Substitution()
        types = [substitution.of(row) for row in rows_of([wanted.equation for wanted in group])]
        for variable in substitution.unsolved.values():
            variable.name = self.names.fresh(variable.kind is ROW, variable.traits)
            variable.level = 0
        new = [variable.name for variable in substitution.unsolved.values()]
        node = group[0].node
        facts = {"name": node.name} if isinstance(node, Name) else {}
        return Problem(code, "equation", node, facts, names=new, types=types, origin=signature)


def _without_readable(waiting: list[Combine], givens: Givens, level: int) -> list[Combine]:
    """Settles each equation that takes given fields out of a row and leaves a rest unused."""
    mentions: dict[Type, int] = {}
    for wanted in waiting:
        for variable in variables_in(places(wanted.equation)):
            mentions[variable] = mentions.get(variable, 0) + 1
    for wanted in waiting:
        side, rest, goal = closed_first(wanted.equation)
        is_unused = isinstance(rest, Unifier) and rest.level >= level and mentions[rest] == 1
        if is_unused and isinstance(side, Row) and isinstance(goal, Var):
            wanted.is_settled = givens.fields(goal, side) is not None
    return [wanted for wanted in waiting if not wanted.is_settled]


def _mentions_rigid(equations: list[Evidence], level: int) -> bool:
    variables = variables_in([row for equation in equations for row in places(equation)])
    return any(isinstance(variable, Var) and variable.level >= level for variable in variables)


def _connected(waiting: list[Combine], level: int) -> list[list[Combine]]:
    """Groups by shared unknowns of `level` or deeper. Each equation follows a neighbour."""
    unknowns: dict[Combine, list[Type]] = {}
    users: dict[Type, list[Combine]] = {}
    for wanted in waiting:
        unknowns[wanted] = variables_in(places(wanted.equation))
        for variable in unknowns[wanted]:
            if isinstance(variable, Unifier) and variable.level >= level:
                users.setdefault(variable, []).append(wanted)
    groups: list[list[Combine]] = []
    seen: set[Combine] = set()
    for first in waiting:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for wanted in group:
            for variable in unknowns[wanted]:
                for neighbour in users.pop(variable, []):
                    if neighbour not in seen:
                        seen.add(neighbour)
                        group.append(neighbour)
        groups.append(group)
    return groups
