"""What the runs of several projects share: the workers, and the results of packages' modules."""

from __future__ import annotations

from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.incremental.source import Source
from typecheck_build.engine.incremental.state import ModuleState
from typecheck_build.engine.workers.executor import Executor
from typecheck_build.hints import TYPE_CHECKING, final
from typecheck_build.project.files import FILE, Observation
from typecheck_build.project.layout import ModuleFile

if TYPE_CHECKING:
    from typecheck_build.engine.workers.pool import Pool


@final
class _PackageModule:
    """A package module's result from one run. It keeps no reference to that run's program."""

    def __init__(self, module: Module, observation: Observation) -> None:
        self.file = module.file
        self.observation = observation
        self.size = module.source.size
        self.joined_imports = module.joined_imports()
        self.state = _copy(module.state)


def _copy(state: ModuleState) -> ModuleState:
    """Marked as not stored, so the planner validates it and writes it to this project's cache."""
    copy = ModuleState(state.summary)
    copy.result, copy.parts, copy.is_stored = state.result, dict(state.parts), False
    return copy


@final
class Commons:
    """The pool and package results of a batch. One run uses it at a time; close it at the end."""

    def __init__(self) -> None:
        self.modules: dict[str, _PackageModule] = {}
        self.pool: Pool | None = None

    def keep(self, program: Program) -> None:
        """Takes the finished results of a run, as far as they are in memory."""
        for module in program.modules:
            file, result, parts = module.file, module.state.result, module.state.parts
            observation = program.files.seen.get(FILE + file.location)
            if file.is_own or result is None or observation is None:
                continue
            if all(digest in parts for digest in result.parts.values()):
                self.modules[program.results.infix + file.path] = _PackageModule(
                    module, observation
                )

    def lend(self, file: ModuleFile, program: Program) -> ModuleState | None:
        """An earlier run's state for this module, if any. It also marks the source as read."""
        known = self.modules.get(program.results.infix + file.path)
        if known is None or not known.file.is_same(file):
            return None
        digest = known.observation.digest
        if program.files.seen.setdefault(FILE + file.location, known.observation).digest != digest:
            return None
        source: Source = program.source(file)
        source.digest, source.size, source.joined_imports = digest, known.size, known.joined_imports
        return _copy(known.state)

    def workers(self, verbose: bool) -> Executor:
        from typecheck_build.engine.workers.pool import BorrowedPool, Pool

        if self.pool is None or self.pool.is_closed:
            self.pool = Pool(verbose)
        return BorrowedPool(self.pool)

    def close(self) -> None:
        if self.pool is not None:
            self.pool.close()
