"""What a run is asked, and what it answers."""

from __future__ import annotations

from typecheck_build.engine.extent import Extent
from typecheck_build.engine.trace import Trace
from typecheck_build.hints import TYPE_CHECKING, Callable, Final
from typecheck_build.languages.origin import is_outside
from typecheck_build.languages.protocol import Language
from typecheck_build.project.failure import ProjectError

if TYPE_CHECKING:
    from typecheck_build.engine.checked import Checked
    from typecheck_build.engine.diagnostics import Diagnostic

INTERNAL_ERROR: Final = "internal-error"

# How a check ends, from the best to the worst. They are the command's exit statuses.
CLEAN: Final = 0
ERRORS: Final = 1
UNCHECKED: Final = 2
BUG: Final = 101


class Observer:
    """Follows a check for a process that has other work to do meanwhile, such as an editor's.

    Compiled code keeps other threads waiting, so an observed check leaves long work to workers.
    """

    def delegated(self) -> None:
        """The check is a long one, and workers now do it."""

    def settled(self, location: str, diagnostics: list[bytes]) -> None:
        """One of the project's own modules has been checked."""


class Options:
    """How to run a check. An option that is None falls back to the project's settings."""

    def __init__(
        self,
        *,
        jobs: int | None = None,
        cache_dir: str | None = None,
        use_cache: bool = True,
        verify_cache: bool = False,
        with_tests: bool = False,
        infers_tests: bool = True,
        reachable_only: bool = False,
        scheduler: str | None = None,
        pool_threshold: int | None = None,
        verbose: bool = False,
        is_traced: bool = False,
        is_indexed: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> None:
        self.jobs = jobs
        self.cache_dir = cache_dir
        self.use_cache = use_cache
        self.verify_cache = verify_cache
        self.with_tests = with_tests
        self.infers_tests = infers_tests  # test modules are left out, and naming one implies tests
        self.reachable_only = reachable_only
        self.is_current_folder = False  # the user named no path, and is below the project's top
        self.is_in_batch = False  # so it may lack tests or programs, and names no other project
        self.scheduler = scheduler
        self.pool_threshold = pool_threshold  # the least work, in characters, that gets `jobs`
        self.verbose = verbose
        self.is_traced = is_traced  # the trace also says which batches each batch waited for
        self.is_indexed = is_indexed  # a module that is checked whole also gets its index
        self.progress = progress  # called with the work done and the work in all
        self.observer: Observer | None = None
        self.discards_results = False  # only the outcome is wanted, so they may leave memory

    def choice(self) -> tuple[bool, ...]:
        """The options that decide which modules are checked and which omissions are reported."""
        return (
            self.with_tests,
            self.infers_tests,
            self.reachable_only,
            self.is_current_folder,
            self.is_in_batch,
        )


class Notice:
    """Something went wrong that did not change the verdict. `report.failures` words it."""

    def __init__(self, variant: str, **facts: str) -> None:
        self.variant = variant
        self.facts = facts


class OutsideSuffix(str):
    """The suffix of an outside front end. Reports know a language by its suffix, and ask this one
    to print its own types."""

    language: Language


def suffix_of(language: Language) -> str:
    if not is_outside(type(language)):
        return language.suffix()
    suffix = OutsideSuffix(language.suffix())
    suffix.language = language
    return suffix


class Member:
    """The result of one project in a batch. Paths are relative to the batch's root."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.status = CLEAN
        self.failure: ProjectError | None = None
        self.error_count = 0
        self.unreached_errors: list[str] = []
        self.extent = Extent()


class Outcome:
    """The diagnostics and counts of a check: of one project, or of a batch of `members`."""

    def __init__(self, root: str, suffix: str, trace: Trace) -> None:
        self.root = root
        self.suffix = suffix  # names the language
        self.suffixes: dict[str, str] = {}  # in a batch, for the path of each diagnostic
        self.members: list[Member] = []
        self.extent = Extent()
        self.trace = trace
        self.diagnostics: list[Diagnostic] = []
        self.checked_count = 0
        self.encoded_checked: list[bytes] = []
        self._checked: list[Checked] | None = None
        self.notices: list[Notice] = []
        self.stale: list[str] = []  # paths whose stored results failed verification
        self.files = 0
        self.items = 0
        self.workers = 0
        self.seconds = 0.0

    @property
    def checked(self) -> list[Checked]:
        """The items that were checked rather than reused, by name."""
        if self._checked is None:
            from typecheck_build.engine.checked import decode_checked

            found = [each for data in self.encoded_checked for each in decode_checked(data)]
            self._checked = sorted(found, key=lambda each: each.item)
        return self._checked

    def has_crashed(self) -> bool:
        return any(diagnostic.problem.code == INTERNAL_ERROR for diagnostic in self.diagnostics)

    def suffix_at(self, path: str) -> str:
        return self.suffixes.get(path, self.suffix)

    def unreached_errors(self) -> list[str]:
        """The path of each error in a module that no program reaches."""
        unreached = set(self.extent.unreached) if self.diagnostics else set()
        return [each.path for each in self.diagnostics if each.path in unreached]

    def failed_members(self) -> list[Member]:
        return [member for member in self.members if member.failure is not None]

    def status(self) -> int:
        own = BUG if self.has_crashed() or self.stale else ERRORS if self.diagnostics else CLEAN
        return max([own, *(member.status for member in self.members)])
