"""For people: each diagnostic with its source lines."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.style import Style
from typecheck_build.report.summary import explanation_lines, summary_lines, warning_lines


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    report = _blocks(outcome, style) if outcome.diagnostics else ""
    ending = explanation_lines(outcome, style) + summary_lines(outcome, style)
    return report + ending, warning_lines(outcome, style)


def _blocks(outcome: Outcome, style: Style) -> str:
    from typecheck_build.report.grouping import SHOWN, groups_of

    by_language: dict[str, list[Diagnostic]] = {}
    for each in [] if style.show_all else outcome.diagnostics:
        by_language.setdefault(outcome.suffix_at(each.path), []).append(each)
    groups = [group for suffix, found in by_language.items() for group in groups_of(found, suffix)]
    folded = {each for group in groups for each in group.members[SHOWN:]}
    endings = {group.members[SHOWN - 1]: style.lines(group.rest()) for group in groups}
    return "".join(
        _block(each, outcome.suffix_at(each.path), style) + endings.get(each, "")
        for each in outcome.diagnostics
        if each not in folded
    )


def _block(diagnostic: Diagnostic, suffix: str, style: Style) -> str:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import body, heading

    message = word(diagnostic.problem, suffix)
    return style.lines([*heading(diagnostic, message), *body(diagnostic, message), []])
