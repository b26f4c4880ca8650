"""Findings as diagnostics, so that every output format can show them."""

from __future__ import annotations

import os

from typecheck_build.analysis.unused.findings import Unused
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import Diagnostic, LineIndex, place, position_key
from typecheck_build.project.decoding import decode_as_marked


def placed(unused: Unused, whole: WholeProject) -> list[Diagnostic]:
    diagnostics: list[Diagnostic] = []
    for module, findings in unused.findings.items():
        lines, file = LineIndex(module.source.decoded().text), module.file
        for each in findings:
            problem = _problem(each.kind, each.name, each.span)
            diagnostics.append(place(problem, 0, lines, file.path, file.name, ""))
    for name in unused.dependencies:
        text, span = dependency_place(whole, name)
        problem = _problem("dependency", name, span)
        diagnostics.append(place(problem, 0, LineIndex(text), whole.purpose.manifest, "", ""))
    return sorted(diagnostics, key=position_key)


def dependency_place(whole: WholeProject, name: str) -> tuple[str, Span]:
    """The text of the manifest, and where it lists a dependency."""
    text = decode_as_marked(whole.files.read(os.path.join(whole.root, whole.purpose.manifest))).text
    start = text.find(f'"{name}"') + 1
    return text, Span(start, start + len(name))


def _problem(kind: str, name: str, span: Span) -> bytes:
    return encode_problem(Problem(f"unused-{kind}", kind, span, {"name": name}))
