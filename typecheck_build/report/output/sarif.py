"""SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import json
import os
from urllib.parse import quote

from typecheck_build.engine.cache.build import VERSION
from typecheck_build.engine.diagnostics import Diagnostic, Region
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.output.checkout import path_in_checkout
from typecheck_build.report.style import Style
from typecheck_build.report.summary import side_lines

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    codes = sorted({diagnostic.problem.code for diagnostic in outcome.diagnostics})
    rules = [{"id": code, "shortDescription": _text(code.replace("-", " "))} for code in codes]
    run = {
        "tool": {"driver": {"name": "tcb", "version": VERSION, "rules": rules}},
        "invocations": [{"executionSuccessful": not outcome.has_crashed()}],
        "columnKind": "unicodeCodePoints",
        "results": [_result(diagnostic, outcome) for diagnostic in outcome.diagnostics],
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    return json.dumps(log, indent=None if style.stream else 2) + "\n", side_lines(outcome, style)


def _result(diagnostic: Diagnostic, outcome: Outcome) -> dict[str, object]:
    from typecheck_build.report.catalog import word

    message = word(diagnostic.problem, outcome.suffix)
    uri = quote(os.fsencode(path_in_checkout(outcome.root, diagnostic.path)))
    location = _location(uri, diagnostic.region)
    if diagnostic.item:
        location["logicalLocations"] = [{"fullyQualifiedName": diagnostic.item}]
    result: dict[str, object] = {
        "ruleId": diagnostic.problem.code,
        "level": "error",
        "message": _text(message.text()),
        "locations": [location],
    }
    if diagnostic.origin is not None and message.origin:
        origin = _location(uri, diagnostic.origin)
        result["relatedLocations"] = [{**origin, "message": _text(message.origin)}]
    return result


def _location(uri: str, region: Region) -> dict[str, object]:
    bounds = {
        "startLine": region.line,
        "startColumn": region.column,
        "endLine": region.end_line,
        "endColumn": region.end_column,
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": bounds}}


def _text(text: str) -> dict[str, str]:
    """In a message, `{0}` is a placeholder and `[text](target)` is a link."""
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}
