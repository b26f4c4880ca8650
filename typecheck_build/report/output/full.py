"""For people: each diagnostic with its source lines."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.style import Style
from typecheck_build.report.summary import explanation_lines, verdict_line, warning_lines


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    report = "".join(_block(each, outcome.suffix, style) for each in outcome.diagnostics)
    ending = explanation_lines(outcome, style) + verdict_line(outcome, style)
    return report + ending, warning_lines(outcome, style)


def _block(diagnostic: Diagnostic, suffix: str, style: Style) -> str:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import body, heading

    message = word(diagnostic.problem, suffix)
    return style.lines([*heading(diagnostic, message), *body(diagnostic, message), []])
