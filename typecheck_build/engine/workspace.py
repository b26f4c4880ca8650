"""The engine's front door: a project that can be checked again and again."""

from __future__ import annotations

import os
from collections.abc import Callable
from time import perf_counter
from typing import TYPE_CHECKING, Final

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.engine.build import salt_for
from typecheck_build.engine.codec import DamagedError
from typecheck_build.engine.outcome import Notice, Options, Outcome
from typecheck_build.engine.snapshot import Snapshot, decode_snapshot, snapshot_name
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.store import Store
from typecheck_build.engine.trace import Trace
from typecheck_build.languages.files import Files, SourceChangedError
from typecheck_build.languages.protocol import Language
from typecheck_build.languages.settings import Settings, read_settings

if TYPE_CHECKING:
    from typecheck_build.engine.program import Program
    from typecheck_build.engine.run import Run

ChooseLanguage = Callable[[str, Files], type[Language]]

_MOST_RESTARTS: Final = 3


def cache_folder(root: str, settings: Settings, chosen: str | None) -> str:
    return os.path.abspath(chosen or os.path.join(root, settings.cache_dir))


class Workspace:
    """Between checks it keeps in memory whatever no edit has touched."""

    def __init__(self, root: str, choose_language: ChooseLanguage, options: Options) -> None:
        self.root = root
        self.choose_language = choose_language
        self.options = options
        self.program: Program | None = None
        self.snapshot = Snapshot(0)
        self.run: Run | None = None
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
        """Whether all that the last check read still reads the same."""
        files = Files(self.files.unsaved)
        files.earlier = self.files.seen
        if not files.is_unchanged():
            return False
        self.files.seen = files.seen  # with the stamps of files that are now old enough to trust
        return True

    def _cancel(self) -> None:
        if self.run is not None:
            self.run.scheduler.cancel()

    def _settle(self, paths: list[str], unsaved: dict[str, bytes] | None, deep: bool) -> Outcome:
        trace = Trace()
        restarts, trusts_cache = 0, True
        while True:
            files = self.files = Files(unsaved)
            # A run that reads each file before it relies on it cannot be overtaken.
            trusts_stamps = restarts < _MOST_RESTARTS
            try:
                outcome = self._attempt(paths, files, trace, deep, trusts_stamps, trusts_cache)
            except SourceChangedError:
                restarts += 1
            except DamagedError:  # from a record that passed its checksum, and was opened late
                if not trusts_cache:
                    raise
                trusts_cache = False
            else:
                outcome.seconds = perf_counter() - trace.start
                return outcome
            self.program = None

    def _attempt(
        self,
        paths: list[str],
        files: Files,
        trace: Trace,
        deep: bool,
        trusts_stamps: bool,
        trusts_cache: bool,
    ) -> Outcome:
        options, root = self.options, self.root
        settings = read_settings(root, files)
        language = self.choose_language(root, files)(settings)
        if not paths or root in paths:
            others = [path for path in paths if path != root]
            entries = [os.path.abspath(os.path.join(root, entry)) for entry in settings.entries]
            paths = [*(entries or [root]), *others]
        store = Store(
            cache_folder(root, settings, options.cache_dir) if options.use_cache else None,
            settings.max_cache_mb,
            is_writable=not files.unsaved,
        )
        salt = salt_for(language)
        if self.snapshot.salt != salt:
            self.snapshot = decode_snapshot(store.read_file(snapshot_name(root)), salt)
            self.program = None
        if not trusts_cache:
            self._forget(store)
            store.notice = Notice("cache-damaged", path=str(store.folder))
        files.earlier = self.snapshot.observations if trusts_stamps else {}
        request = hash_text(repr((paths, options.with_tests)))
        outcome = Outcome(root, language.suffix(), trace)
        try:
            may_replay = trusts_stamps and not deep and request == self.snapshot.request
            is_answered = may_replay and files.is_unchanged()
            if options.verify_cache:
                self._verify(outcome, language, paths, files, store, request, is_answered)
            elif is_answered:
                self._replay(outcome, files, store)
            else:
                self._check(outcome, language, paths, files, store, request)
        finally:
            store.close()
            self.run = None
        if store.notice is not None:
            outcome.notices.append(store.notice)
        trace.lap("store")
        return outcome

    def _replay(self, outcome: Outcome, files: Files, store: Store) -> None:
        snapshot = self.snapshot
        outcome.files, outcome.items = snapshot.files, snapshot.items
        outcome.diagnostics = list(snapshot.diagnostics)
        outcome.trace.lap("replay")
        # A file that was too new to trust may have aged enough to spare the next run a read.
        if any(files.seen[key].stamp != old.stamp for key, old in files.earlier.items()):
            snapshot.observations = files.seen
            store.write_file(snapshot_name(self.root), snapshot.encode())

    def _forget(self, store: Store) -> None:
        """The next pass reuses nothing, and writes over what it would have reused."""
        self.snapshot, self.program = Snapshot(self.snapshot.salt), None
        store.is_readable = False

    def _verify(
        self,
        outcome: Outcome,
        language: Language,
        paths: list[str],
        files: Files,
        store: Store,
        request: int,
        is_answered: bool,
    ) -> None:
        from typecheck_build.engine.verification import refuted_answer, refuted_modules

        answer, claims = self.snapshot, None
        if store.is_readable or self.program is not None:
            store.is_frozen = True  # what is derived from a wrong result may be wrong too
            reused = Outcome(self.root, outcome.suffix, outcome.trace)
            claims = self._check(reused, language, paths, files, store, request)
            store.is_frozen = not store.is_writable
        self._forget(store)
        fresh = self._check(outcome, language, paths, files, store, request)
        stale = set() if claims is None else refuted_modules(claims, fresh)
        outcome.stale = sorted(stale | refuted_answer(answer, outcome) if is_answered else stale)

    def _check(
        self,
        outcome: Outcome,
        language: Language,
        paths: list[str],
        files: Files,
        store: Store,
        request: int,
    ) -> Program:
        from typecheck_build.engine.memory import Memory
        from typecheck_build.engine.run import Run

        snapshot = Snapshot(self.snapshot.salt)
        memory = Memory(store, snapshot.salt)
        run = self.run = Run(language, memory, self.options, outcome, self.program)
        outcome.trace.lap("set up")
        if request == self.snapshot.request and run.retrace(files):
            snapshot.encoded_headers = self.snapshot.encoded_headers
        else:
            snapshot.set_headers(run.discover(files, paths, self.snapshot.headers()))
        self.program = None  # a run that fails halfway leaves its modules half settled
        run.check()
        if not outcome.has_crashed():
            self.program = run.program
            snapshot.request = request
        snapshot.observations = files.seen
        snapshot.files, snapshot.items = outcome.files, outcome.items
        snapshot.diagnostics = list(outcome.diagnostics)
        self.snapshot = snapshot
        if not store.is_frozen:
            store.write_file(snapshot_name(self.root), snapshot.encode())
        return run.program
