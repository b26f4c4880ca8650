"""The inferred types of the bindings that have no annotation, for inlay hints."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.excerpt import Excerpt
from typecheck_build.checker import terms
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import VALUE, Value
from typecheck_build.checker.types import Scheme, holds_error


class Binding(NamedTuple):
    end: int  # the offset at which its name ends
    scheme: Scheme


def unannotated_bindings(draft: Draft, shown: Span) -> list[Binding]:
    """The unannotated top-level and `let` bindings within `shown`, in source order."""
    layout, scope, found = draft.layout, draft.declarations.module.scope(), []
    if layout is None:
        return []
    for item in layout.items:
        visible = Span(max(item.start, shown.start), min(item.end, shown.end))
        if visible.start > visible.end:
            continue
        symbol = None if item.is_annotated() else scope.lookup(VALUE, item.name)
        if isinstance(symbol, Value):
            found.append(Binding(item.start + len(item.name), symbol.scheme))
        # A `let` that begins above the visible part lies in the arm that holds its first line.
        if lets := layout.mentions("let", Span(item.start, visible.end)):
            focus = [Span(visible.start, visible.start)]
            focus += [each for each in lets if each.end >= visible.start]
            found += _of_lets(Excerpt(draft, item.span(), focus))
    found = [each for each in found if shown.start <= each.end <= shown.end]
    return sorted((each for each in found if not holds_error([each.scheme.type])), key=_end)


def _end(binding: Binding) -> int:
    return binding.end


def _of_lets(excerpt: Excerpt) -> list[Binding]:
    root, found = excerpt.tree(), []
    for node in [] if root is None else root.walk():
        if isinstance(node.source, terms.Let):
            for definition, child in zip(node.source.definitions, node.children, strict=False):
                binders = [] if definition.annotation else child.children[0].walk()
                for each in (binder for binder in binders if binder.kind == "binder"):
                    scheme = each.scheme or Scheme([], each.type)
                    found.append(Binding(excerpt.outward_span(each).end, scheme))
    return found
