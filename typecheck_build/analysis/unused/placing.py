"""Findings as diagnostics, so that every output format can show them."""

from __future__ import annotations

from typecheck_build.analysis.unused.findings import Unused
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place, position_key
from typecheck_build.project.decoding import decode_as_marked


def problem_for(kind: str, name: str, span: Span) -> Problem:
    return Problem(f"unused-{kind}", kind, span, {"name": name})


def placed(unused: Unused, whole: WholeProject) -> list[Diagnostic]:
    diagnostics: list[Diagnostic] = []
    for module, findings in unused.findings.items():
        lines, file = LineIndex(module.source.decoded().text), module.file
        for each in findings:
            problem = encode_problem(problem_for(each.kind, each.name, each.span))
            diagnostics.append(place(problem, 0, lines, file.path, file.name, ""))
    path = whole.purpose.manifest
    for name in unused.dependencies:
        text = decode_as_marked(whole.files.read(f"{whole.root}/{path}")).text
        start = text.find(f'"{name}"') + 1
        problem = encode_problem(problem_for("dependency", name, Span(start, start + len(name))))
        diagnostics.append(place(problem, 0, LineIndex(text), path, "", ""))
    return sorted(diagnostics, key=position_key)
