"""What becomes of the equations that still wait when a `let`, a signature or an item ends."""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.rows.agreement import places
from typecheck_build.checker.rows.choices import Search, connected, follow, rigid_level, unsettled
from typecheck_build.checker.rows.equations import RowSolver
from typecheck_build.checker.rows.signatures import Signature
from typecheck_build.checker.rows.splits import Remainder
from typecheck_build.checker.solver.constraints import Combine
from typecheck_build.checker.solver.generalize import VariableNames
from typecheck_build.checker.solver.solve import Solver
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.terms import Annotation, Name
from typecheck_build.checker.types import Evidence, Unifier, Var, rows_of, variables_in
from typecheck_build.hints import final


@final
class Obligations:
    """Tracks an item's unsolved equations through its scopes, and discharges or reports them."""

    def __init__(self, solver: Solver, rows: RowSolver) -> None:
        self.solver = solver
        self.rows = rows
        self.remainders: dict[Var, Remainder] = {}
        # Suggested evidence gets names that are unique in the item, so all of it can be added.
        self.names = VariableNames(set())

    def enter(self, annotation: Annotation, level: int) -> None:
        scheme = annotation.scheme
        self.names.taken.update([variable.name for variable in scheme.variables])
        if scheme.variables or scheme.evidence:
            outer = self.rows.signature
            self.rows.signature = Signature(annotation, scheme, level, outer, self.remainders)

    def leave(self, level: int) -> None:
        """Ends an annotated definition, and moves its waiting equations to the enclosing level.

        They keep their givens, and their unknowns may still be solved to its rigid variables.
        Givens are chosen only at the end of the item, when the outer unknowns are as solved as they
        will be.
        """
        signature, waiting = self.rows.signature, self.take(level)
        if signature is not None and signature.level == level:
            self.rows.signature = signature.outer
        else:
            _lower_unknowns(waiting, level)
        self.keep(waiting, level - 1)

    def hold(self, level: int) -> None:
        """Keeps what waiting equations mention from being generalised at `level`."""
        waiting = self.take(level + 1)
        if waiting:
            waiting = self.settle(waiting)
            _lower_unknowns(waiting, level + 1)
            self.keep(waiting, level)

    def take(self, level: int) -> list[Combine]:
        """Removes the equations of `level` or deeper, and returns those that still wait."""
        wanted = self.rows.wanted
        start = len(wanted)
        while start and wanted[start - 1].level >= level:
            start -= 1
        waiting = unsettled(wanted[start:])
        del wanted[start:]
        return waiting

    def keep(self, waiting: list[Combine], level: int) -> None:
        for wanted in waiting:
            wanted.level = level
        self.rows.wanted.extend(waiting)

    def settle(self, waiting: list[Combine]) -> list[Combine]:
        self.solver.settle(waiting)
        return unsettled(waiting)

    def finish(self, is_annotated: bool) -> list[Problem]:
        """Ends an item. Equations that share unknowns are one problem, with one fix."""
        waiting = self.take(0)
        if not waiting:
            return []
        waiting = _discharge(self.settle(waiting), may_float=False)
        if not is_annotated:
            waiting = _discharge(waiting, may_float=True)
        problems: list[Problem] = []
        for group in connected(waiting):
            if is_annotated or rigid_level(group):
                problems += [self.problem(part) for part in connected(self.narrow(group))]
            else:
                for wanted in group:
                    wanted.signature = None
                self.keep(group, 1)
        self.solver.settle(self.rows.wanted)
        return problems

    def narrow(self, group: list[Combine]) -> list[Combine]:
        """Discharges what it can of a group that has no solution, to report only the rest."""
        follow(self.solver, group, only_forced=True)
        waiting = unsettled(group)
        return group if len(waiting) == len(group) else _discharge(waiting, may_float=False)

    def residue(self) -> list[Evidence]:
        """What an inferred scheme must take as evidence, in the order of the text."""
        waiting = sorted(self.take(0), key=lambda wanted: (wanted.node.end, wanted.rank))
        return [wanted.equation for wanted in waiting]

    def problem(self, group: list[Combine]) -> Problem:
        """The error for unproven equations.

        Its `types` hold three rows per equation, and its `names` are the variables to add.
        """
        signature = _lacking_signature(group)
        substitution = Substitution()
        types = [substitution.of(row) for row in rows_of([wanted.equation for wanted in group])]
        for variable in substitution.unsolved.values():
            variable.name = self.names.fresh(variable.kind is ROW, variable.traits)
            variable.level = 0
        new = [variable.name for variable in substitution.unsolved.values()]
        node = group[0].node
        facts = {"name": node.name} if isinstance(node, Name) else {}
        code = "ambiguous-row" if signature is None else "missing-evidence"
        return Problem(code, "equation", node, facts, names=new, types=types, origin=signature)


def _discharge(waiting: list[Combine], may_float: bool) -> list[Combine]:
    """Solves each connected group that the givens can solve, and returns the other equations."""
    search = Search(may_float)
    for group in connected(waiting):
        if any(each.signature is not None and each.signature.splits for each in group):
            search.discharge(group)
    return unsettled(waiting)


def _lower_unknowns(waiting: list[Combine], level: int) -> None:
    """Moves unknowns of `level` out by one. Deeper ones belong to a signature further in."""
    for variable in variables_in([row for each in waiting for row in places(each.equation)]):
        if isinstance(variable, Unifier) and variable.level == level:
            variable.level = level - 1


def _lacking_signature(group: list[Combine]) -> Span | None:
    """The innermost signature whose variables the equations mention."""
    level = rigid_level(group)
    for wanted in group:
        signature = wanted.signature
        while signature is not None and signature.level > level:
            signature = signature.outer
        if signature is not None and signature.level == level:
            return signature.span
    return None
