"""What the check of one module gives, in the form in which it travels to the parent."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.engine.incremental.state import Summary, read_summary
from typecheck_build.hints import final


@final
class Findings:
    """The parent needs only `summary` and `interface`. It passes `packed` on to the store."""

    def __init__(self, summary: Summary, interface: bytes, packed: bytes) -> None:
        self.summary = summary
        self.interface = interface  # empty if the parent has it already, or if it is parked
        self.packed = packed  # see `results.pack`. Empty if it is parked.
        self.has_crashed = False
        self.checked_count = 0
        self.encoded_checked = b""

    def write(self, writer: Writer) -> None:
        self.summary.write(writer)
        writer.blob(self.interface)
        writer.blob(self.packed)
        writer.number(int(self.has_crashed))
        writer.number(self.checked_count)
        writer.blob(self.encoded_checked)


def read_findings(reader: Reader) -> Findings:
    findings = Findings(read_summary(reader), reader.blob(), reader.blob())
    findings.has_crashed = reader.number() > 0
    findings.checked_count, findings.encoded_checked = reader.number(), reader.blob()
    return findings
