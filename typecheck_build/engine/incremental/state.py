"""What is known of one module's result. Only the planner moves it from one state to the next."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.cache.results import INTERFACE, ModuleResult, Unpacked
from typecheck_build.hints import Final, final

UNKNOWN: Final = 0  # no earlier run left anything here, though the store may have a result
STALE: Final = 1  # `summary` is of the previous result, which may no longer hold
FRESH: Final = 2  # `summary` holds in this run

NOWHERE: Final = (0, 0)  # as an offset and a size


@final
class Summary:
    """All that a run needs of a module in which nothing changed. The snapshot keeps it."""

    def __init__(self, key: int, interface: int, item_count: int, has_diagnostics: bool) -> None:
        self.key = key  # of the result, and so a hash of all its inputs
        self.interface = interface
        self.item_count = item_count
        self.has_diagnostics = has_diagnostics

    def write(self, writer: Writer) -> None:
        writer.number(self.key)
        writer.number(self.interface)
        writer.number(self.item_count)
        writer.number(int(self.has_diagnostics))


def read_summary(reader: Reader) -> Summary:
    return Summary(reader.number(), reader.number(), reader.number(), reader.number() > 0)


def summarise(key: int, result: ModuleResult) -> Summary:
    return Summary(key, result.parts[INTERFACE], result.item_count, len(result.diagnostics) > 0)


@final
class ModuleState:
    """One module's status, with as much of its result as is in memory."""

    def __init__(self, summary: Summary | None = None) -> None:
        self.status = UNKNOWN if summary is None else STALE
        self.summary = summary
        self._result: ModuleResult | None = None
        self._packed = b""  # the result as a worker sent it, until something asks for it
        self.parts: dict[int, bytes] = {}  # by their hash
        self.is_stored = True  # false for a result of unsaved text
        # The fingerprint of its interface in this run. It is known before its bodies are checked.
        self.interface = 0
        self.place = NOWHERE  # of that interface, in the file that this run's workers share

    @property
    def result(self) -> ModuleResult | None:
        """The one that `summary` is of, if it is in memory."""
        if self._packed:
            unpacked = Unpacked(self._packed)
            for name, data in unpacked.parts.items():
                self.parts[unpacked.result.parts[name]] = data
            self._result, self._packed = unpacked.result, b""
        return self._result

    @result.setter
    def result(self, result: ModuleResult | None) -> None:
        self._result, self._packed = result, b""

    def expire(self) -> None:
        """Marks the result as unconfirmed, at the start of a run."""
        self.status = UNKNOWN if self.summary is None else STALE
        self.interface, self.place = 0, NOWHERE

    def confirm(self) -> None:
        """The previous result still holds."""
        assert self.summary is not None
        self.status = FRESH
        self.interface = self.summary.interface

    def publish(self, fingerprint: int, interface: bytes) -> None:
        """If `interface` is empty, it is read when it is needed."""
        self.interface = fingerprint
        if interface:
            self.parts[fingerprint] = interface

    def reuse(self, key: int, result: ModuleResult) -> None:
        """Makes an earlier result the current one, and frees the parts that it does not use."""
        used = result.parts.values()
        self.parts = {digest: self.parts[digest] for digest in used if digest in self.parts}
        self.result, self.summary = result, summarise(key, result)
        self.confirm()

    def renew(self, summary: Summary, packed: bytes) -> None:
        """Takes the result of a check, whose interface is published. `packed` may be empty."""
        if len(self.parts) > 1:
            self.parts = {key: data for key, data in self.parts.items() if key == self.interface}
        self._result, self._packed, self.summary = None, packed, summary
        self.confirm()
