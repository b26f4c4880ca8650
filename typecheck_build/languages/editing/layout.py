"""The spans of a text's definitions. An edit inside a body shifts them without a rescan."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.arms import Arms
from typecheck_build.languages.editing.sites import Site, site_at
from typecheck_build.languages.editing.trivia import find_all

_FIRST_COLUMN: Final = re.compile(r"^(?!--|\{-)\S", re.MULTILINE)
# What may start a declaration, hide one, or end a line in a way that decoding would change.
_STRUCTURE: Final = re.compile(r'\n[^ \r\n]|\n *(?:type|import) |\{-|-\}|"""|glsl\||\|\]|\r(?!\n)')


@final
class Placed:
    """The span of an item. `head` is the start of its definition, and `body` follows its `=`."""

    def __init__(self, start: int, end: int, name: str, head: int, body: int) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.head = head
        self.body = body

    def span(self) -> Span:
        return Span(self.start, self.end)

    def is_annotated(self) -> bool:
        return self.head > self.start

    def moved(self, by: int) -> Placed:
        return Placed(self.start + by, self.end + by, self.name, self.head + by, self.body + by)


@final
class Layout:
    """The items, comments and `case` arms of a text. Positions count from the start of the file."""

    def __init__(self, items: list[Placed], arms: Arms) -> None:
        self.text = arms.text
        self.trivia = arms.trivia
        self.items = items
        self.arms = arms

    def edited(self, text: str, old: Span, new: Span) -> Layout | None:
        """The layout of `text`, in which `new` replaces `old`. None if a declaration may differ.

        An edit is safe if it changes only plain lines in the body of an annotated item, other than
        its last line.
        """
        holders = [each for each in self.items if each.body <= old.start and old.end < each.end]
        if not holders or not holders[0].is_annotated():
            return None
        item, growth = holders[0], new.end - old.end
        if self.text.find("\n", old.end, item.end) < 0:
            return None  # a comment on its last line would move its end
        if _has_structure(self.text, old, item.body) or _has_structure(text, new, item.body):
            return None
        items = [each if each.start < item.start else each.moved(growth) for each in self.items]
        grown = Placed(item.start, item.end + growth, item.name, item.head, item.body)
        items[self.items.index(item)] = grown
        trivia = self.trivia.edited(text, old.start, growth)
        return Layout(items, self.arms.edited(trivia, old, growth))

    def without_bodies(self) -> list[str]:
        """The text around the bodies of annotated items, and so all that gives a name its type."""
        pieces, done = [], 0
        for item in self.items:
            if item.is_annotated():
                pieces.append(self.text[done : item.body].lstrip())
                done = item.end
        return [*pieces, self.text[done:].lstrip()]

    def site_at(self, caret: int) -> Site | None:
        """The completion site at the caret. None where no existing name could be written."""
        top, item = self.top_at(caret)
        return site_at(self.trivia, caret, top, item is not None and top == item.head)

    def top_at(self, caret: int) -> tuple[int, Placed | None]:
        """The start of the signature, definition or declaration that the caret is in or under."""
        above = [item for item in self.items if item.start <= caret]
        item = above[-1] if above else None
        top = 0 if item is None else item.head if item.head <= caret else item.start
        for line in _FIRST_COLUMN.finditer(self.text, 0 if item is None else item.end, caret):
            if self.trivia.block_at(line.start()) is None:
                top, item = line.start(), None
        return top, item

    def mentions(self, word: str, within: Span) -> list[Span]:
        """Where a word is spelled, which may be in a comment or a literal."""
        text, found = self.text, []
        for start in find_all(text, word, within.start, within.end):
            end = start + len(word)
            if not (text[start - 1 : start].isalnum() or text[end : end + 1].isalnum()):
                found.append(Span(start, end))
        return found


def _has_structure(text: str, span: Span, body: int) -> bool:
    """Whether the lines of `span` match `_STRUCTURE`, ignoring any text before `body`."""
    start = max(text.rfind("\n", 0, span.start), body)
    return _STRUCTURE.search(text, start, text.find("\n", span.end) + 1) is not None
