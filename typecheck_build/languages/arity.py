"""Comparing an annotation with the parameters of its definition."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.types import ERROR, Fun, Type


def takes_fewer(type: Type, count: int) -> bool:
    """Whether a value of `type` is certain to take fewer than `count` arguments."""
    for _ in range(count):
        shape = type if isinstance(type, Fun) else unfold(type)
        if not isinstance(shape, Fun):
            return shape is not ERROR
        type = shape.result
    return False
