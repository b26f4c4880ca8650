"""Patterns. Checking writes each one's type into it."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import Constructor
from typecheck_build.checker.types import ERROR, Scheme, Type


class Pattern(Span):
    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end
        self.type: Type = ERROR


@final
class Wildcard(Pattern):
    pass


@final
class Binder(Pattern):
    """A variable. It has a scheme once it is polymorphic."""

    def __init__(self, start: int, end: int, name: str) -> None:
        super().__init__(start, end)
        self.name = name
        self.scheme: Scheme | None = None


@final
class LiteralPattern(Pattern):
    """`value` is the same for every spelling of one literal."""

    def __init__(self, start: int, end: int, value: str, literal_type: Type) -> None:
        super().__init__(start, end)
        self.value = value
        self.literal_type = literal_type


@final
class ConstructorPattern(Pattern):
    def __init__(self, start: int, end: int, name: str, arguments: list[Pattern]) -> None:
        super().__init__(start, end)
        self.name = name
        self.arguments = arguments
        self.constructor: Constructor | None = None


@final
class TuplePattern(Pattern):
    def __init__(self, start: int, end: int, parts: list[Pattern]) -> None:
        super().__init__(start, end)
        self.parts = parts


@final
class ListPattern(Pattern):
    """`[a, b]`, or with `rest`, `a :: b :: rest`."""

    def __init__(self, start: int, end: int, heads: list[Pattern], rest: Pattern | None) -> None:
        super().__init__(start, end)
        self.heads = heads
        self.rest = rest


@final
class RecordPattern(Pattern):
    """Binds some fields of an extensible record under their own names."""

    def __init__(self, start: int, end: int, fields: list[Binder]) -> None:
        super().__init__(start, end)
        self.fields = fields


@final
class VariantPattern(Pattern):
    def __init__(self, start: int, end: int, label: str, payload: Pattern) -> None:
        super().__init__(start, end)
        self.label = label
        self.payload = payload


@final
class AsPattern(Pattern):
    def __init__(self, start: int, end: int, pattern: Pattern, binder: Binder) -> None:
        super().__init__(start, end)
        self.pattern = pattern
        self.binder = binder


def subpatterns(pattern: Pattern) -> list[Pattern]:
    if isinstance(pattern, ConstructorPattern):
        return pattern.arguments
    if isinstance(pattern, TuplePattern):
        return pattern.parts
    if isinstance(pattern, ListPattern):
        return pattern.heads if pattern.rest is None else [*pattern.heads, pattern.rest]
    if isinstance(pattern, RecordPattern):
        return list(pattern.fields)
    if isinstance(pattern, VariantPattern):
        return [pattern.payload]
    if isinstance(pattern, AsPattern):
        return [pattern.pattern, pattern.binder]
    return []
