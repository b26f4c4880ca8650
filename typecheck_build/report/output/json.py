"""One JSON object with the diagnostics and the run's statistics. It is always ASCII."""

from __future__ import annotations

import json

from typecheck_build.engine.diagnostics import Diagnostic, PlacedFix, Region
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.style import Style
from typecheck_build.report.summary import note_lines, reason, warning_lines


def render(outcome: Outcome, style: Style) -> tuple[str, str]:
    report: dict[str, object] = {
        "diagnostics": [_entry(each, outcome.suffix_at(each.path)) for each in outcome.diagnostics],
        "stats": {
            "files": outcome.files,
            "items": outcome.items,
            "items_checked": outcome.checked_count,
            "items_reused": outcome.items - outcome.checked_count,
            "workers": outcome.workers,
            "seconds": round(outcome.seconds, 4),
        },
    }
    if outcome.members:
        report["projects"] = [{"path": m.path, "status": m.status} for m in outcome.members]
    if style.explain:
        report["checked"] = [
            {"item": each.item, "reason": reason(each)} for each in outcome.checked
        ]
    text = json.dumps(report, indent=None if style.stream else 2)
    return f"{text}\n", warning_lines(outcome, style) + note_lines(outcome, style)


def _entry(diagnostic: Diagnostic, suffix: str) -> dict[str, object]:
    from typecheck_build.report.catalog import word

    entry: dict[str, object] = {
        **_place(diagnostic.path, diagnostic.region),
        "severity": "error",
        "code": diagnostic.problem.code,
        "item": diagnostic.item,
        "message": word(diagnostic.problem, suffix).text(),
    }
    if diagnostic.fixes:
        entry["fixes"] = [_fix(fix) for fix in diagnostic.fixes]
    return entry


def _fix(fix: PlacedFix) -> dict[str, object]:
    from typecheck_build.report.wording.fixes import title

    edits = [{**_place(edit.path, edit.region), "text": edit.text} for edit in fix.edits]
    return {"title": title(fix), "edits": edits}


def _place(path: str, region: Region) -> dict[str, object]:
    return {
        "path": path,
        "line": region.line,
        "column": region.column,
        "end_line": region.end_line,
        "end_column": region.end_column,
    }
