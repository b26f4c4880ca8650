"""Unification over union-find variables."""

from __future__ import annotations

from typecheck_build.checker.instantiate import expand, expand_far, unfold
from typecheck_build.checker.kinds import ROW, STAR, same_kind
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import (
    APPENDABLE,
    COMPARABLE,
    EMPTY_ROW,
    ERROR,
    INNERMOST_LEVEL,
    NUMERIC,
    Alias,
    App,
    Con,
    Fun,
    Row,
    Type,
    Unifier,
    Var,
    as_application,
    find,
    kind_of,
    parts,
)
from typecheck_build.hints import Final, final

# The ways in which two types can fail to unify.
SHAPE: Final = "shape"
FIELDS: Final = "fields"
TRAITS: Final = "traits"
KIND: Final = "kind"
ESCAPE: Final = "escape"
INFINITE: Final = "infinite"


@final
class Clash:
    """The innermost pair of types that could not be made equal."""

    def __init__(self, cause: str, expected: Type, found: Type) -> None:
        self.cause = cause
        self.expected = expected
        self.found = found


@final
class Unification:
    """Unifies types in place. `unify` and its helpers return a `Clash`, or None on success."""

    def __init__(self) -> None:
        self.steps = 0
        # Memoises the equalities and traits proven of aliases. Without it, a chain of aliases that
        # each use the previous one twice would take exponential time.
        self.proven: set[tuple[object, ...]] = set()
        self.met_error = False
        # For row equations: the unknown rows just solved, and how many equations wait on each.
        self.solved_rows: list[Unifier] = []
        self.row_weights: dict[Unifier, int] = {}

    def step(self) -> None:
        self.steps += 1
        if self.steps > TYPE_SIZE:
            raise TypeTooLargeError

    def unify(self, expected: Type, found: Type) -> Clash | None:
        expected = find(expected)
        found = find(found)
        if expected is found:
            return None
        self.step()
        if isinstance(found, Unifier):
            return self.bind(found, expected, expected, found)
        if isinstance(expected, Unifier):
            return self.bind(expected, found, expected, found)
        if isinstance(expected, App):
            if isinstance(found, App):
                clash = self.unify(expected.head, found.head)
                if clash is not None and clash.cause == SHAPE and _is_partial(clash.expected):
                    return Clash(SHAPE, expected, found)
                return clash or self.unify(expected.argument, found.argument)
            if isinstance(found, Fun):
                clash = self.unify(expected, as_application(found))
                return None if clash is None else Clash(SHAPE, expected, found)
        elif isinstance(expected, Fun):
            if isinstance(found, Fun):
                clash = self.unify(expected.parameter, found.parameter)
                return clash or self.unify(expected.result, found.result)
            if isinstance(found, App):
                clash = self.unify(as_application(expected), found)
                return None if clash is None else Clash(SHAPE, expected, found)
        elif isinstance(expected, Alias):
            if isinstance(found, Alias):
                return self.unify_aliases(expected, found)
            return self.unify(expand_far(expected), found)
        elif isinstance(expected, Row):
            if isinstance(found, Row):
                return self.unify_rows(flatten(expected), flatten(found))
        elif isinstance(expected, Con) and isinstance(found, Con) and expected.key == found.key:
            return None
        if isinstance(found, Alias):
            return self.unify(expected, expand_far(found))
        if expected is ERROR or found is ERROR:
            self.met_error = True
            return None
        return Clash(SHAPE, expected, found)

    def unify_aliases(self, expected: Alias, found: Alias) -> Clash | None:
        if expected.definition.fingerprint == found.definition.fingerprint:
            for index, argument in enumerate(expected.arguments):
                clash = self.unify(argument, found.arguments[index])
                if clash is not None:
                    return clash
            return None
        # Expand only the deeper alias, since it may just be another name for the other.
        if expected.definition.depth > found.definition.depth:
            return self.unify(expand(expected), found)
        if expected.definition.depth < found.definition.depth:
            return self.unify(expected, expand(found))
        arguments = [find(argument) for argument in expected.arguments + found.arguments]
        pair = (expected.definition, found.definition, *arguments)
        if pair in self.proven:
            return None
        clash = self.unify(expand(expected), expand(found))
        if clash is None:
            self.proven.add(pair)
        return clash

    def unify_rows(self, expected: Row, found: Row) -> Clash | None:
        only_expected = _fields_beyond(expected, found)
        is_covered = len(expected.fields) - len(only_expected) == len(found.fields)
        only_found = {} if is_covered else _fields_beyond(found, expected)
        if (only_expected and not _may_grow(found)) or (only_found and not _may_grow(expected)):
            return Clash(FIELDS, expected, found)
        for label, field in expected.fields.items():
            other = found.fields.get(label)
            if other is not None:
                clash = self.unify(field, other)
                if clash is not None:
                    return clash
        expected_tail = expected.tail or EMPTY_ROW
        found_tail = found.tail or EMPTY_ROW
        if only_expected and only_found:
            if unfold(expected_tail) is unfold(found_tail) is not ERROR:
                return Clash(FIELDS, expected, found)
            # Binding the two tails brings the shared one down to their level.
            rest = Unifier(INNERMOST_LEVEL)
            clash = self.unify(expected_tail, Row(only_found, rest))
            return clash or self.unify(Row(only_expected, rest), found_tail)
        if only_expected:
            return self.unify(Row(only_expected, expected.tail), found_tail)
        if only_found:
            return self.unify(expected_tail, Row(only_found, found.tail))
        return self.unify(expected_tail, found_tail)

    def bind(self, variable: Unifier, type: Type, expected: Type, found: Type) -> Clash | None:
        if variable.kind is not STAR:
            if not _has_kind_of(variable, type):
                return Clash(KIND, expected, found)
            if variable.kind is ROW:
                # Of two unknowns, solving the one with fewer equations wakes each O(log n) times.
                weights = self.row_weights
                if isinstance(type, Unifier) and weights.get(type, 0) < weights.get(variable, 0):
                    return self.bind(type, variable, expected, found)
                self.solved_rows.append(variable)
        if variable.traits and not self.demand(variable.traits, type):
            return Clash(TRAITS, expected, found)
        if not type.ground:
            if isinstance(type, Alias) and unfold(type) is variable:
                return None
            obstacle = self.adopt(variable, type)
            if obstacle is not None:
                return Clash(INFINITE if obstacle is variable else ESCAPE, obstacle, type)
        elif type is ERROR:
            self.met_error = True
        variable.link = type
        return None

    def adopt(self, variable: Unifier, type: Type) -> Type | None:
        """The occurs check, which also lowers the levels in `type` to that of `variable`.

        Returns what forbids the binding: `variable` itself, or a rigid variable that would escape.
        """
        if type.ground:
            return None
        self.step()
        type = find(type)
        if isinstance(type, Unifier):
            if type.level > variable.level:
                type.level = variable.level
            return type if type is variable else None
        if isinstance(type, App):
            return self.adopt(variable, type.head) or self.adopt(variable, type.argument)
        if isinstance(type, Fun):
            return self.adopt(variable, type.parameter) or self.adopt(variable, type.result)
        if isinstance(type, Var):
            return type if type.level > variable.level else None
        for part in parts(type):
            obstacle = self.adopt(variable, part)
            if obstacle is not None:
                return obstacle
        return None

    def demand(self, traits: int, type: Type) -> bool:
        """Whether `type` has `traits`. An unsolved unifier is constrained to have them."""
        self.step()
        type = find(type)
        if isinstance(type, Alias):
            known = (traits, type.definition, *[find(argument) for argument in type.arguments])
            if known not in self.proven and not self.demand(traits, expand_far(type)):
                return False
            self.proven.add(known)
            return True
        if isinstance(type, Unifier):
            combined = type.traits | traits
            if combined & NUMERIC and combined & APPENDABLE:
                return False
            type.traits = combined
            return True
        if isinstance(type, Var):
            return type.traits & traits == traits
        if isinstance(type, Con):
            return type.traits & traits == traits or type is ERROR
        if not isinstance(type, App) or not self.demand(traits, type.head):
            return False
        # Only comparison looks inside a list or a tuple.
        return not traits & COMPARABLE or self.demand(COMPARABLE, type.argument)


def _is_partial(type: Type) -> bool:
    """A bare `List` says less in a message than the `List a` around it."""
    return kind_of(type) is not STAR and not isinstance(type, Row)


def _has_kind_of(variable: Unifier, type: Type) -> bool:
    return type is ERROR or same_kind(variable.kind, kind_of(type))


def _fields_beyond(row: Row, other: Row) -> dict[str, Type]:
    return {label: field for label, field in row.fields.items() if label not in other.fields}


def _may_grow(row: Row) -> bool:
    if row.tail is None:
        return False
    tail = unfold(row.tail)
    return isinstance(tail, Unifier) or tail is ERROR
