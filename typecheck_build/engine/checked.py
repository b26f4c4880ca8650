"""Which items a run checked, and why. A cold run has many, so they stay encoded until asked for."""

from __future__ import annotations

from typecheck_build.engine.cache.records import Reader, Writer
from typecheck_build.hints import final


@final
class Checked:
    """Why an item was checked.

    | cause     | meaning                                                           |
    |-----------|-------------------------------------------------------------------|
    | unknown   | nothing is stored for its module                                  |
    | new       | its module's stored result lacks it                               |
    | edited    | its text changed                                                  |
    | group     | something changed for an item that is inferred together with it   |
    | input     | `name` means something else in `namespace`                        |
    | verified  | every item is checked, to be compared with the cache              |
    | gone      | `name` no longer means anything in `namespace`, or is ambiguous   |
    """

    def __init__(self, item: str, cause: str, namespace: str = "", name: str = "") -> None:
        self.item = item
        self.cause = cause
        self.namespace = namespace
        self.name = name


def encode_unknown(module: str, items: list[str]) -> bytes:
    """For the items of a module of which nothing was stored."""
    writer = Writer()
    writer.text(module)
    writer.names(items)
    return writer.finish()


def encode_checked(reasons: list[Checked]) -> bytes:
    writer = Writer()
    writer.text("")
    writer.names([])
    for reason in reasons:
        for text in (reason.item, reason.cause, reason.namespace, reason.name):
            writer.text(text)
    return writer.finish()


def decode_checked(data: bytes) -> list[Checked]:
    reader = Reader(data)
    module = reader.text()
    reasons = [Checked(f"{module}.{it}" if module else it, "unknown") for it in reader.names()]
    while not reader.is_at_end():
        reasons.append(Checked(reader.text(), reader.text(), reader.text(), reader.text()))
    return reasons
