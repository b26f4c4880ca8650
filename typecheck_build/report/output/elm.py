"""The shape of `elm make --report=json`: nothing on success, else one line on stderr.

Its readers parse all of stderr, so no warning goes there.
"""

from __future__ import annotations

from itertools import groupby

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, MARKED, ORIGIN, PLAIN, Line, Style
from typecheck_build.report.summary import explanation_lines

_COLORS = {FAULT: "RED", ORIGIN: "CYAN", MARKED: "yellow"}


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    explanation = explanation_lines(outcome, style)
    if outcome.stale:
        from typecheck_build.report.failures import describe_stale

        return explanation, _failure(None, "stale-cache", describe_stale(outcome.stale))
    if not outcome.diagnostics and not style.stream:
        return explanation, ""
    modules = groupby(outcome.diagnostics, lambda each: (each.path, each.module))
    errors = [
        {"path": path, "name": name, "problems": [_problem(each, outcome.suffix) for each in found]}
        for (path, name), found in modules
    ]
    return explanation, _line({"type": "compile-errors", "errors": errors})


def render_failure(error: ProjectError) -> tuple[str, str]:
    from typecheck_build.report.failures import describe_failure

    return "", _failure(error.facts.get("path"), error.variant, describe_failure(error))


def _failure(path: str | None, name: str, text: str) -> str:
    return _line({"type": "error", "path": path, "title": _title(name), "message": [text]})


def _problem(diagnostic: Diagnostic, suffix: str) -> dict[str, object]:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import body

    message = word(diagnostic.problem, suffix)
    region = diagnostic.region
    return {
        "title": _title(diagnostic.problem.code),
        "region": {
            "start": {"line": region.line, "column": region.column},
            "end": {"line": region.end_line, "column": region.end_column},
        },
        "message": _chunks([[(PLAIN, printable(message.summary))], [], *body(diagnostic, message)]),
    }


def _chunks(lines: list[Line]) -> list[object]:
    """Strings, and an object for each coloured stretch."""
    pieces = [piece for line in lines for piece in [*line, (PLAIN, "\n")]][:-1]
    chunks: list[object] = []
    for color, run in groupby(pieces, lambda piece: _COLORS.get(piece[0])):
        text = "".join(part for _, part in run)
        styled = {"bold": False, "underline": False, "color": color, "string": text}
        chunks.append(text if color is None else styled)
    return chunks


def _title(name: str) -> str:
    return name.replace("-", " ").upper()


def _line(report: dict[str, object]) -> str:
    import json

    return json.dumps(report, separators=(",", ":")) + "\n"
