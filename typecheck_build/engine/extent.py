"""How much of a project a run covered."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.hints import Callable, final


@final
class Extent:
    """What a run left out, and what no program reaches. Paths are relative to the project.

    The snapshot keeps it, so a run that finds no change can report it without a search.
    """

    def __init__(self) -> None:
        self.folder = ""  # the current folder, if only its modules were checked
        self.with_tests = False  # asked for, or implied by what is named
        self.lacks_programs = False  # so `--reachable` found nothing to check
        self.unreached: list[str] = []  # checked, though no program imports them
        self.test_modules: list[str] = []
        self.absent_test_packages: list[str] = []  # if some test modules are only presumed
        self.broken_links: list[str] = []
        self.looping_links: list[str] = []
        self.projects: list[str] = []

    def omissions(self) -> list[list[str]]:
        return [
            self.test_modules,
            self.absent_test_packages,
            self.broken_links,
            self.looping_links,
            self.projects,
        ]

    def is_complete(self) -> bool:
        return not (self.folder or self.lacks_programs or any(self.omissions()))

    def with_paths(self, moved: Callable[[str], str]) -> Extent:
        """A copy of the omissions for a batch, with each path converted by `moved`."""
        extent = Extent()
        extent.lacks_programs = self.lacks_programs
        extent.absent_test_packages = self.absent_test_packages
        extent.test_modules = [moved(path) for path in self.test_modules]
        extent.broken_links = [moved(path) for path in self.broken_links]
        extent.looping_links = [moved(path) for path in self.looping_links]
        return extent

    def encode(self) -> bytes:
        writer = Writer()
        writer.text(self.folder)
        writer.number(int(self.with_tests))
        writer.number(int(self.lacks_programs))
        for paths in [self.unreached, *self.omissions()]:
            writer.names(paths)
        return writer.finish()


def decode_extent(data: bytes) -> Extent:
    extent, reader = Extent(), Reader(data)
    extent.folder = reader.text()
    extent.with_tests, extent.lacks_programs = reader.number() > 0, reader.number() > 0
    for paths in [extent.unreached, *extent.omissions()]:
        paths.extend(reader.names())
    return extent
