"""Reading an extensible record, whose fields may be spread along a chain of tails."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.types import PRODUCT, App, Row, Type


def flatten(row: Row) -> Row:
    """An equal row whose tail is no row. Where a label repeats, the outer field wins."""
    flat = row.flat or row
    tail = flat.tail
    if tail is None or not isinstance(unfold(tail), Row):
        return flat
    fields = flat.fields.copy()
    while tail is not None:
        inner = unfold(tail)
        if not isinstance(inner, Row):
            break
        for label, field in inner.fields.items():
            if label not in fields:
                fields[label] = field
        tail = inner.tail
    flat = row.flat = Row(fields, tail)
    return flat


def known_row(record: Type) -> Row | None:
    """The row of a type that is already known to be a record, in either language."""
    row = unfold(record)
    if isinstance(row, App) and row.head is PRODUCT:
        row = unfold(row.argument)
    return row if isinstance(row, Row) else None


def known_field(record: Type, label: str) -> Type | None:
    """The type of a field, if `record` is already known to have it."""
    row = known_row(record)
    if row is None:
        return None
    return row.fields.get(label) or flatten(row).fields.get(label)
