"""One pass over a project: discover, plan, check, gather."""

from __future__ import annotations

from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.snapshot import Header
from typecheck_build.engine.diagnostics import Diagnostic, position_key
from typecheck_build.engine.incremental.discovery import Discovery, retrace
from typecheck_build.engine.incremental.planner import Planner
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.workers.scheduler import Scheduler
from typecheck_build.languages.protocol import Language
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files


class Run:
    """`earlier` is the last program of this process, from which all that still holds is kept."""

    def __init__(
        self,
        language: Language,
        memory: ResultStore,
        options: Options,
        outcome: Outcome,
        earlier: Program | None,
    ) -> None:
        self.options = options
        self.outcome = outcome
        self.earlier = [] if earlier is None else earlier.modules
        self.program = Program(language, memory)
        self.scheduler = Scheduler(self.program, options, outcome.trace)

    def retrace(self, files: Files) -> bool:
        """In place of `discover`, when the last run was asked the same. False if it will not do."""
        if not (self.earlier and files.earlier and retrace(self.program, files, self.earlier)):
            return False
        self.outcome.trace.lap("discover")
        return True

    def discover(
        self, files: Files, paths: list[str], headers: dict[str, Header]
    ) -> dict[str, Header]:
        """Finds the modules at `paths` and all that they import. Returns their headers."""
        language, root = self.program.language, self.outcome.root
        project = language.project(root, files, self.options.with_tests)
        others = [path for path in paths if path != root]
        entries = project.entries([]) if root in paths else []
        entries += project.entries(others) if others else []
        if not entries:
            raise ProjectError("nothing-to-check", path=root, suffix=language.suffix())
        earlier = {module.file.path: module for module in self.earlier}
        discovery = Discovery(self.program, project, files, headers, earlier)
        discovery.run(entries)
        self.outcome.trace.lap("discover")
        return discovery.headers

    def check(self) -> None:
        outcome = self.outcome
        interfaces = {old.fingerprint: old.interface for old in self.earlier if old.interface}
        jobs = Planner(self.program, interfaces).plan()
        outcome.trace.lap("plan")
        self.scheduler.run(jobs)
        for module in self.program.own_modules():
            assert module.result is not None
            outcome.files += 1
            outcome.items += module.result.item_count
            outcome.diagnostics.extend(Diagnostic(data) for data in module.result.diagnostics)
        outcome.diagnostics.sort(key=position_key)
        outcome.checked = sorted(self.program.checked, key=lambda checked: checked.item)
        outcome.workers = self.scheduler.executor.workers
