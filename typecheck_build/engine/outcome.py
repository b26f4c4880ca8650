"""What a run is asked, and what it answers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.trace import Trace

INTERNAL_ERROR: Final = "internal-error"


class Options:
    """None leaves a choice to the project's settings."""

    def __init__(
        self,
        *,
        jobs: int | None = None,
        cache_dir: str | None = None,
        use_cache: bool = True,
        verify_cache: bool = False,
        with_tests: bool = False,
        scheduler: str | None = None,
        pool_threshold: int | None = None,
        verbose: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self.jobs = jobs
        self.cache_dir = cache_dir
        self.use_cache = use_cache
        self.verify_cache = verify_cache
        self.with_tests = with_tests
        self.scheduler = scheduler
        self.pool_threshold = pool_threshold  # the least work, in characters, that gets `jobs`
        self.verbose = verbose
        self.progress = progress  # called with the work done and the work in all


class Checked:
    """Why an item was checked.

    | cause     | meaning                                                           |
    |-----------|-------------------------------------------------------------------|
    | unknown   | nothing is stored for its module                                  |
    | new       | its module's stored result lacks it                               |
    | edited    | its text changed                                                  |
    | group     | something changed for an item that is inferred together with it   |
    | input     | `name` means something else in `namespace`                        |
    | verified  | every item is checked, to be held against the cache               |
    | gone      | `name` no longer means anything in `namespace`, or is ambiguous   |
    """

    def __init__(self, item: str, cause: str, namespace: str = "", name: str = "") -> None:
        self.item = item
        self.cause = cause
        self.namespace = namespace
        self.name = name


class Notice:
    """Something went wrong that did not change the verdict. `report.failures` words it."""

    def __init__(self, variant: str, **facts: str) -> None:
        self.variant = variant
        self.facts = facts


class Outcome:
    def __init__(self, root: str, suffix: str, trace: Trace) -> None:
        self.root = root
        self.suffix = suffix  # names the language
        self.trace = trace
        self.diagnostics: list[Diagnostic] = []
        self.checked: list[Checked] = []
        self.notices: list[Notice] = []
        self.stale: list[str] = []  # paths whose stored results failed verification
        self.files = 0
        self.items = 0
        self.workers = 0
        self.seconds = 0.0

    def has_crashed(self) -> bool:
        return any(diagnostic.problem.code == INTERNAL_ERROR for diagnostic in self.diagnostics)
