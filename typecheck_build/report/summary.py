"""What a report says of the run as a whole. Each function gives whole lines, or nothing."""

from __future__ import annotations

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.phrases import counted
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, STRONG, SUCCESS, WARNING, Style

if TYPE_CHECKING:
    from typecheck_build.engine.checked import Checked
    from typecheck_build.engine.outcome import Outcome
    from typecheck_build.project.failure import ProjectError

_REASONS = {
    "unknown": "no result was stored",
    "verified": "the cache is being verified",
    "new": "it is new",
    "edited": "its text changed",
    "group": "it is inferred together with an item that changed",
}
# By the namespaces of `checker.symbols`.
_CHANGED_INPUTS = {
    "v": "the signature of {} changed",
    "p": "the constructor {} or its type changed",
    "t": "the type {} changed",
    "d": "a top-level definition of {} was added or removed",
}
_FOR_MESSAGES = ("a", "s")  # the namespaces of `languages.qualify`


def verdict_line(outcome: Outcome, style: Style) -> str:
    """It holds no time and no count of reuse, so a cached run prints what an uncached one does."""
    if style.quiet:
        return ""
    files = counted(outcome.files, "file")
    if not outcome.diagnostics:
        items = counted(outcome.items, "item")
        return f"{style.paint(SUCCESS, 'No errors')} in {files} ({items}).\n"
    errors = style.paint(FAULT, counted(len(outcome.diagnostics), "error"))
    faulty = len({diagnostic.path for diagnostic in outcome.diagnostics})
    share = f"{faulty:,} of " if faulty < outcome.files else ""
    return f"Found {errors} in {share}{files}.\n"


def reason(checked: Checked) -> str:
    """Why an item was checked."""
    if checked.namespace in _FOR_MESSAGES:
        return "something that its error message mentions changed"
    if checked.cause == "input":
        return _CHANGED_INPUTS.get(checked.namespace, "{} changed").format(checked.name)
    if checked.cause == "gone":
        return f"{checked.name} is gone, or is now ambiguous"
    return _REASONS.get(checked.cause, checked.cause)


def explanation_lines(outcome: Outcome, style: Style) -> str:
    if not style.explain:
        return ""
    lines = [
        f"checked {style.paint(STRONG, printable(checked.item))}: {printable(reason(checked))}\n"
        for checked in outcome.checked
    ]
    count = len(outcome.checked)
    return f"{''.join(lines)}Checked {counted(count, 'item')}, reused {outcome.items - count:,}.\n"


def warning_lines(outcome: Outcome, style: Style) -> str:
    """The notices, then the stored results that failed verification."""
    if not outcome.notices and not outcome.stale:
        return ""
    from typecheck_build.report.failures import describe_notice, describe_stale

    notices = [] if style.quiet else outcome.notices
    lines = [f"{style.paint(WARNING, 'warning:')} {describe_notice(each)}\n" for each in notices]
    if outcome.stale:
        lines.append(f"{style.paint(FAULT, 'error:')} {describe_stale(outcome.stale)}\n")
    return "".join(lines)


def side_lines(outcome: Outcome, style: Style) -> str:
    """All but the diagnostics, for the stderr of a format whose stdout a program reads."""
    parts = (warning_lines, explanation_lines, verdict_line)
    return "".join(part(outcome, style) for part in parts)


def failure_lines(error: ProjectError, style: Style) -> str:
    from typecheck_build.report.failures import describe_failure

    return f"{style.paint(FAULT, 'error:')} {describe_failure(error)}\n"
