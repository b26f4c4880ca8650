"""One pass over a project: find the modules, check what is stale, and gather the diagnostics."""

from __future__ import annotations

from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.snapshot import Snapshot
from typecheck_build.engine.commons import Commons
from typecheck_build.engine.diagnostics import Diagnostic, position_key
from typecheck_build.engine.heap import keep_large_blocks
from typecheck_build.engine.incremental.discovery import Discovery, retrace
from typecheck_build.engine.incremental.planner import Planner
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.incremental.program_encoding import (
    decode_modules,
    decode_summaries,
    encode_modules,
    encode_summaries,
)
from typecheck_build.engine.incremental.selection import Selection
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.workers.dispatcher import Dispatcher
from typecheck_build.engine.workers.reading import Reading
from typecheck_build.engine.workers.scheduler import Scheduler
from typecheck_build.engine.workers.sizing import Sizing
from typecheck_build.languages.protocol import Language
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import Project


class Run:
    """One attempt to check a project.

    Call `resume`, then `retrace` or else `discover`, then `check`, and `close` in any case.
    """

    def __init__(
        self,
        language: Language,
        files: Files,
        results: ResultStore,
        options: Options,
        outcome: Outcome,
        commons: Commons | None,
    ) -> None:
        self.options = options
        self.outcome = outcome
        self.commons = commons
        self.with_tests = options.with_tests  # or else implied by what is named
        self.program = Program(language, files, results)
        self.earlier: Program | None = None
        self.edited: list[Module] | None = None  # known only if the last run's graph holds
        self.homes: dict[Source, int] = {}
        # Workers read files for themselves, so only a run without them reads each file just once.
        jobs = 1 if files.keeps_contents else options.jobs or language.settings.jobs
        self.sizing = Sizing(jobs, options.pool_threshold)
        self.dispatcher = Dispatcher(self.program, options, outcome.trace, self.sizing, commons)
        # A cluster's workers are sent the text, and it must not change before they are.
        files.keeps_contents |= options.scheduler is not None

    def resume(self, earlier: Program | None, snapshot: Snapshot) -> None:
        """Takes up the last run's modules: those still in memory, or else the snapshot's."""
        program = self.program
        if earlier is not None:
            earlier.resume(program.files, program.results)
        # A snapshot's summaries refer to results in the database, so they need a readable one.
        elif snapshot.modules and program.results.store.can_read():
            earlier = Program(program.language, program.files, program.results)
            try:
                decode_modules(snapshot.modules, earlier)
                decode_summaries(snapshot.summaries, earlier)
            except DamagedError:
                earlier = None
        self.earlier = earlier
        self.outcome.extent = snapshot.extent  # it stands unless the modules are found afresh

    def retrace(self, changed: list[str]) -> bool:
        """Reuses the last run's module graph. Returns False if the edits call for discovery."""
        earlier = self.earlier
        self.edited = None if earlier is None else retrace(earlier, changed)
        if earlier is None or self.edited is None:
            return False
        self.program = earlier
        self.dispatcher = Dispatcher(
            earlier, self.options, self.outcome.trace, self.sizing, self.commons
        )
        return True

    def discover(self, paths: list[str], whole: list[str]) -> None:
        """Finds the modules that `paths` stand for, and all that they import.

        If `paths` is the current folder and that has no modules, `whole` is checked instead.
        """
        keep_large_blocks()
        project = self.open_project()
        may_imply_tests = self.options.infers_tests and not self.with_tests
        if may_imply_tests and any(project.is_test_path(path) for path in paths):
            self.with_tests = True
            project = self.open_project()
        is_partial = self.options.is_current_folder and _has_modules(project, paths)
        if self.options.is_current_folder and not is_partial:
            paths = whole
        selection = self.read(project, paths)
        if selection.names_tests():
            self.with_tests = True
            selection = self.read(self.open_project(), paths)
        if is_partial:
            selection.note_current_folder(paths[0])
        self.outcome.trace.lap("discover")
        selection.discovery.finish(selection.choose())
        self.outcome.extent = selection.extent

    def open_project(self) -> Project:
        return self.program.language.project(self.outcome.root, self.program.files, self.with_tests)

    def read(self, project: Project, paths: list[str]) -> Selection:
        program, options = self.program, self.options
        earlier = {} if self.earlier is None else {m.file.path: m for m in self.earlier.modules}
        commons = None if options.verify_cache else self.commons
        discovery = Discovery(program, project, earlier, commons)
        selection = Selection(discovery, self.outcome.root, paths, options, self.with_tests)
        is_cold = not (earlier or program.results.store.is_readable or options.scheduler)
        reading = Reading(discovery, self.dispatcher, is_cold)
        self.outcome.trace.lap("set up")
        reading.run()
        if selection.survey():
            reading.is_cold = False  # few of these will be checked
            reading.run()
        self.homes.update(reading.homes)
        return selection

    def check(self) -> None:
        outcome = self.outcome
        self.dispatcher.share_graph()
        planner = Planner(self.program, self.edited)
        scheduler = Scheduler(planner, self.dispatcher, outcome, self.homes)
        scheduler.plan()
        outcome.trace.lap("plan")
        scheduler.run()
        outcome.trace.lap("check")
        self.dispatcher.dismiss()
        for module in self.program.modules:
            summary = module.state.summary
            assert summary is not None
            result = module.state.result if summary.has_diagnostics else None
            if module.file.is_own:
                outcome.files += 1
                outcome.items += summary.item_count
            if result is not None:
                outcome.diagnostics += [Diagnostic(data) for data in result.diagnostics]
        unreached = set(outcome.extent.unreached)
        outcome.diagnostics.sort(key=lambda each: (each.path in unreached, position_key(each)))
        if self.commons is not None and not outcome.has_crashed():
            self.commons.keep(self.program)
        if any(each.problem.code == "unknown-name" for each in outcome.diagnostics):
            from typecheck_build.engine.import_advice import add_import_advice

            add_import_advice(outcome, self.program, outcome.extent.with_tests)
        outcome.workers = self.dispatcher.started

    def record(self, snapshot: Snapshot) -> None:
        snapshot.modules = encode_modules(self.program)
        snapshot.summaries = encode_summaries(self.program)

    def close(self) -> None:
        """Stops the workers. Any thread may call it."""
        self.dispatcher.close()


def _has_modules(project: Project, paths: list[str]) -> bool:
    try:
        return len(project.entries(paths)) > 0
    except ProjectError as error:
        if error.variant != "nothing-to-check":
            raise
        return False
