"""The shape of `elm make --report=json`: nothing on success, else one line on stderr.

Its readers parse all of stderr, so no warning goes there.
"""

from __future__ import annotations

import os
from itertools import groupby

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Member, Outcome
from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import PROJECT_FILES
from typecheck_build.project.layout import absolute_path
from typecheck_build.project.settings import ELM_FILE
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, MARKED, ORIGIN, PLAIN, Line, Style
from typecheck_build.report.summary import describe_member, explanation_lines

if TYPE_CHECKING:
    from typecheck_build.report.message import Message

_COLORS = {FAULT: "RED", ORIGIN: "CYAN", MARKED: "yellow"}


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    explanation = explanation_lines(outcome, style)
    if outcome.stale:
        from typecheck_build.report.failures import describe_stale

        return explanation, _failure(None, "STALE CACHE", describe_stale(outcome.stale))
    failures = [_failed_project(member, outcome.root) for member in outcome.failed_members()]
    if not outcome.diagnostics and not failures and not style.stream:
        return explanation, ""
    modules = groupby(outcome.diagnostics, lambda each: (each.path, each.module))
    errors = [
        {
            "path": absolute_path(outcome.root, path),  # elm-watch drops a relative one
            "name": name,
            "problems": [_problem(each, outcome.suffix_at(path)) for each in found],
        }
        for (path, name), found in modules
    ]
    return explanation, _line({"type": "compile-errors", "errors": [*failures, *errors]})


def render_failure(error: ProjectError) -> tuple[str, str]:
    from typecheck_build.report.failures import describe_failure
    from typecheck_build.report.wording.elm_titles import failure_title

    path = ELM_FILE if os.path.basename(error.facts.get("path", "")) == ELM_FILE else None
    return "", _failure(path, failure_title(error), describe_failure(error))


def _failure(path: str | None, title: str, text: str) -> str:
    return _line({"type": "error", "path": path, "title": title, "message": [text]})


def _failed_project(member: Member, root: str) -> dict[str, object]:
    """A failed project as an error in its `elm.json`, since a report can have only one `type`."""
    from typecheck_build.report.wording.elm_titles import failure_title

    assert member.failure is not None
    start = {"line": 1, "column": 1}
    problem = {
        "title": failure_title(member.failure),
        "region": {"start": start, "end": start},
        "message": [describe_member(member)],
    }
    folder = absolute_path(root, member.path)
    paths = [os.path.join(folder, name) for name in PROJECT_FILES]
    return {"path": next(filter(os.path.lexists, paths), folder), "name": "", "problems": [problem]}


def _problem(diagnostic: Diagnostic, suffix: str) -> dict[str, object]:
    from typecheck_build.report.catalog import word
    from typecheck_build.report.frame import body
    from typecheck_build.report.wording.elm_titles import problem_title

    message = word(diagnostic.problem, suffix)
    region = diagnostic.region
    offers = _offers(diagnostic, message)
    if offers:
        message.near = []
    lines = [[(PLAIN, printable(message.summary))], [], *body(diagnostic, message), *offers]
    return {
        "title": problem_title(diagnostic.problem),
        "region": {
            "start": {"line": region.line, "column": region.column},
            "end": {"line": region.end_line, "column": region.end_column},
        },
        "message": _chunks(lines),
    }


def _offers(diagnostic: Diagnostic, message: Message) -> list[Line]:
    """Suggested replacements, in the layout from which elm-language-server makes quick fixes."""
    problem, facts = diagnostic.problem, diagnostic.problem.facts
    rows: list[Line] = []
    if (problem.code, problem.variant) == ("bad-module", "name"):
        old, new = printable(facts["name"]), printable(facts["expected"])
        rows = [[(MARKED, old), (PLAIN, " -> "), (MARKED, new)]]
    elif (problem.code, problem.variant) == ("bad-exposing", "constructor"):
        rows = [[(MARKED, printable(f"{facts['type']}(..)"))]]
    elif problem.code in ("unknown-name", "unknown-module"):
        rows = [[(MARKED, printable(name))] for name in message.near]
    indented = [[(PLAIN, "    "), *row] for row in rows]
    return [[], [(PLAIN, "Did you mean:")], [], *indented] if rows else []


def _chunks(lines: list[Line]) -> list[object]:
    """Strings, and an object for each coloured stretch."""
    pieces = [piece for line in lines for piece in [*line, (PLAIN, "\n")]][:-1]
    chunks: list[object] = []
    for color, run in groupby(pieces, lambda piece: _COLORS.get(piece[0])):
        text = "".join(part for _, part in run)
        styled = {"bold": False, "underline": False, "color": color, "string": text}
        chunks.append(text if color is None else styled)
    return chunks


def _line(report: dict[str, object]) -> str:
    import json

    return json.dumps(report, separators=(",", ":")) + "\n"
