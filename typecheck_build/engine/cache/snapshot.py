"""The last run in one project: all that it read, and what it answered.

If all those inputs are unchanged, the answer is reused, and the database is never opened.
"""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.engine.extent import Extent, decode_extent
from typecheck_build.hints import TYPE_CHECKING, final
from typecheck_build.project.files import Observation

if TYPE_CHECKING:
    from typecheck_build.engine.diagnostics import Diagnostic


@final
class Snapshot:
    """One run's inputs, its modules, and its diagnostics."""

    def __init__(self, salt: int) -> None:
        self.salt = salt
        self.request = 0  # a hash of what was asked, or 0 if the answer must not be reused
        self.observations: dict[str, Observation] = {}
        # As `incremental.program_encoding` has them. A run that finds no change never decodes them.
        self.modules = b""
        self.summaries = b""
        self.files = 0
        self.items = 0
        self.diagnostics: list[Diagnostic] = []
        self.extent = Extent()

    def encode(self) -> bytes:
        writer = Writer()
        for number in (self.salt, self.request, self.files, self.items):
            writer.number(number)
        writer.names(list(self.observations))
        for observation in self.observations.values():
            writer.number(observation.stamp)
            writer.number(observation.digest)
        writer.blob(self.modules)
        writer.blob(self.summaries)
        writer.blobs([diagnostic.data for diagnostic in self.diagnostics])
        writer.blob(self.extent.encode())
        return writer.finish()


def snapshot_name(root: str) -> str:
    return f"run-{hash_text(root):016x}"


def decode_snapshot(data: bytes | None, salt: int) -> Snapshot:
    """An absent, damaged or foreign snapshot is an empty one."""
    snapshot = Snapshot(salt)
    try:
        reader = Reader(data or b"")
        if reader.number() != salt:
            return snapshot
        snapshot.request = reader.number()
        snapshot.files, snapshot.items = reader.number(), reader.number()
        for key in reader.names():
            snapshot.observations[key] = Observation(reader.number(), reader.number())
        snapshot.modules, snapshot.summaries = reader.blob(), reader.blob()
        snapshot.diagnostics = [_diagnostic(blob) for blob in reader.blobs()]
        snapshot.extent = decode_extent(reader.blob())
    except DamagedError:
        return Snapshot(salt)
    return snapshot


def _diagnostic(data: bytes) -> Diagnostic:
    """A run that finds no change and no error need not load what decodes types."""
    from typecheck_build.engine.diagnostics import Diagnostic

    return Diagnostic(data)
