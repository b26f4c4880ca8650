"""Workflow commands, which GitHub Actions shows as annotations on the changed lines."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.output.checkout import path_in_checkout
from typecheck_build.report.printable import printable
from typecheck_build.report.style import Style
from typecheck_build.report.summary import describe_member, failure_lines, side_lines

_IN_TEXT = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_TEXT | str.maketrans({":": "%3A", ",": "%2C"})


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    commands = [_annotation(diagnostic, outcome) for diagnostic in outcome.diagnostics]
    failures = [_command({"title": "tcb"}, describe_member(m)) for m in outcome.failed_members()]
    return "".join(failures + commands), side_lines(outcome, style)


def render_failure(error: ProjectError) -> tuple[str, str]:
    from typecheck_build.report.failures import describe_failure

    return _command({"title": "tcb"}, describe_failure(error)), failure_lines(error, Style())


def _annotation(diagnostic: Diagnostic, outcome: Outcome) -> str:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import location

    region = diagnostic.region
    properties: dict[str, object] = {
        "title": f"tcb ({diagnostic.problem.code})",
        "file": path_in_checkout(outcome.root, diagnostic.path),
        "line": region.line,
        "endLine": region.end_line,
    }
    if region.line == region.end_line:  # GitHub takes no columns over several lines
        properties |= {"col": region.column, "endColumn": region.end_column}
    # The log shows the text alone, so it repeats the place.
    text = word(diagnostic.problem, outcome.suffix_at(diagnostic.path)).text()
    return _command(properties, f"{location(diagnostic)}: {text}")


def _command(properties: dict[str, object], text: str) -> str:
    pairs = [f"{key}={str(value).translate(_IN_PROPERTY)}" for key, value in properties.items()]
    return printable(f"::error {','.join(pairs)}::{text.translate(_IN_TEXT)}") + "\n"
