"""`tcb check --watch`. File events only wake the loop, which then compares the check's inputs."""

from __future__ import annotations

import os
import shutil
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterator

import watchfiles

from typecheck_build.cli.status import UNCHECKED
from typecheck_build.cli.terminal import enable_escape_codes, has_lost_reader, write, write_failure
from typecheck_build.engine.batch import ProjectBatch
from typecheck_build.engine.heap import Collector
from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.plugins import crash, has_plug_in
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import FILE, FOLDER, SUBFOLDERS, VARIABLE, Files
from typecheck_build.report.watching import CLEAR_SCREEN, shortened, watching_line

_FOR_PEOPLE = ("full", "concise")
_OF_FOLDERS = (FOLDER, SUBFOLDERS)
_QUIET_MS = 25  # a burst of events, such as a branch switch, ends with a pause this long
_LONGEST_BURST_MS = 1_000
_TICK_MS = 100
_POLL_SECONDS = 2  # for changes that send no event: on a network disk, or behind a link


def watch(
    subject: Workspace | ProjectBatch,
    check: Callable[[], Outcome],
    show: Callable[[Outcome], object],
    arguments: Namespace,
) -> int:
    """Runs until nothing reads the reports any more. Returns the status of the last check."""
    reports = sys.stderr if arguments.output_format == "elm" else sys.stdout
    shown: object = None
    collector = Collector()
    while True:
        answer = _answer(check)
        substance = _substance(answer, subject.inputs())
        if substance != shown:
            shown = substance
            _report(answer, show, arguments)
        collector.collect()
        for _ in _hints(subject.inputs()):
            if has_lost_reader(reports):
                return UNCHECKED if isinstance(answer, ProjectError) else answer.status()
            if not subject.is_current():
                break


def _answer(check: Callable[[], Outcome]) -> Outcome | ProjectError:
    try:
        return check()
    except ProjectError as error:
        return error
    except Exception as error:
        if not has_plug_in():
            raise
        return crash(error)  # half-typed text may be its cause, so keep watching


def _substance(answer: Outcome | ProjectError, inputs: list[Files]) -> object:
    """What must differ for another report. It ignores folders, which a swap file also changes."""
    if isinstance(answer, ProjectError):
        return answer.args
    contents = [
        {key: seen.digest for key, seen in files.seen.items() if key[0] == FILE} for files in inputs
    ]
    omissions = [each.omissions() for each in (answer.extent, *(m.extent for m in answer.members))]
    members = [(each.path, each.failure and each.failure.args) for each in answer.members]
    return contents, omissions, members, [diagnostic.data for diagnostic in answer.diagnostics]


def _report(
    answer: Outcome | ProjectError, show: Callable[[Outcome], object], arguments: Namespace
) -> None:
    if _owns_screen(arguments):
        write(CLEAR_SCREEN)
    if isinstance(answer, ProjectError):
        write_failure(answer, arguments)
    else:
        show(answer)
    if arguments.output_format in _FOR_PEOPLE and not arguments.quiet:
        write("", watching_line(time.strftime("%H:%M:%S")))


def _owns_screen(arguments: Namespace) -> bool:
    is_screen = enable_escape_codes(sys.stdout)
    return is_screen and arguments.output_format in _FOR_PEOPLE and not arguments.verbose


def fit_to_screen(out: str, err: str, arguments: Namespace) -> str:
    """Cuts a report short, so that its first error does not scroll away."""
    if arguments.show_all or not _owns_screen(arguments):
        return out
    columns, rows = shutil.get_terminal_size()
    has_verdict = arguments.output_format == "full" and not arguments.quiet
    return shortened(out, err, columns, rows, has_verdict)


def _hints(inputs: list[Files]) -> Iterator[None]:
    """Yields whenever the inputs may have changed.

    The first yield comes once the watcher has started, so no earlier edit is missed.
    """
    while True:
        polled = None
        folders = _folders(inputs)
        try:
            for changes in watchfiles.watch(
                *folders,
                watch_filter=None,
                debounce=_LONGEST_BURST_MS,
                step=_QUIET_MS,
                rust_timeout=_TICK_MS,
                yield_on_timeout=True,
                recursive=False,
                ignore_permission_denied=True,
            ):
                if changes or polled is None or time.monotonic() > polled + _POLL_SECONDS:
                    yield
                    polled = time.monotonic()
                if any(path in folders or os.path.isdir(path) for _, path in changes):
                    break  # a folder was made or replaced, and no watch is on the new one
        except (OSError, RuntimeError, UnicodeError):
            # A folder has just gone, or the system has no watches left.
            time.sleep(_POLL_SECONDS / 4)
            yield


def _folders(inputs: list[Files]) -> set[str]:
    """The folders to watch: those of the inputs, or for a missing one its nearest ancestor."""
    keys = [key for files in inputs for key in files.seen if key[0] != VARIABLE]
    folders: set[str] = set()
    for folder in {key[1:] if key[0] in _OF_FOLDERS else os.path.dirname(key[1:]) for key in keys}:
        while not os.path.isdir(folder) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
        folders.add(folder)
    return folders
