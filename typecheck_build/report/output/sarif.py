"""SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import json
import os
from collections import Counter
from pathlib import Path
from urllib.parse import quote

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.engine.cache.build import VERSION
from typecheck_build.engine.diagnostics import Diagnostic, PlacedFix, Region
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.output.checkout import path_in_checkout
from typecheck_build.report.style import Style
from typecheck_build.report.summary import describe_member, side_lines
from typecheck_build.report.wording.codes import rule_for

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    codes = sorted({diagnostic.problem.code for diagnostic in outcome.diagnostics})
    rules = [_rule(code) for code in codes]
    seen: Counter[int] = Counter()
    run = {
        "tool": {"driver": {"name": "tcb", "version": VERSION, "rules": rules}},
        "invocations": [_invocation(outcome)],
        "columnKind": "unicodeCodePoints",
        "results": [_result(diagnostic, outcome, seen) for diagnostic in outcome.diagnostics],
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    return json.dumps(log, indent=None if style.stream else 2) + "\n", side_lines(outcome, style)


def _invocation(outcome: Outcome) -> dict[str, object]:
    failures = [describe_member(member) for member in outcome.failed_members()]
    invocation: dict[str, object] = {"executionSuccessful": not (failures or outcome.has_crashed())}
    if failures:
        notifications = [{"level": "error", "message": _text(text)} for text in failures]
        invocation["toolExecutionNotifications"] = notifications
    return invocation


def _rule(code: str) -> dict[str, object]:
    rule = rule_for(code)
    return {
        "id": code,
        "shortDescription": _text(code.replace("-", " ")),
        "fullDescription": _text(rule.meaning),
        "help": _text(f"{rule.meaning} {rule.remedy}"),
    }


def _fingerprint(diagnostic: Diagnostic, uri: str, seen: Counter[int]) -> str:
    """A hash without the position, so an alert survives moved lines. Equal ones are numbered."""
    texts = [line.text for line in diagnostic.lines if line.number == diagnostic.region.line]
    words = "".join(texts).split()
    digest = hash_text(ascii([uri, diagnostic.problem.code, diagnostic.item, words]))
    seen[digest] += 1
    return f"{digest:016x}:{seen[digest]}"


def _result(diagnostic: Diagnostic, outcome: Outcome, seen: Counter[int]) -> dict[str, object]:
    from typecheck_build.report.catalog import word

    message = word(diagnostic.problem, outcome.suffix_at(diagnostic.path))
    uri = _uri(outcome.root, diagnostic.path)
    location = _location(uri, diagnostic.region)
    if diagnostic.item:
        location["logicalLocations"] = [{"fullyQualifiedName": diagnostic.item}]
    result: dict[str, object] = {
        "ruleId": diagnostic.problem.code,
        "level": "error",
        "message": _text(message.text()),
        "locations": [location],
        # The one key that GitHub reads.
        "partialFingerprints": {"primaryLocationLineHash": _fingerprint(diagnostic, uri, seen)},
    }
    if diagnostic.origin is not None and message.origin:
        origin = _location(uri, diagnostic.origin)
        result["relatedLocations"] = [{**origin, "message": _text(message.origin)}]
    if diagnostic.fixes:
        result["fixes"] = [_fix(fix, outcome.root) for fix in diagnostic.fixes]
    return result


def _fix(fix: PlacedFix, root: str) -> dict[str, object]:
    from typecheck_build.report.wording.fixes import title

    by_file: dict[str, list[object]] = {}
    for edit in fix.edits:
        replacement = {
            "deletedRegion": _bounds(edit.region),
            "insertedContent": {"text": edit.text},
        }
        by_file.setdefault(_uri(root, edit.path), []).append(replacement)
    changes = [
        {"artifactLocation": {"uri": uri}, "replacements": replacements}
        for uri, replacements in by_file.items()
    ]
    return {"description": _text(title(fix)), "artifactChanges": changes}


def _uri(root: str, path: str) -> str:
    shown = path_in_checkout(root, path)  # absolute only on another drive
    return Path(shown).as_uri() if os.path.isabs(shown) else quote(os.fsencode(shown))


def _location(uri: str, region: Region) -> dict[str, object]:
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": _bounds(region)}}


def _bounds(region: Region) -> dict[str, int]:
    return {
        "startLine": region.line,
        "startColumn": region.column,
        "endLine": region.end_line,
        "endColumn": region.end_column,
    }


def _text(text: str) -> dict[str, str]:
    """A SARIF message, escaped, since there `{0}` is a placeholder and `[text](target)` a link."""
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}
