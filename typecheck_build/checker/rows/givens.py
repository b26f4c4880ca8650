"""What the evidence of the enclosing signatures lets an item assume."""

from __future__ import annotations

from typecheck_build.checker.rows.agreement import commuted, identity, pairs, places
from typecheck_build.checker.rows.matching import fits, same_type
from typecheck_build.checker.types import Evidence, Row, Scheme, Type, Var, variables_in
from typecheck_build.hints import Final, final

# The places of an equation.
LEFT: Final = 0
RIGHT: Final = 1
GOAL: Final = 2


@final
class Given:
    """The equation at `index` in the evidence of `scheme`, a signature at `level`."""

    def __init__(self, scheme: Scheme, index: int, level: int) -> None:
        self.scheme = scheme
        self.index = index
        self.level = level
        self.equation = scheme.evidence[index]
        self.places = places(self.equation)

    def fitted(self, wanted: Evidence) -> list[Evidence]:
        """This equation and its commuted form, as far as `wanted` fits them."""
        forms = [self.equation]
        if self.places[LEFT] is not self.places[RIGHT]:
            forms.append(commuted(self.equation))
        return [form for form in forms if fits(wanted, form)]


@final
class Step:
    """One step of a proof: a field in the place `source` of a given is also in its `target`.

    A step leads from a side to the goal, or from the goal to a side whose partner is closed and
    lacks the field.
    """

    def __init__(self, given: Given, source: int, target: int) -> None:
        self.given = given
        self.source = source
        self.target = target
        partner = given.places[RIGHT if LEFT in (source, target) else LEFT]
        # The fields of the side that the step does not touch, if that is closed.
        self.partner = partner.fields if isinstance(partner, Row) else None


@final
class Route:
    """How a field of type `type` gets from the closed row `origin` into a rigid row."""

    def __init__(self, type: Type, origin: Type, exits: dict[Type, Step | None]) -> None:
        self.type = type
        self.origin = origin
        self.exits = exits  # the step from each row towards the rigid one

    def steps(self) -> list[Step]:
        steps: list[Step] = []
        step = self.exits[self.origin]
        while step is not None:
            steps.append(step)
            step = self.exits[step.given.places[step.target]]
        return steps


@final
class Givens:
    """The evidence of one signature, and that of the signatures around it. Innermost first."""

    def __init__(self, scheme: Scheme, level: int, outer: Givens | None) -> None:
        own = [Given(scheme, index, level) for index in range(len(scheme.evidence))]
        self.undetermined = _undetermined(scheme, own)
        if outer is not None:
            self.undetermined.update(outer.undetermined)
        self.equations: list[Given] = []
        self.by_pair: dict[object, list[Given]] = {}
        self.by_place: dict[object, list[Given]] = {}
        self.from_sides: dict[Type, list[Step]] = {}  # by goal
        self.from_goals: dict[Type, list[Step]] = {}  # by side, where its partner is closed
        self.contents: dict[Type, dict[str, list[Route]]] = {}
        self.has_empty_side = False
        for given in own if outer is None else own + outer.equations:
            self.add(given)

    def add(self, given: Given) -> None:
        keys = pairs(given.equation)
        for twin in self.by_pair.get(keys[0], []):
            if twin.fitted(given.equation):
                if given in self.undetermined:
                    self.undetermined.add(twin)
                return
        self.equations.append(given)
        for key in keys:
            self.by_pair.setdefault(key, []).append(given)
        for place in {identity(place): None for place in given.places}:
            self.by_place.setdefault(place, []).append(given)
        for side, other in ((LEFT, RIGHT), (RIGHT, LEFT)):
            self.from_sides.setdefault(given.places[GOAL], []).append(Step(given, side, GOAL))
            partner = given.places[other]
            if isinstance(partner, Row):
                self.from_goals.setdefault(given.places[side], []).append(Step(given, GOAL, side))
                self.has_empty_side = self.has_empty_side or not partner.fields

    def similar(self, wanted: Evidence) -> list[Given]:
        """The givens that have two places in common with `wanted`, field types aside."""
        return list({given: None for key in pairs(wanted) for given in self.by_pair.get(key, [])})

    def fit_by(self, wanted: Evidence) -> list[Given]:
        """All the givens that `wanted` fits."""
        candidates = self.equations
        for place in places(wanted):
            if isinstance(place, (Row, Var)):
                candidates = min(candidates, self.by_place.get(identity(place), []), key=len)
        return [given for given in candidates if given.fitted(wanted)]

    def routes(self, row: Type, label: str) -> list[Route]:
        """One route for each type at which the givens put `label` into `row`."""
        contents = self.contents.get(row)
        if contents is None:
            contents = self.contents[row] = self.explore(row, None)
        return contents.get(label) or self.explore(row, label).get(label, [])

    def explore(self, row: Type, label: str | None) -> dict[str, list[Route]]:
        """Finds the closed parts of `row`. With a `label`, also follows steps from goals."""
        found: dict[str, list[Route]] = {}
        exits: dict[Type, Step | None] = {row: None}
        reached = [row]
        for part in reached:
            if isinstance(part, Row):
                for name, field in part.fields.items():
                    routes = found.setdefault(name, [])
                    if not any(same_type(field, route.type) for route in routes):
                        routes.append(Route(field, part, exits))
            steps = self.from_sides.get(part, [])
            if label is not None:
                inward = self.from_goals.get(part, [])
                steps = steps + [each for each in inward if label not in (each.partner or {})]
            for step in steps:
                source = step.given.places[step.source]
                if source not in exits:
                    exits[source] = step
                    reached.append(source)
        return found


def fitting(wanted: Evidence, givens: list[Given]) -> list[Evidence]:
    return [form for given in givens for form in given.fitted(wanted)]


def _undetermined(scheme: Scheme, own: list[Given]) -> set[Given]:
    """The givens of which the signature's type fixes fewer than two places, even indirectly.

    `\\p -> project (project p)` needs such evidence for the row in the middle.
    """
    unfixed: set[Type] = set(scheme.variables)
    unfixed.difference_update(variables_in([scheme.type]))
    users: dict[Type, list[Given]] = {}
    for given in own:
        for place in given.places:
            users.setdefault(place, []).append(given)
    remaining = set(own)
    queue = list(own)
    while queue:
        given = queue.pop()
        if given in remaining and sum([row in unfixed for row in given.places]) <= 1:
            remaining.remove(given)
            for variable in variables_in(given.places):
                if isinstance(variable, Var) and variable in unfixed:
                    unfixed.remove(variable)
                    queue.extend(users.get(variable, []))
    return remaining
