"""The engine's entry point: a project that can be checked again and again."""

from __future__ import annotations

import os
from time import perf_counter

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.engine.cache.build import salt_for
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.snapshot import Snapshot, decode_snapshot, snapshot_name
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.outcome import Notice, Options, Outcome, suffix_of
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.trace import Trace
from typecheck_build.hints import TYPE_CHECKING, Callable, Final
from typecheck_build.languages.protocol import Language
from typecheck_build.project.files import Files, SourceChangedError
from typecheck_build.project.layout import absolute_path
from typecheck_build.project.settings import Settings, read_settings

if TYPE_CHECKING:
    from typecheck_build.engine.commons import Commons
    from typecheck_build.engine.incremental.program import Program
    from typecheck_build.engine.run import Run

ChooseLanguage = Callable[[str, Files], type[Language]]

_MOST_RESTARTS: Final = 3


def cache_folder(root: str, settings: Settings, chosen: str | None) -> str:
    if chosen:  # a shell leaves the `~` of `--cache-dir=~/x` as it is
        return os.path.abspath(os.path.expanduser(chosen))
    return os.path.abspath(os.path.join(root, os.path.expanduser(settings.cache_dir)))


class _Request:
    """The language, paths, files and store of one attempt at a check."""

    def __init__(self, workspace: Workspace, paths: list[str]) -> None:
        root, options, files = workspace.root, workspace.options, workspace.files
        settings = read_settings(root, files)
        self.files = files
        self.language = workspace.choose_language(root, files)(settings)
        self.paths = _with_entries(root, settings, paths)
        self.whole = _with_entries(root, settings, [])
        self.digest = hash_text(repr((self.paths, options.choice())))
        folder = cache_folder(root, settings, options.cache_dir) if options.use_cache else None
        self.setting_inputs = len(files.seen)
        self.store = Store(folder, settings.max_cache_mb, is_writable=not files.unsaved)


def _with_entries(root: str, settings: Settings, paths: list[str]) -> list[str]:
    """The whole project stands for the entries that its settings list, if they list any."""
    if paths and root not in paths:
        return paths
    entries = [absolute_path(root, entry) for entry in settings.entries]
    return [*(entries or [root]), *(path for path in paths if path != root)]


class Sharing:
    """Gives several workspaces one `Commons`. If none finds a change, the engine is not loaded."""

    def __init__(self) -> None:
        self._commons: Commons | None = None

    def commons(self) -> Commons:
        if self._commons is None:
            from typecheck_build.engine.commons import Commons

            self._commons = Commons()
        return self._commons

    def close(self) -> None:
        if self._commons is not None:
            self._commons.close()
            self._commons = None


class Workspace:
    """One project. Between checks it keeps the modules and their results in memory."""

    def __init__(self, root: str, choose_language: ChooseLanguage, options: Options) -> None:
        self.root = root
        self.choose_language = choose_language
        self.options = options
        self.program: Program | None = None
        self.snapshot = Snapshot(0)
        self.run: Run | None = None
        self.sharing: Sharing | None = None
        self.files = Files()  # all that the last check read, even if it failed

    def check(
        self,
        paths: list[str],
        unsaved: dict[str, bytes] | None = None,
        *,
        needs_program: bool = False,
    ) -> Outcome:
        """Checks the modules at some absolute paths, or with none the whole project.

        With `needs_program`, `self.program` afterwards holds them, ready for questions.
        """
        return with_deep_stack(lambda: self._settle(paths, unsaved, needs_program), self._cancel)

    def is_current(self) -> bool:
        """Whether all inputs of the last check are unchanged."""
        return self.files.is_current()

    def inputs(self) -> list[Files]:
        return [self.files]

    def _cancel(self) -> None:
        if self.run is not None:
            self.run.close()

    def _settle(
        self, paths: list[str], unsaved: dict[str, bytes] | None, needs_program: bool
    ) -> Outcome:
        """Checks, restarting when a file changes mid-run, and once if a record is damaged."""
        trace = Trace()
        restarts, is_damaged = 0, False
        while True:
            self.files = Files(unsaved)
            # After three restarts, read every file just once instead of trusting its timestamp.
            trusts_stamps = restarts < _MOST_RESTARTS
            self.files.keeps_contents = not trusts_stamps
            try:
                request = _Request(self, paths)
                self._recall(request, is_damaged)
                if trusts_stamps:
                    self.files.earlier = self.snapshot.observations
                outcome = self._answer(request, trace, trusts_stamps and not needs_program)
            except SourceChangedError:
                restarts += 1
            except DamagedError:  # from a record that passed its checksum, and was opened late
                if is_damaged:
                    raise
                is_damaged = True
            else:
                outcome.seconds = perf_counter() - trace.start
                return outcome
            self.program = None

    def _recall(self, request: _Request, is_damaged: bool) -> None:
        """Loads the last run's snapshot, unless one for this build and language is in memory."""
        store, salt = request.store, salt_for(request.language)
        if self.snapshot.salt != salt:
            self.snapshot = decode_snapshot(store.read_file(snapshot_name(self.root)), salt)
            self.program = None
        if is_damaged:
            self._forget(store)
            store.notice = Notice("cache-damaged", path=str(store.folder))

    def _answer(self, request: _Request, trace: Trace, may_replay: bool) -> Outcome:
        outcome, store = Outcome(self.root, suffix_of(request.language), trace), request.store
        try:
            is_repeated = request.digest == self.snapshot.request and bool(request.files.earlier)
            changed = request.files.changed_files() if is_repeated else None
            is_answered = may_replay and changed == []
            if self.options.verify_cache:
                self._verify(request, outcome, changed, is_answered)
            elif is_answered:
                self._replay(request, outcome)
            else:
                self._check(request, outcome, changed)
        finally:
            store.close()
        if store.needs_trimming and not store.is_frozen:
            from typecheck_build.engine.cache.upkeep import trim

            trim(store)
        if store.notice is not None:
            outcome.notices.append(store.notice)
        trace.lap("store")
        return outcome

    def _replay(self, request: _Request, outcome: Outcome) -> None:
        snapshot, files = self.snapshot, request.files
        outcome.files, outcome.items = snapshot.files, snapshot.items
        outcome.diagnostics, outcome.extent = list(snapshot.diagnostics), snapshot.extent
        outcome.trace.lap("replay")
        # A file that was too new to trust may have aged enough to spare the next run a read.
        if any(files.seen[key].stamp != old.stamp for key, old in files.earlier.items()):
            snapshot.observations = files.seen
            request.store.write_file(snapshot_name(self.root), snapshot.encode())

    def _forget(self, store: Store) -> None:
        """The next pass reuses nothing, and writes over what it would have reused."""
        self.snapshot, self.program = Snapshot(self.snapshot.salt), None
        store.is_readable = False

    def _verify(
        self, request: _Request, outcome: Outcome, changed: list[str] | None, is_answered: bool
    ) -> None:
        from typecheck_build.engine.incremental import verification

        store, answer, claims = request.store, self.snapshot, None
        if store.is_readable or self.program is not None:
            store.is_frozen = True  # what is derived from a wrong result may be wrong too
            reused = Outcome(self.root, outcome.suffix, outcome.trace)
            claims = verification.claims_of(self._check(request, reused, changed))
            store.is_frozen = not store.is_writable
        self._forget(store)
        fresh = self._check(request, outcome, None)
        for checked in outcome.checked:
            checked.cause = "verified"
        stale = set() if claims is None else verification.refuted_claims(claims, fresh)
        if is_answered:
            stale |= verification.refuted_answer(answer, outcome)
        outcome.stale = sorted(stale)

    def _check(self, request: _Request, outcome: Outcome, changed: list[str] | None) -> Program:
        """`changed` lists the files that differ from the last run's, if nothing else does."""
        from typecheck_build.engine.cache.result_store import ResultStore
        from typecheck_build.engine.run import Run

        files, store = request.files, request.store
        results = ResultStore(store, self.snapshot.salt)
        commons = None if self.sharing is None else self.sharing.commons()
        run = self.run = Run(request.language, files, results, self.options, outcome, commons)
        try:
            run.resume(self.program, self.snapshot)
            # A run that fails halfway leaves its modules half settled.
            self.program, self.snapshot.request = None, 0
            if changed is None or not run.retrace(changed):
                files.rewind(request.setting_inputs)
                run.discover(request.paths, request.whole)
            run.check()
            self._record(request, run)
        finally:
            run.close()
            self.run = None
        return run.program

    def _record(self, request: _Request, run: Run) -> None:
        outcome, store = run.outcome, request.store
        snapshot = self.snapshot = Snapshot(self.snapshot.salt)
        if not outcome.has_crashed():
            self.program = run.program
            snapshot.request = request.digest
        # A copy, since a later question may read a file again and find it changed.
        snapshot.observations = dict(request.files.seen)
        snapshot.files, snapshot.items = outcome.files, outcome.items
        snapshot.diagnostics, snapshot.extent = list(outcome.diagnostics), outcome.extent
        store.flush()
        if not store.is_frozen:
            run.record(snapshot)
            store.write_file(snapshot_name(self.root), snapshot.encode())
