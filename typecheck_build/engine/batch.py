"""Several projects, checked in turn, with one outcome."""

from __future__ import annotations

import gc
import os
from collections.abc import Callable
from time import perf_counter

from typecheck_build.engine.diagnostics import Diagnostic, position_key
from typecheck_build.engine.outcome import BUG, UNCHECKED, Member, Options, Outcome
from typecheck_build.engine.trace import Trace
from typecheck_build.engine.workspace import ChooseLanguage, Sharing, Workspace
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import absolute_path, relative_path
from typecheck_build.project.roots import Targets, find_targets

_ITEMS_PER_COLLECTION = 20_000  # the projects that are done are garbage, and full of cycles

_Fault = tuple[str, int, int, int, int, str, str]


class ProjectBatch:
    """The projects that `find_targets` gives for some paths. They are found anew for each check.

    With `stays_up`, it keeps each project in memory for the next check.
    """

    def __init__(
        self,
        paths: list[str],
        is_all: bool,
        choose_language: ChooseLanguage,
        options: Options,
        stays_up: bool = False,
    ) -> None:
        self.paths = paths
        self.is_all = is_all
        self.choose_language = choose_language
        self.options = options
        self.stays_up = stays_up
        self.workspaces: dict[str, Workspace] = {}
        self.search = Files()  # all that was read to find the projects
        # A caller that has already searched sets this, and the first check skips its search.
        self.found: tuple[Targets, Files] | None = None
        options.is_in_batch = True

    def find(self) -> Targets:
        if self.found is not None:
            (targets, self.search), self.found = self.found, None
            return targets
        self.search = Files()
        try:
            return find_targets(self.paths, self.is_all, self.search)[0]
        except ProjectError:
            self.workspaces = {}
            raise

    def check(self) -> Outcome:
        """The paths in the outcome are relative to the current folder."""
        targets = self.find()
        outcome = Outcome(os.getcwd(), "", Trace())
        earlier, self.workspaces = self.workspaces, {}
        merger, sharing, collected_at = _Merger(outcome), Sharing(), 0
        try:
            for root in sorted(targets):
                workspace = earlier.get(root) or Workspace(root, self.choose_language, self.options)
                workspace.sharing = sharing
                if self.stays_up:
                    self.workspaces[root] = workspace
                elif outcome.checked_count - collected_at > _ITEMS_PER_COLLECTION:
                    collected_at = outcome.checked_count
                    gc.collect()
                merger.add(root, _attempt(workspace, targets[root]))
        finally:
            sharing.close()
        merger.finish()
        outcome.seconds = perf_counter() - outcome.trace.start
        return outcome

    def inputs(self) -> list[Files]:
        return [self.search, *(workspace.files for workspace in self.workspaces.values())]

    def is_current(self) -> bool:
        workspaces = self.workspaces.values()
        return self.search.is_current() and all(each.is_current() for each in workspaces)


def _attempt(workspace: Workspace, paths: list[str]) -> Outcome | ProjectError:
    """Whatever stops one project, the others are still checked."""
    try:
        return workspace.check(paths)
    except ProjectError as error:
        return error.with_traceback(None)
    except MemoryError:
        return ProjectError("out-of-memory")
    except Exception as error:
        return ProjectError("bug", cause=repr(error))


class _Merger:
    """Adds each project's answer to the outcome of all."""

    def __init__(self, whole: Outcome) -> None:
        self.whole = whole
        self.faults: dict[_Fault, list[Diagnostic]] = {}
        self.reached: set[_Fault] = set()  # by a program of some project

    def add(self, root: str, answer: Outcome | ProjectError) -> None:
        whole = self.whole
        member = Member(relative_path(whole.root, root))
        whole.members.append(member)
        if isinstance(answer, ProjectError):
            member.failure, member.status = answer, BUG if answer.variant == "bug" else UNCHECKED
            return

        def moved(path: str) -> str:
            return relative_path(whole.root, absolute_path(root, path))

        member.status = answer.status()
        member.error_count = len(answer.diagnostics)
        unreached = answer.unreached_errors()
        member.unreached_errors = [moved(path) for path in unreached]
        member.extent = answer.extent.with_paths(moved)
        whole.stale += map(moved, answer.stale)
        _add_counts(whole, answer)
        for fault, diagnostics in _faults(answer).items():
            if diagnostics[0].path not in unreached:
                self.reached.add(fault)
            if fault not in self.faults:
                self.faults[fault] = [_with_paths(each, moved) for each in diagnostics]
                whole.suffixes[moved(diagnostics[0].path)] = answer.suffix

    def finish(self) -> None:
        for is_reached in (True, False):
            faults = [fault for fault in self.faults if (fault in self.reached) == is_reached]
            diagnostics = [each for fault in faults for each in self.faults[fault]]
            self.whole.diagnostics += sorted(diagnostics, key=position_key)


def _add_counts(whole: Outcome, part: Outcome) -> None:
    whole.files += part.files
    whole.items += part.items
    whole.checked_count += part.checked_count
    whole.encoded_checked += part.encoded_checked
    whole.workers = max(whole.workers, part.workers)
    whole.notices += part.notices
    whole.trace.events += part.trace.events


def _faults(outcome: Outcome) -> dict[_Fault, list[Diagnostic]]:
    """Groups diagnostics by real path, region and code, to find duplicates across projects."""
    paths = {diagnostic.path for diagnostic in outcome.diagnostics}
    real = {path: os.path.realpath(absolute_path(outcome.root, path)) for path in paths}
    faults: dict[_Fault, list[Diagnostic]] = {}
    for each in outcome.diagnostics:
        region, problem = each.region, each.problem
        place = real[each.path], region.line, region.column, region.end_line, region.end_column
        faults.setdefault((*place, problem.code, problem.variant), []).append(each)
    return faults


def _with_paths(diagnostic: Diagnostic, moved: Callable[[str], str]) -> Diagnostic:
    copy = Diagnostic(diagnostic.data)
    copy.path = moved(copy.path)
    for fix in copy.fixes:
        for edit in fix.edits:
            edit.path = moved(edit.path)
    return copy
