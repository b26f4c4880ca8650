"""Evidence as terms: how each wanted equation of a checked item was discharged.

The solver records none of this. Once its rows are solved, an equation shows which rule applies.
"""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.rows.agreement import closed_first, commuted, places
from typecheck_build.checker.rows.givens import LEFT, Given, Step, fitting
from typecheck_build.checker.rows.matching import fits, same_type
from typecheck_build.checker.rows.splits import Splits
from typecheck_build.checker.types import INNERMOST_LEVEL, Evidence, Row, Type, Unifier, Var
from typecheck_build.hints import final


@final
class Proof:
    """Why `equation` holds. With `is_commuted`, the rule applies to its sides exchanged.

    | rule   | the equation                                                             |
    |--------|--------------------------------------------------------------------------|
    | closed | has three closed rows                                                    |
    | empty  | is `() + g ~ g`                                                          |
    | given  | is `given`                                                               |
    | split  | takes a closed side out of a rigid row, with fields from one given       |
    | chain  | takes a closed side out of a rigid row, with fields from several givens  |

    In the last two, the goal is the signature's variable `row`, or a remainder of it. `routes` lead
    each field of the closed side, and each that the remainder lacks, into `row`. The givens in
    `link` lead from the other side, or the row that it is a remainder of, to `row`.
    """

    def __init__(self, rule: str, equation: Evidence, is_commuted: bool = False) -> None:
        self.rule = rule
        self.equation = equation
        self.is_commuted = is_commuted
        self.given: Given | None = None
        self.row: Var | None = None
        self.routes: dict[str, list[Step]] = {}
        self.link: list[Given] = []


def prove(equation: Evidence, splits: Splits | None) -> Proof | None:
    """For an equation without unknowns. None only in an item that has errors."""
    side, rest, goal = closed_first(equation)
    is_commuted = places(equation)[LEFT] is not side
    if isinstance(rest, Row) and isinstance(goal, Row):
        return Proof("closed", equation)
    if isinstance(side, Row) and not side.fields and same_type(rest, goal):
        return Proof("empty", equation, is_commuted)
    if splits is None:
        return None
    proof = _by_given(equation, splits.givens.similar(equation))
    if proof is None and isinstance(side, Row) and isinstance(rest, Var) and isinstance(goal, Var):
        proof = _by_routes(Proof("split", equation, is_commuted), side, rest, goal, splits)
    return proof or _by_given(equation, splits.givens.fit_by(equation))


def prove_part(side: Row, goal: Type, splits: Splits | None) -> Proof | None:
    """For `side + rest ~ goal` of a field read or of variant arms, whose rest was never built."""
    whole = unfold(goal)
    if isinstance(whole, Row):
        rest = {label: field for label, field in whole.fields.items() if label not in side.fields}
        if len(rest) + len(side.fields) != len(whole.fields):
            return None
        return Proof("closed", Evidence(side, Row(rest), goal))
    if splits is None:
        return None
    wanted, givens = Evidence(side, Unifier(INNERMOST_LEVEL, ROW), goal), splits.givens
    known = fitting(wanted, givens.similar(wanted)) or splits.derive(wanted)
    known = known or fitting(wanted, givens.fit_by(wanted))
    return prove(Evidence(side, known[0].right, goal), splits) if known else None


def _by_given(equation: Evidence, givens: list[Given]) -> Proof | None:
    for given in givens:
        is_straight = fits(equation, given.equation)
        if is_straight or fits(equation, commuted(given.equation)):
            proof = Proof("given", equation, not is_straight)
            proof.given = given
            return proof
    return None


def _by_routes(proof: Proof, side: Row, rest: Var, goal: Var, splits: Splits) -> Proof | None:
    link = splits.link(frozenset(side.fields), rest, goal)
    if link is None:
        return None
    whole = splits.view(goal)
    proof.row, proof.link = whole.row, link
    for label in sorted(whole.labels.union(side.fields)):
        field = side.fields.get(label)
        routes = splits.givens.routes(whole.row, label)
        routes = [route for route in routes if field is None or same_type(field, route.type)]
        if not routes:
            return None
        proof.routes[label] = routes[0].steps()
    if len({*link, *[step.given for steps in proof.routes.values() for step in steps]}) > 1:
        proof.rule = "chain"
    return proof
