"""One line per diagnostic, for `grep` and for an editor's list of errors."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, STRONG, Style
from typecheck_build.report.summary import explanation_lines, summary_lines, warning_lines


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    report = "".join(
        _line(each, outcome.suffix_at(each.path), style) for each in outcome.diagnostics
    )
    aside = warning_lines(outcome, style) + summary_lines(outcome, style)
    return report + explanation_lines(outcome, style), aside


def _line(diagnostic: Diagnostic, suffix: str, style: Style) -> str:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import location

    title = style.paint(FAULT, f"error[{printable(diagnostic.problem.code)}]")
    text = word(diagnostic.problem, suffix).line()
    return f"{style.paint(STRONG, location(diagnostic))}: {title} {text}\n"
