"""Kinds: `*` for types, `Row` for rows, and arrows for type constructors."""

from __future__ import annotations

from typecheck_build.hints import Final, final


class Kind:
    """The type of a type: `STAR`, `ROW` or an `ArrowKind`."""


@final
class BaseKind(Kind):
    def __init__(self, name: str) -> None:
        self.name = name


@final
class ArrowKind(Kind):
    def __init__(self, parameter: Kind, result: Kind) -> None:
        self.parameter = parameter
        self.result = result


STAR: Final = BaseKind("*")
ROW: Final = BaseKind("Row")


def constructor_kind(arity: int) -> Kind:
    """`* -> ... -> *`, with `arity` parameters."""
    kind: Kind = STAR
    for _ in range(arity):
        kind = ArrowKind(STAR, kind)
    return kind


def same_kind(left: Kind, right: Kind) -> bool:
    if isinstance(left, ArrowKind) and isinstance(right, ArrowKind):
        return same_kind(left.parameter, right.parameter) and same_kind(left.result, right.result)
    return left is right


def show_kind(kind: Kind) -> str:
    if isinstance(kind, ArrowKind):
        parameter = show_kind(kind.parameter)
        if isinstance(kind.parameter, ArrowKind):
            parameter = f"({parameter})"
        return f"{parameter} -> {show_kind(kind.result)}"
    assert isinstance(kind, BaseKind)
    return kind.name
