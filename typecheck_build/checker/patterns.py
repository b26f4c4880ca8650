"""Patterns. Checking writes each one's type into it."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import Constructor, Family
from typecheck_build.checker.types import ERROR, App, Fun, Scheme, Type, variables_in
from typecheck_build.hints import final


class Pattern(Span):
    """The base class of patterns. `type` is `ERROR` until the pattern is checked."""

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
class Alternatives:
    """What the variant patterns at one position of a `case` match together.

    An open sum may have more labels, since some arm has a catch-all there.
    """

    def __init__(self, labels: list[str], is_open: bool) -> None:
        self.payloads: dict[str, Type] = dict.fromkeys(labels, ERROR)
        self.is_open = is_open
        self.row: Type | None = None  # of the whole sum, once the first pattern is checked
        self.family: Family | None = None  # coverage fills this in


@final
class VariantPattern(Pattern):
    def __init__(self, start: int, end: int, label: str, payload: Pattern) -> None:
        super().__init__(start, end)
        self.label = label
        self.payload = payload
        self.alternatives = Alternatives([label], False)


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


def hidden_variables(constructor: Scheme) -> list[str]:
    """The existential variables of a constructor: in its fields, but not in its result.

    Matching on such a constructor would be unsound, since the pattern could pick any type for them.
    """
    result = constructor.type
    while isinstance(result, Fun):
        result = result.result
    # A declared type is applied to its variables in order, which needs no walk to see.
    head, count = result, len(constructor.variables)
    while count and isinstance(head, App) and head.argument is constructor.variables[count - 1]:
        head, count = head.head, count - 1
    if not count:
        return []
    hidden = set(variables_in([constructor.type])).difference(variables_in([result]))
    return [variable.name for variable in constructor.variables if variable in hidden]
