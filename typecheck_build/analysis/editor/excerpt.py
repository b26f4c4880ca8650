"""One item of a draft, cut down to what a question needs, as a module of its own.

A request inside one arm of a huge `case` then checks only that arm.
"""

from __future__ import annotations

from bisect import bisect_right

from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.fragments import fragment
from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker.problems import Edit, Span
from typecheck_build.checker.typed_tree import Node
from typecheck_build.languages.editing.sites import PROBE
from typecheck_build.languages.protocol import Item

# The errors that can be judged only with all the arms of a `case` present.
_COVERAGE = ("missing-patterns", "redundant-pattern")


class Excerpt:
    """The text of `region` without the `case` arms that miss `focus`, and with `probe` applied."""

    def __init__(
        self, draft: Draft, region: Span, focus: list[Span], probe: Edit | None = None
    ) -> None:
        assert draft.layout is not None
        edits = [Edit(arm, "") for arm in draft.layout.arms.apart_from(region, focus)]
        self.ignored = _COVERAGE if edits else ()
        self.kept: list[Span] = []  # in the draft
        self.starts: list[int] = []  # where each kept span starts in the excerpt
        self.text, done = "", region.start
        edits += [Edit(Span(region.end, region.end), "\n"), *([probe] if probe else [])]
        for edit in sorted(edits, key=lambda each: (each.span.start, each is not probe)):
            self.kept.append(Span(done, edit.span.start))
            self.starts.append(len(self.text))
            self.text += draft.text[done : edit.span.start] + edit.text
            done = edit.span.end
        self.module = fragment(draft.declarations.module, self.text, self.ignored)

    def item(self) -> Item | None:
        """None if the text is too damaged to be a definition."""
        return next((each for each in self.module.source.items() if each.start == 0), None)

    def tree(self) -> Node | None:
        """The item's typed tree, with positions in the excerpt."""
        item = self.item()
        return None if item is None else item_tree(self.module, item)

    def inward(self, offset: int) -> int:
        """Maps an offset in a kept span of the draft to the excerpt. `outward` is the inverse."""
        index = max(bisect_right(self.kept, offset, key=lambda span: span.start) - 1, 0)
        return self.starts[index] + offset - self.kept[index].start

    def outward(self, offset: int) -> int:
        index = max(bisect_right(self.starts, offset) - 1, 0)
        return min(self.kept[index].start + offset - self.starts[index], self.kept[index].end)

    def outward_span(self, span: Span) -> Span:
        """Maps a span to the draft. Its end never extends over the dropped arms that follow it."""
        start = self.outward(span.start)
        return Span(start, self.outward(span.end - 1) + 1 if span.end > span.start else start)


def excerpt_at(draft: Draft, caret: int, probe: Edit | None = None) -> Excerpt:
    """The excerpt of the item that contains the caret, or that typing there would extend."""
    assert draft.layout is not None
    top, item = draft.layout.top_at(caret)
    focus = Span(caret, caret) if probe is None else probe.span
    start, end = (top, top) if item is None else (item.start, item.end)
    return Excerpt(draft, Span(start, max(end, focus.end)), [focus], probe)


def path_to_probe(root: Node) -> list[Node]:
    """The nodes from the root down to the probe. Empty if the parser skipped the probe."""
    if root.text == PROBE and root.kind in ("name", "binder"):
        return [root]
    for child in root.children:
        if path := path_to_probe(child):
            return [root, *path]
    return []


def path_to(root: Node, offset: int) -> list[Node]:
    """From the root down to the innermost node that holds `offset`."""
    path = [root]
    while inner := [each for each in path[-1].children if each.start <= offset < each.end]:
        path.append(inner[0])
    return path
