"""Equations that follow from the givens by taking known fields out of a rigid row.

`(A : Int, B : Int) + r ~ g` yields `(A : Int) + s ~ g` and `(B : Int) + r ~ s`. No signature names
`s`, so it is a `Remainder`: a new rigid row that stands for `g` without `A`.
"""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.rows.agreement import closed_first, commuted, places
from typecheck_build.checker.rows.givens import GOAL, LEFT, Given, Givens, Route
from typecheck_build.checker.rows.matching import fits, same_type
from typecheck_build.checker.types import Evidence, Row, Type, Unifier, Var
from typecheck_build.hints import Final, final

_NO_LABELS: Final[frozenset[str]] = frozenset()
# Givens that contradict each other can multiply the ways to type a side, or to link two rows.
_MOST_WAYS: Final = 1_000


@final
class Remainder:
    """`variable` is `row`, a variable of a signature, without its fields `labels`."""

    def __init__(self, variable: Var, row: Var, labels: frozenset[str]) -> None:
        self.variable = variable
        self.row = row
        self.labels = labels


@final
class Relative:
    """A rigid row that the givens in `link` relate to a starting row.

    `row` is the starting row without the fields `removed`, and then with the labels `added`.
    """

    def __init__(
        self, row: Var, removed: dict[str, Type], added: frozenset[str], link: list[Given]
    ) -> None:
        self.row = row
        self.removed = removed
        self.added = added
        self.link = link

    def surplus(self, other: Remainder) -> frozenset[str] | None:
        """The labels that `row` has beyond a remainder of the other row, if it contains that."""
        if not other.labels.issuperset(self.removed):
            return None
        return self.added | other.labels.difference(self.removed)

    def above(self, goal: Var, fields: dict[str, Type], given: Given) -> Relative | None:
        """Steps up to `goal` by `fields + row ~ goal`. Adding a removed field back cancels out."""
        if not self.added.isdisjoint(fields):
            return None
        removed, added = self.removed.copy(), set(self.added)
        for label, field in fields.items():
            if label in removed and same_type(field, removed[label]):
                del removed[label]
            else:
                added.add(label)
        return Relative(goal, removed, frozenset(added), [*self.link, given])

    def below(self, side: Var, fields: dict[str, Type], given: Given) -> Relative | None:
        """Steps down to `side` by the given `fields + side ~ row`."""
        lost = {label: field for label, field in fields.items() if label not in self.added}
        if any(label in self.removed for label in lost):
            return None
        added = self.added.difference(fields)
        return Relative(side, {**self.removed, **lost}, added, [*self.link, given])


@final
class Splits:
    """Derives equations from the givens in scope. An item's signatures all share `remainders`."""

    def __init__(self, givens: Givens, remainders: dict[Var, Remainder]) -> None:
        self.givens = givens
        self.remainders = remainders
        self.made: dict[tuple[Var, frozenset[str]], Var] = {}
        self.families: dict[Var, list[Relative]] = {}

    def view(self, row: Var) -> Remainder:
        """Any rigid row as a remainder. A signature's own variable has no labels removed."""
        return self.remainders.get(row) or Remainder(row, row, _NO_LABELS)

    def routes(self, row: Var, label: str) -> list[Route]:
        view = self.view(row)
        return [] if label in view.labels else self.givens.routes(view.row, label)

    def fields(self, row: Var, side: Row) -> Row | None:
        """The fields of `row` that have the labels of `side`, if each has one known type."""
        found: dict[str, Type] = {}
        for label in side.fields:
            routes = self.routes(row, label)
            if len(routes) != 1:
                return None
            found[label] = routes[0].type
        return Row(found)

    def derive(self, wanted: Evidence) -> list[Evidence]:
        """The equations that follow from the givens, and that `wanted` fits."""
        side, rest, goal = closed_first(wanted)
        if not isinstance(side, Row):
            return []
        oriented, labels = Evidence(side, rest, goal), frozenset(side.fields)
        found: list[Evidence] = []
        if isinstance(goal, Var) and all(self.routes(goal, label) for label in labels):
            if isinstance(rest, Unifier):
                found = self.derive_rest(oriented, labels, goal)
            elif isinstance(rest, Var) and self.link(labels, rest, goal) is not None:
                found = self.typed(oriented, labels, rest, goal)
        elif isinstance(goal, Unifier) and isinstance(rest, Var):
            found = self.derive_goal(oriented, labels, rest)
        return found if places(wanted)[LEFT] is side else [commuted(each) for each in found]

    def derive_rest(self, wanted: Evidence, labels: frozenset[str], goal: Var) -> list[Evidence]:
        """Prefers a row that a signature names to a new remainder."""
        whole = self.view(goal)
        taken = whole.labels | labels
        named: list[Evidence] = []
        for relative in self.relatives(whole.row):
            is_close = not relative.added and len(relative.removed) == len(taken)
            if is_close and taken.issuperset(relative.removed):
                named += self.typed(wanted, labels, relative.row, goal)
        return named or self.typed(wanted, labels, self.without(whole.row, taken), goal)

    def derive_goal(self, wanted: Evidence, labels: frozenset[str], rest: Var) -> list[Evidence]:
        part = self.view(rest)
        found: list[Evidence] = []
        for relative in self.relatives(part.row):
            surplus = relative.surplus(part)
            if surplus is None or not labels <= surplus:
                continue
            if all(self.routes(relative.row, label) for label in surplus):
                goal = self.without(relative.row, surplus - labels)
                found += self.typed(wanted, labels, rest, goal)
        return found

    def link(self, labels: frozenset[str], rest: Var, goal: Var) -> list[Given] | None:
        """The givens that show `rest` to be `goal` without `labels`, if any do."""
        part, whole = self.view(rest), self.view(goal)
        for relative in self.relatives(part.row):
            if relative.row is whole.row and relative.surplus(part) == whole.labels | labels:
                return relative.link
        return None

    def typed(
        self, wanted: Evidence, labels: frozenset[str], rest: Var, goal: Var
    ) -> list[Evidence]:
        """`labels + rest ~ goal`, with each choice of the known field types that `wanted` fits."""
        sides: list[dict[str, Type]] = [{}]
        for label in sorted(labels):
            types = [route.type for route in self.routes(goal, label)]
            sides = [{**side, label: type} for side in sides for type in types][:_MOST_WAYS]
        candidates = [Evidence(Row(side), rest, goal) for side in sides]
        return [candidate for candidate in candidates if fits(wanted, candidate)]

    def without(self, row: Var, labels: frozenset[str]) -> Var:
        if not labels:
            return row
        variable = self.made.get((row, labels))
        if variable is None:
            # Outside the signatures that put the labels into the row, the remainder means nothing.
            steps = [step for label in labels for step in self.routes(row, label)[0].steps()]
            level = max([row.level, *[step.given.level for step in steps]])
            variable = self.made[row, labels] = Var("", ROW, level=level)
            self.remainders[variable] = Remainder(variable, row, labels)
        return variable

    def relatives(self, row: Var) -> list[Relative]:
        """The rigid rows that differ from `row` by closed sides, by the shortest links."""
        family = self.families.get(row)
        if family is None:
            family = self.families[row] = []
            frontier = [Relative(row, {}, _NO_LABELS, [])]
            reached = {row}
            while frontier:
                family += frontier
                ahead: dict[object, Relative] = {}
                for each in [each for relative in frontier for each in self.neighbours(relative)]:
                    if each.row not in reached and len(ahead) < _MOST_WAYS:
                        ahead.setdefault((each.row, frozenset(each.removed), each.added), each)
                frontier = list(ahead.values())
                reached.update([relative.row for relative in frontier])
        return family

    def neighbours(self, relative: Relative) -> list[Relative]:
        found: list[Relative | None] = []
        for step in self.givens.from_goals.get(relative.row, []):
            goal = step.given.places[GOAL]
            if isinstance(goal, Var) and step.partner is not None:
                found.append(relative.above(goal, step.partner, step.given))
        for step in self.givens.from_sides.get(relative.row, []):
            side = step.given.places[step.source]
            if isinstance(side, Var) and step.partner is not None:
                found.append(relative.below(side, step.partner, step.given))
        return [each for each in found if each is not None]
