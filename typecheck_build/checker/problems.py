"""Errors as data. `report` holds the words."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.types import Type


class Span:
    """A stretch of text, in code points from the start of its item or its file."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


@final
class Problem:
    """`code` is the public class of an error, and `variant` picks its message.

    `span` is the node at fault. `origin` is a second place that explains it. `facts`, `names` and
    `types` are what the message mentions.
    """

    def __init__(
        self,
        code: str,
        variant: str,
        span: Span,
        facts: dict[str, str] | None = None,
        *,
        names: list[str] | None = None,
        types: list[Type] | None = None,
        origin: Span | None = None,
    ) -> None:
        self.code = code
        self.variant = variant
        self.span = span
        self.facts: dict[str, str] = facts or {}
        self.names: list[str] = names or []
        self.types: list[Type] = types or []
        self.origin = origin


class RefusalError(Exception):
    """Gives up on one item or declaration: its syntax is wrong, or it passes a limit."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.code)
        self.problem = problem


def duplicate(variant: str, name: str, second: Span, first: Span) -> Problem:
    return Problem("duplicate-name", variant, second, {"name": name}, origin=first)


def too_complex(variant: str, span: Span, limit: int) -> Problem:
    return Problem("too-complex", variant, span, {"limit": f"{limit:,}"})
