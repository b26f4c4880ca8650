"""The titles of fixes, as an editor's menu shows them."""

from __future__ import annotations

from typecheck_build.engine.diagnostics import PlacedFix
from typecheck_build.report.printable import printable

_TITLES = {
    "replace": "Change to `{}`",
    "insert": "Insert `{}`",
    "remove": "Remove `{}`",
    "align": "Align this line",
    "import": "Add `{}`",
}


def title(fix: PlacedFix) -> str:
    template = _TITLES.get(fix.action)
    return printable(fix.action if template is None else template.format(fix.subject))
