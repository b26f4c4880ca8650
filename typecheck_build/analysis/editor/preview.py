"""The errors of the items that an edit touched, ahead of the check that confirms them.

Nothing here is stored or reused. What an edit does to the rest of the module is left to the check.
"""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.excerpt import Excerpt
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.type_encoding import decode_problem, encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place
from typecheck_build.engine.incremental.module_query import ModuleCheck

_LARGEST_EDIT = 20_000  # characters; a larger edit is no keystroke, and waits for the check


class Preview(NamedTuple):
    """The errors that were found in the excerpts of an edit."""

    diagnostics: list[Diagnostic]
    excerpts: list[Excerpt]

    def replaces(self, code: str, offset: int) -> bool:
        """Whether this preview supersedes an earlier error with this code at this offset."""
        return any(
            span.start <= offset <= span.end
            for excerpt in self.excerpts
            if code not in excerpt.ignored
            for span in excerpt.kept
        )


def preview(draft: Draft, edited: Span) -> Preview | None:
    """Checks the edited item, and its users in the file if its type may have changed.

    Returns None unless the edit lies within one item.
    """
    layout = draft.layout
    if layout is None or edited.end - edited.start > _LARGEST_EDIT:
        return None
    item = layout.top_at(edited.start)[1]
    if item is None or draft.text[item.end : edited.end].strip():
        return None
    is_in_body = item.is_annotated() and edited.start >= item.body
    excerpts = []
    for each in [item] if is_in_body else layout.items:
        focus = [edited] if each is item else []
        focus += [] if is_in_body else layout.mentions(item.name, each.span())
        if focus:
            excerpts.append(Excerpt(draft, each.span(), focus))
    problems = [problem for excerpt in excerpts for problem in _problems(excerpt)]
    if not problems:
        return Preview([], excerpts)
    imports_at = draft.declarations.module.source.outline().imports_at()
    index, file = LineIndex(draft.text, imports_at), draft.file
    placed = [place(encode_problem(each), 0, index, file.path, file.name, "") for each in problems]
    return Preview(placed, excerpts)


def _problems(excerpt: Excerpt) -> list[Problem]:
    """The excerpt's problems, with their positions mapped to the draft."""
    item = excerpt.item()
    encoded = [] if item is None else ModuleCheck(excerpt.module, None).check(item).problems
    problems = [decode_problem(each) for each in encoded]
    for problem in problems:
        problem.span = excerpt.outward_span(problem.span)
        problem.origin = problem.origin and excerpt.outward_span(problem.origin)
        for edit in (edit for fix in problem.fixes for edit in fix.edits):
            edit.span = excerpt.outward_span(edit.span)
            edit.copied = edit.copied and excerpt.outward_span(edit.copied)
            edit.align = edit.align and excerpt.outward(edit.align)
    return problems
