"""Results under their keys. The salt keeps apart those of other builds, languages and settings."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.checker.fingerprint import hash_bytes
from typecheck_build.engine.cache.results import INTERFACE, ModuleResult, decode_module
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
        self.salt = f"/{salt:x}/"
        self.read_shared: Callable[[int], bytes | None] | None = None  # stands in for the store

    def latest(self, identity: int) -> ModuleResult | None:
        """The module's last result, whose items may still hold though the module has changed."""
        return self._result(self._key("latest", identity))

    def exact(self, key: int) -> ModuleResult | None:
        """The result for just one text and one set of imports, however long ago it was made."""
        return self._result(self._key("module", key))

    def part(self, name: str, digest: int) -> bytes | None:
        if self.read_shared is not None:
            return self.read_shared(digest)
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

    def _key(self, kind: str, digest: int) -> str:
        return f"{kind}{self.salt}{digest}"

    def _result(self, key: str) -> ModuleResult | None:
        data = self.store.get(key)
        if data is None:
            return None
        result = decode_module(data)
        for diagnostic in result.diagnostics:
            Diagnostic(diagnostic)  # finds damage now, while the run can still start afresh
        return result
