"""Errors as data. The `report` package turns them into messages."""

from __future__ import annotations

from typecheck_build.checker.types import Type
from typecheck_build.hints import final


class Span:
    """A stretch of text, in code points from the start of its item or its file."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


@final
class Edit:
    """Replaces `span` with `text`, followed by a copy of the source text at `copied`.

    The lines of `text` after the first are indented to the column of the position `align`.
    """

    def __init__(
        self, span: Span, text: str, *, copied: Span | None = None, align: int | None = None
    ) -> None:
        self.span = span
        self.text = text
        self.copied = copied
        self.align = align

    def written(self, source: str, offset: int, line_ending: str) -> str:
        """The new text, if positions count from `offset` in `source`."""
        first, *others = self.text.split("\n")
        if self.align is not None:
            position = offset + self.align
            margin = " " * (position - source.rfind("\n", 0, position) - 1)
            others = [margin + line if line else line for line in others]
        text = line_ending.join([first, *others])
        if self.copied is not None:
            text += source[offset + self.copied.start : offset + self.copied.end]
        return text


@final
class Fix:
    """Edits that remove an error when applied together. They do not overlap.

    `action` picks the title in `report/wording/fixes.py`, and `subject` fills its blank. An action
    that is not listed there is the title itself. `imports` are lines to add to the file's imports:
    an item's result is reused wherever the item moves, so it cannot hold their position. With a
    `path`, the positions of the edits count from the start of that file.
    """

    def __init__(
        self,
        action: str,
        subject: str,
        edits: list[Edit],
        imports: list[str] | None = None,
        path: str = "",
    ) -> None:
        self.action = action
        self.subject = subject
        self.edits = edits
        self.imports: list[str] = imports or []
        self.path = path


@final
class Advice:
    """A mistake that is known to explain a problem. `kind` picks its words in `report`."""

    def __init__(
        self,
        kind: str,
        facts: dict[str, str] | None = None,
        *,
        names: list[str] | None = None,
        types: list[Type] | None = None,
    ) -> None:
        self.kind = kind
        self.facts: dict[str, str] = facts or {}
        self.names: list[str] = names or []
        self.types: list[Type] = types or []


@final
class Problem:
    """An error, as data. `code` is its public class, and `variant` picks its message.

    `span` is the node at fault. `origin` is a second place that explains it. `facts`, `names` and
    `types` are what the message mentions. `fixes` are alternatives, the best first.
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
        fixes: list[Fix] | None = None,
    ) -> None:
        self.code = code
        self.variant = variant
        self.span = span
        self.facts: dict[str, str] = facts or {}
        self.names: list[str] = names or []
        self.types: list[Type] = types or []
        self.origin = origin
        self.fixes: list[Fix] = fixes or []
        self.advice: Advice | None = None
        # Later failures that are not reported, as they may only follow from this. Never stored.
        self.silenced: list[Problem] = []
        # How the module at fault writes each type that needs a qualifier, by "package module Name".
        self.spellings: dict[str, str] = {}


class RefusalError(Exception):
    """Aborts the check of one item or declaration, for a syntax error or an exceeded limit."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.code)
        self.problem = problem


def duplicate(variant: str, name: str, second: Span, first: Span) -> Problem:
    return Problem("duplicate-name", variant, second, {"name": name}, origin=first)


def replacement(span: Span, text: str) -> Fix:
    return Fix("replace", text, [Edit(span, text)])


def insertion(position: int, text: str) -> Edit:
    return Edit(Span(position, position), text)


def too_complex(variant: str, span: Span, limit: int) -> Problem:
    return Problem("too-complex", variant, span, {"limit": f"{limit:,}"})
