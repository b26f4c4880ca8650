"""Results under their keys. The salt keeps apart those of other builds, languages and settings."""

from __future__ import annotations

from typing import final

from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.results import (
    Interface,
    ModuleResult,
    decode_module,
)
from typecheck_build.engine.cache.store import Store
from typecheck_build.project.layout import ModuleFile


@final
class ResultStore:
    def __init__(self, store: Store, salt: int) -> None:
        self.store = store
        self.salt = salt

    def latest(self, file: ModuleFile) -> ModuleResult | None:
        """The module's last result, whose items may still hold though the module has changed."""
        return self._module(self._latest_key(file))

    def exact(self, file: ModuleFile, digest: int, links: list[int]) -> ModuleResult | None:
        """The result for just this text and these imports, however long ago it was."""
        if not self.store.is_writable:
            return None  # unsaved text is hardly ever there, and asking would open the database
        return self._module(self._exact_key(file, digest, links))

    def remember(self, file: ModuleFile, result: ModuleResult) -> None:
        data = result.encode()
        self.store.put(self._latest_key(file), data)
        self.store.put(self._exact_key(file, result.digest, result.links), data)

    def items(self, result: ModuleResult) -> bytes | None:
        return self.store.get(self._key("items", result.items))

    def remember_items(self, data: bytes) -> int:
        digest = hash_bytes(data)
        self.store.put(self._key("items", digest), data)
        return digest

    def interface(self, fingerprint: int) -> Interface | None:
        data = self.store.get(self._key("interface", fingerprint))
        return None if data is None else Interface(data)

    def remember_interface(self, interface: Interface) -> None:
        self.store.put(self._key("interface", interface.fingerprint), interface.data)

    def _key(self, kind: str, digest: int) -> str:
        return f"{kind}/{self.salt:x}/{digest:x}"

    def _latest_key(self, file: ModuleFile) -> str:
        return self._key("latest", hash_text(_identity(file)))

    def _exact_key(self, file: ModuleFile, digest: int, links: list[int]) -> str:
        return self._key("module", hash_text(f"{_identity(file)} {digest} {links}"))

    def _module(self, key: str) -> ModuleResult | None:
        data = self.store.get(key)
        try:
            return None if data is None else decode_module(data)
        except DamagedError:
            return None


def _identity(file: ModuleFile) -> str:
    return f"{file.package} {file.name} {file.path}"
