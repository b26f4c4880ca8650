"""Results under their keys. The salt keeps apart those of other builds, languages and settings."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.engine.cache.results import INTERFACE, ModuleResult, Unpacked, decode_module
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.hints import final


@final
class ResultStore:
    """A module's result is found by its `key`, and its last result by its `identity`.

    `incremental.program.Module` has both. A part of a result is found by its own hash.
    """

    def __init__(self, store: Store, salt: int) -> None:
        self.store = store
        self.salt = salt
        self.infix = f"/{salt:x}/"
        self.packed: list[bytes] = []  # results that are yet to be stored
        self.packed_size = 0

    def latest(self, identity: int) -> ModuleResult | None:
        """The module's last result, whose items may still hold though the module has changed."""
        return self._result(self._key("latest", identity))

    def exact(self, key: int) -> ModuleResult | None:
        """The result for just one text and one set of imports, however long ago it was made."""
        return self._result(self._key("module", key))

    def part(self, name: str, digest: int) -> bytes | None:
        data = self.store.get(self._key(name, digest))
        # Other modules' results depend on an interface, so it must be the very one that they name.
        if data is not None and name == INTERFACE and hash_bytes(data) != digest:
            return None
        return data

    def put(self, identity: int, key: int, result: bytes) -> None:
        self.store.put(self._key("latest", identity), result)
        self.store.put(self._key("module", key), result)

    def put_part(self, name: str, digest: int, data: bytes) -> None:
        self.store.put(self._key(name, digest), data)

    def put_packed(self, packed: bytes) -> None:
        """Holds it for `unpack`, or for `take_packed` if another process is to store it."""
        if not self.store.is_frozen:
            self.packed.append(packed)
            self.packed_size += len(packed)

    def take_packed(self) -> list[bytes]:
        packed, self.packed, self.packed_size = self.packed, [], 0
        return packed

    def unpack(self) -> None:
        """Passes all that `put_packed` holds to the store."""
        for packed in self.take_packed():
            each = Unpacked(packed)
            for name, data in each.parts.items():
                self.put_part(name, each.result.parts[name], data)
            self.put(each.identity, each.key, each.encoded_result)

    def _key(self, kind: str, digest: int) -> str:
        return f"{kind}{self.infix}{digest}"

    def _result(self, key: str) -> ModuleResult | None:
        data = self.store.get(key)
        if data is None:
            return None
        result = decode_module(data)
        for diagnostic in result.diagnostics:
            Diagnostic(diagnostic)  # finds damage now, while the run can still start afresh
        return result
