"""The parts of a report about the whole run. A `*_lines` function returns whole lines, or ""."""

from __future__ import annotations

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.phrases import counted
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, STRONG, SUCCESS, WARNING, Style

if TYPE_CHECKING:
    from typecheck_build.engine.checked import Checked
    from typecheck_build.engine.outcome import Member, Outcome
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


def summary_lines(outcome: Outcome, style: Style) -> str:
    """The notes and the verdict. They omit times and reuse, so the cache never changes them."""
    if style.quiet:
        return ""
    verdict = _batch_verdict(outcome, style) if outcome.members else _verdict(outcome, style)
    return note_lines(outcome, style, with_unreached=True) + verdict


def note_lines(outcome: Outcome, style: Style, with_unreached: bool = False) -> str:
    """What was left out of each project."""
    parts = [(f"{each.path}: ", each.extent, each.unreached_errors) for each in outcome.members]
    notes: list[str] = []
    for title, extent, unreached in parts or [("", outcome.extent, outcome.unreached_errors())]:
        if unreached or not extent.is_complete():
            from typecheck_build.report.wording.extent import omission_notes, unreached_notes

            found = omission_notes(extent) + unreached_notes(unreached if with_unreached else [])
            notes += [title + note for note in found]
    return "" if style.quiet else _headed(style.paint(STRONG, "note:"), notes)


def _headed(heading: str, texts: list[str]) -> str:
    return "".join(f"{heading} {printable(text)}\n" for text in texts)


def _batch_verdict(outcome: Outcome, style: Style) -> str:
    """A line for each project that is not clean, and one for them all."""
    lines = [
        f"{printable(each.path)}: "
        f"{'could not be checked' if each.failure else counted(each.error_count, 'error')}\n"
        for each in outcome.members
        if each.failure or each.error_count
    ]
    failed = len(outcome.failed_members())
    projects = counted(len(outcome.members) - failed, "project")
    if outcome.diagnostics:
        errors = style.paint(FAULT, counted(len(outcome.diagnostics), "error"))
        files = counted(len({diagnostic.path for diagnostic in outcome.diagnostics}), "file")
        verdict = f"Checked {projects}, and found {errors} in {files}"
    else:
        verdict = f"Checked {projects}, and found {style.paint(SUCCESS, 'no errors')}"
    ending = f"; {style.paint(FAULT, f'{failed:,} could not be checked')}" if failed else ""
    return f"{''.join(lines)}{verdict}{ending}.\n"


def _verdict(outcome: Outcome, style: Style) -> str:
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
    """For stderr: the warnings, then the faults that are in no source file."""
    return ("" if style.quiet else _warnings(outcome, style)) + _faults(outcome, style)


def _warnings(outcome: Outcome, style: Style) -> str:
    warnings: list[str] = []
    notes: list[str] = []
    if outcome.notices:
        from typecheck_build.report.failures import describe_notice

        warnings += dict.fromkeys(map(describe_notice, outcome.notices))
    for extent in [outcome.extent, *(member.extent for member in outcome.members)]:
        if not extent.is_complete():
            from typecheck_build.report.wording.extent import link_warnings, project_notes

            warnings += [each for each in link_warnings(extent) if each not in warnings]
            notes += project_notes(extent)
    lines = _headed(style.paint(WARNING, "warning:"), warnings)
    return lines + _headed(style.paint(STRONG, "note:"), notes)


def _faults(outcome: Outcome, style: Style) -> str:
    faults = [describe_member(member) for member in outcome.failed_members()]
    if outcome.stale:
        from typecheck_build.report.failures import describe_stale

        faults.append(describe_stale(outcome.stale))
    return _headed(style.paint(FAULT, "error:"), faults)


def describe_member(member: Member) -> str:
    """Why one project of a batch could not be checked."""
    from typecheck_build.report.failures import describe_failure

    assert member.failure is not None
    return (
        f"cannot check the project `{printable(member.path)}`: {describe_failure(member.failure)}"
    )


def side_lines(outcome: Outcome, style: Style) -> str:
    """Everything but the diagnostics, for stderr when a program reads stdout."""
    parts = (warning_lines, explanation_lines, summary_lines)
    return "".join(part(outcome, style) for part in parts)


def failure_lines(error: ProjectError, style: Style) -> str:
    from typecheck_build.report.failures import describe_failure

    return f"{style.paint(FAULT, 'error:')} {describe_failure(error)}\n"
