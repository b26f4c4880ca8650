"""Finding the arms of a large `case` by their indentation, without parsing them."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from typecheck_build.checker.problems import Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.trivia import Trivia

_FIRST_ARM: Final = re.compile(r" of[ \r]*\n(?:[ \r]*(?:--[^\n]*)?\n)*( +)(?=\S)")
_LARGE: Final = 6_000  # characters. A smaller `case` is checked in about a millisecond.


@final
class Arms:
    """Finds and memoises the arm boundaries of a text. `mark` starts each arm, and may be ""."""

    def __init__(self, trivia: Trivia, mark: str) -> None:
        self.trivia = trivia
        self.text = trivia.text
        self.mark = mark
        self.known: dict[tuple[int, int, int], list[int]] = {}  # the results of `edges`

    def edited(self, trivia: Trivia, old: Span, growth: int) -> Arms:
        """The arms after an edit. In each enclosing `case`, only the edited arms are rescanned."""
        arms = Arms(trivia, self.mark)
        line_end = self.text.rfind("\n", 0, old.start)
        for (start, margin, limit), edges in self.known.items():
            first, last = bisect_left(edges, line_end) - 1, bisect_right(edges, old.end)
            if first >= 0 and last < len(edges):
                middle = arms.find_edges(edges[first] + 1, margin, edges[last] + growth)
                if middle[-1] == edges[last] + growth:
                    later = [edge + growth for edge in edges[last + 1 :]]
                    arms.known[start, margin, limit + growth] = edges[:first] + middle + later
        return arms

    def apart_from(self, region: Span, focus: list[Span]) -> list[Span]:
        """The arms in `region` that touch nothing in `focus`, in order.

        Without them the text still parses, and no variable in `focus` loses its binder.
        """
        dropped: list[Span] = []
        position = region.start
        while region.end - position > _LARGE:
            first = _FIRST_ARM.search(self.text, position, region.end)
            if first is None:
                break
            position = first.end()
            if not self.trivia.hides(first.start() + 1):
                edges = self.edges(first.start(1), len(first[1]), region.end)
                if edges[-1] - edges[0] > _LARGE and len(edges) > 1:
                    self.drop(edges, focus, dropped)
                position = max(position, edges[-1])
        return dropped

    def edges(self, start: int, margin: int, limit: int) -> list[int]:
        """The line end before each arm, and that after the last."""
        if (start, margin, limit) not in self.known:
            self.known[start, margin, limit] = self.find_edges(start, margin, limit)
        return self.known[start, margin, limit]

    def find_edges(self, start: int, margin: int, limit: int) -> list[int]:
        edges: list[int] = []
        outdented = re.compile(rf"\n(?! {{{margin + 1}}}) *+(?!--|\{{-)(?=\S)")
        blocks = [each for each in self.trivia.blocks() if start < each.start < limit]
        for block in [*blocks, Span(limit, limit)]:
            for line in outdented.finditer(self.text, start - 1, min(block.start + 2, limit)):
                edges.append(line.start())
                if len(line[0]) <= margin or not self.text.startswith(self.mark, line.end()):
                    return edges
            start = block.end
        return [*edges, limit]

    def drop(self, edges: list[int], focus: list[Span], dropped: list[Span]) -> None:
        # The first arm may give the others their type, and the last may close a bracket.
        kept = {0, len(edges) - 2}
        for span in focus:
            first, last = bisect_left(edges, span.start) - 1, bisect_right(edges, span.end) - 1
            kept.update(range(max(first, 0), min(last + 1, len(edges) - 1)))
        done = edges[0]
        for index in sorted(kept):
            if done < edges[index]:
                dropped.append(Span(done, edges[index]))
            done = edges[index + 1]
            dropped += self.apart_from(Span(edges[index], done), focus)
