"""What `tcb unused` prints. Its findings come as the diagnostics of an outcome."""

from __future__ import annotations

from collections import Counter

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.outcome import Outcome
from typecheck_build.report.formats import render
from typecheck_build.report.phrases import counted, listed
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, SUCCESS, Style
from typecheck_build.report.summary import warning_lines

_MESSAGES = {  # by kind
    "module": "the module `{}` is unused",
    "value": "`{}` is unused",
    "type": "the type `{}` is unused",
    "export": "`{}` is exposed, but no other module uses it",
    "import": "the import of `{}` is unused",
    "dependency": "the dependency `{}` is unused",
}


def describe_unused(kind: str, name: str) -> str:
    return printable(_MESSAGES[kind].format(name))


def render_unused(outcome: Outcome, format: str, style: Style) -> tuple[str, str]:
    if format == "json":
        import json

        report = {"unused": [_entry(each) for each in outcome.diagnostics]}
        return json.dumps(report, indent=2) + "\n", warning_lines(outcome, style)
    for problem in [each.problem for each in outcome.diagnostics]:
        problem.facts["message"] = describe_unused(problem.variant, problem.facts["name"])
    out, err = render(outcome, format, color=style.color, quiet=True, show_all=True)
    if format == "elm":
        return out, err
    summary, err = _summary(outcome, style), warning_lines(outcome, style) + err
    return (out + summary, err) if format == "full" else (out, err + summary)


def _entry(finding: Diagnostic) -> dict[str, object]:
    return {
        "kind": finding.problem.variant,
        "name": finding.problem.facts["name"],
        "path": finding.path,
        "line": finding.region.line,
        "column": finding.region.column,
    }


def _summary(outcome: Outcome, style: Style) -> str:
    if style.quiet:
        return ""
    if not outcome.diagnostics:
        files = counted(outcome.files, "file")
        return f"{style.paint(SUCCESS, 'Nothing is unused')} in {files}.\n"
    counts = Counter(each.problem.variant for each in outcome.diagnostics)
    parts = [counted(counts[kind], kind) for kind in _MESSAGES if counts[kind]]
    return f"Unused: {', '.join(parts).replace('dependencys', 'dependencies')}.\n"


def beside_patch(outcome: Outcome, style: Style) -> str:
    problems = [each.problem for each in outcome.diagnostics]
    names = [each.facts["name"] for each in problems if each.variant == "dependency"]
    left = f"The patch does not remove {listed(names, 'or', len(names))} from the dependencies.\n"
    lines = warning_lines(outcome, style) + _summary(outcome, style)
    return lines + left if names and not style.quiet else lines


def uncertain_line(errors: int, style: Style) -> str:
    cause = f"{counted(errors, 'error')} may hide uses"
    return f"{style.paint(FAULT, 'error:')} cannot tell what is unused, since {cause}\n"


def removal_title(kind: str, name: str, has_more: bool) -> str:
    """The title of a quick fix. With `has_more`, it removes other declarations too."""
    verbs = {
        "module": "Delete the module",
        "export": "Stop exposing",
        "import": "Remove the import",
    }
    title = f"{verbs.get(kind, 'Remove')} `{name}`"
    return printable(f"{title} and the unused code that needs it" if has_more else title)
