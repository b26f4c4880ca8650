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
    "list": "Import `{}`",
    "expose": "Expose `{}`",
    "apply": "Apply `{}`",
    "add-arms": "Add the missing arms",
    "add-parameter": "Add the parameter `{}`",
    "add-variable": "Add `{}` to the pattern",
    "add-parentheses": "Add parentheses",
    "in-list": "Put the value in a list",
    "list-in-list": "Change the brackets to parentheses",
    "with-command": "Pair with `Cmd.none`",
    "swap-arguments": "Swap the arguments",
    "swap-parameters": "Swap the parameters",
    "swap-parts": "Swap the two parts",
    "swap-steps": "Swap the steps",
    "move-step": "Move the step",
}


def title(fix: PlacedFix) -> str:
    template = _TITLES.get(fix.action)
    return printable(fix.action if template is None else template.format(fix.subject))
