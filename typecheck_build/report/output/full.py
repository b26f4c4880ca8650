"""For people: each diagnostic with its source lines."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.style import Style
from typecheck_build.report.summary import explanation_lines, verdict_line, warning_lines


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    report = _blocks(outcome, style) if outcome.diagnostics else ""
    ending = explanation_lines(outcome, style) + verdict_line(outcome, style)
    return report + ending, warning_lines(outcome, style)


def _blocks(outcome: Outcome, style: Style) -> str:
    from typecheck_build.report.grouping import SHOWN, groups_of

    groups = [] if style.show_all else groups_of(outcome.diagnostics, outcome.suffix)
    folded = {each for group in groups for each in group.members[SHOWN:]}
    endings = {group.members[SHOWN - 1]: style.lines(group.rest()) for group in groups}
    return "".join(
        _block(each, outcome.suffix, style) + endings.get(each, "")
        for each in outcome.diagnostics
        if each not in folded
    )


def _block(diagnostic: Diagnostic, suffix: str, style: Style) -> str:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import body, heading

    message = word(diagnostic.problem, suffix)
    return style.lines([*heading(diagnostic, message), *body(diagnostic, message), []])
