"""Finding where two types differ, for a message to mark."""

from __future__ import annotations

from typecheck_build.checker.instantiate import expand, unfold
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import (
    APPENDABLE,
    ARROW,
    COMPARABLE,
    ERROR,
    NUMERIC,
    PRODUCT,
    SUM,
    Alias,
    AliasDefinition,
    App,
    Con,
    Fun,
    Row,
    Type,
    Var,
    applied,
    spine,
)
from typecheck_build.engine.cache.type_encoding import ELIDED
from typecheck_build.report.types.names import is_unknown
from typecheck_build.report.types.text import LABEL_MARK, MARK

# Past these limits the rest counts as equal, since shared types can be exponentially large as
# trees.
_MOST_STEPS = 20_000
_MOST_DEPTH = 50
_MOST_OPENED = 4

_Pair = tuple[Type, Type]


class Difference:
    """The two types with marks on the parts that differ.

    Aliases stay folded. `opened` pairs each alias that hides a difference with its marked body.
    """

    def __init__(self, expected: Type, found: Type) -> None:
        self._steps = 0
        self._opened: list[_Pair] = []
        pair = self._compare(expected, found, 0)
        self.exists = pair is not None
        self.expected, self.found = pair or (expected, found)
        self.opened = self._opened[::-1][:_MOST_OPENED]

    def _compare(self, left: Type, right: Type, depth: int) -> _Pair | None:
        """Marked copies of both types, or None if they could be equal."""
        self._steps += 1
        if left is right or self._steps > _MOST_STEPS or depth > _MOST_DEPTH:
            return None
        if left in (ERROR, ELIDED) or right in (ERROR, ELIDED):
            return None
        if is_unknown(left) or is_unknown(right):
            return None if _admits(left, right) or _admits(right, left) else _marked(left, right)
        if isinstance(left, Alias) or isinstance(right, Alias):
            return self._aliases(left, right, depth)
        if isinstance(left, Row) and isinstance(right, Row):
            return self._rows(flatten(left), flatten(right), depth)
        left_head, left_arguments = _application(left)
        right_head, right_arguments = _application(right)
        if len(left_arguments) != len(right_arguments) or not _may_agree(left_head, right_head):
            return _marked(left, right)
        if left_head in (PRODUCT, SUM) and left_arguments:
            # A row is printed inside its brackets, where an alias's name would not be valid syntax.
            rows = self._compare(unfold(left_arguments[0]), unfold(right_arguments[0]), depth + 1)
            if rows is not None and _is_marked(rows[0]):
                return _marked(left, right)
            return rows and (App(left_head, rows[0]), App(right_head, rows[1]))
        lists = self._arguments(left_arguments, right_arguments, depth)
        return lists and (applied(left_head, lists[0]), applied(right_head, lists[1]))

    def _arguments(
        self, left: list[Type], right: list[Type], depth: int
    ) -> tuple[list[Type], list[Type]] | None:
        given = list(zip(left, right, strict=True))
        pairs = [self._compare(one, other, depth + 1) or (one, other) for one, other in given]
        if pairs == given:
            return None
        return [one for one, _ in pairs], [other for _, other in pairs]

    def _aliases(self, left: Type, right: Type, depth: int) -> _Pair | None:
        if (
            isinstance(left, Alias)
            and isinstance(right, Alias)
            and left.definition.fingerprint == right.definition.fingerprint
        ):
            lists = self._arguments(left.arguments, right.arguments, depth)
            return lists and (Alias(left.definition, lists[0]), Alias(right.definition, lists[1]))
        pair = self._compare(_expanded(left), _expanded(right), depth + 1)
        if pair is None:
            return None
        marked_right = self._fold(right, pair[1])
        return self._fold(left, pair[0]), marked_right

    def _fold(self, type: Type, meaning: Type) -> Type:
        if not isinstance(type, Alias):
            return meaning
        head = spine(unfold(type))[0]
        is_namesake = isinstance(head, Con) and head.name == type.definition.name
        # Such as `Html`, whose users never meet the `VirtualDom.Node` behind it.
        is_facade = isinstance(head, Con) and _are_two_libraries(head, type.definition)
        is_plain = is_namesake or is_facade or row_of(type) is not None
        tells_nothing = _is_marked(meaning) and is_plain
        is_listed = any(
            isinstance(alias, Alias) and alias.definition is type.definition
            for alias, _ in self._opened
        )
        if not tells_nothing and not is_listed:
            self._opened.append((type, meaning))
        return App(MARK, type)

    def _rows(self, left: Row, right: Row, depth: int) -> _Pair | None:
        left_fields, right_fields = _mark_surplus(left, right), _mark_surplus(right, left)
        for label, field in left.fields.items():
            if label in right.fields:
                pair = self._compare(field, right.fields[label], depth + 1)
                if pair is not None:
                    left_fields[label], right_fields[label] = pair
        tails = left.tail, right.tail
        if left.tail is not right.tail and not may_grow(left) and not may_grow(right):
            tails = left.tail and App(MARK, left.tail), right.tail and App(MARK, right.tail)
        elif left_fields == left.fields and right_fields == right.fields:
            return None
        return Row(left_fields, tails[0]), Row(right_fields, tails[1])


def row_of(type: Type) -> Row | None:
    """The fields of a record or a variant type, in either language."""
    shape = unfold(type)
    if isinstance(shape, App) and shape.head in (PRODUCT, SUM):
        shape = unfold(shape.argument)
    return flatten(shape) if isinstance(shape, Row) else None


def may_grow(row: Row) -> bool:
    tail = row.tail and unfold(row.tail)
    return tail is not None and (is_unknown(tail) or tail in (ERROR, ELIDED))


def surplus_labels(row: Row, other: Row) -> list[str]:
    """The labels of `row` that `other` lacks, and cannot gain through an open tail."""
    shares_rest = other.tail is row.tail and isinstance(row.tail, Var)
    if may_grow(other) and not shares_rest:
        return []
    return sorted(row.fields.keys() - other.fields.keys())


def lacking_traits(traits: int, type: Type) -> Type | None:
    """The part of `type` that keeps it from having `traits`."""
    pending = [(traits, type)]
    for _ in range(_MOST_STEPS):
        if not pending:
            break
        wanted, part = pending.pop()
        head, arguments = spine(unfold(part))
        if isinstance(head, Var) and is_unknown(head):
            combined = wanted | head.traits
            if combined & NUMERIC and combined & APPENDABLE:
                return part
        elif head not in (ERROR, ELIDED):
            if not isinstance(head, (Con, Var)) or head.traits & wanted != wanted:
                return part
            if wanted & COMPARABLE:
                pending += [(COMPARABLE, argument) for argument in arguments]
    return None


def _are_two_libraries(head: Con, alias: AliasDefinition) -> bool:
    return alias.package != "" and head.package not in ("", "elm/core", alias.package)


def _admits(unknown: Type, type: Type) -> bool:
    if not isinstance(unknown, Var) or not is_unknown(unknown):
        return False
    return not unknown.traits or lacking_traits(unknown.traits, type) is None


def _application(type: Type) -> tuple[Type, list[Type]]:
    return (ARROW, [type.parameter, type.result]) if isinstance(type, Fun) else spine(type)


def _may_agree(left: Type, right: Type) -> bool:
    if isinstance(left, Con) and isinstance(right, Con):
        return left.key == right.key
    return left is right or is_unknown(left) or is_unknown(right)


def _expanded(type: Type) -> Type:
    return expand(type) if isinstance(type, Alias) else type


def _marked(left: Type, right: Type) -> _Pair:
    return App(MARK, left), App(MARK, right)


def _is_marked(type: Type) -> bool:
    return isinstance(type, App) and type.head is MARK


def _mark_surplus(row: Row, other: Row) -> dict[str, Type]:
    marked = {label: App(LABEL_MARK, row.fields[label]) for label in surplus_labels(row, other)}
    return {**row.fields, **marked}
