"""Content hashes, which are stable across runs and machines."""

from __future__ import annotations

from librt.strings import BytesWriter, write_i64_le
from xxhash import xxh3_64_intdigest

from typecheck_build.checker.kinds import show_kind
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.types import (
    Alias,
    App,
    Con,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
)
from typecheck_build.hints import final


def hash_bytes(data: bytes) -> int:
    # 62 bits fit a machine word in compiled code.
    return xxh3_64_intdigest(data) >> 2


def hash_text(text: str) -> int:
    # A path that is not UTF-8 holds lone surrogates.
    return hash_bytes(text.encode("utf-8", "surrogatepass"))


def hash_numbers(numbers: list[int]) -> int:
    return hash_bytes(packed_numbers(numbers))


def packed_numbers(numbers: list[int]) -> bytes:
    """Each in 64 bits, little-endian."""
    packed = BytesWriter()
    for number in numbers:
        write_i64_le(packed, number)
    return packed.getvalue()


@final
class _Spelling:
    """Spells a type in prefix form. An alias counts as its fingerprint, which covers its body."""

    def __init__(self, prefix: str) -> None:
        self.words = [prefix]

    def add(self, type: Type) -> None:
        words = self.words
        if len(words) > TYPE_SIZE:
            raise TypeTooLargeError
        if isinstance(type, Con):
            words.append(type.key)
        elif isinstance(type, Fun):
            words.append("->")
            self.add(type.parameter)
            self.add(type.result)
        elif isinstance(type, App):
            words.append("@")
            self.add(type.head)
            self.add(type.argument)
        elif isinstance(type, Var):
            words.append(type.name)
        elif isinstance(type, Alias):
            words.append(str(type.definition.fingerprint))
            for argument in type.arguments:
                self.add(argument)
        else:
            assert isinstance(type, Row)
            self.add_row(type)

    def add_row(self, row: Row) -> None:
        self.words.append("{")
        for label in sorted(row.fields):
            self.words.append(label)
            self.add(row.fields[label])
        if row.tail is not None:
            self.words.append("|")
            self.add(row.tail)
        self.words.append("}")


def fingerprint(name: str, scheme: Scheme) -> int:
    """A hash that changes whenever a verdict or a message about a use of `name` could."""
    spelling = _Spelling(name)
    for variable in scheme.variables:
        spelling.words.append(f"{variable.name}:{show_kind(variable.kind)}:{variable.traits}")
    spelling.add(scheme.type)
    for evidence in scheme.evidence:
        spelling.add(evidence.left)
        spelling.add(evidence.right)
        spelling.add(evidence.goal)
    return hash_text(" ".join(spelling.words))
