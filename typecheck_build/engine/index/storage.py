"""Adding a part to a module's result after the check, and reading it back."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.engine.incremental.program import Module
from typecheck_build.hints import Final

REFERENCES: Final = "references"
POSITIONS: Final = "positions"


def kept_part(module: Module, name: str) -> bytes | None:
    """As `Module.part`, but the part then stays in memory for as long as the result holds."""
    result = module.result()
    if result is None:
        return module.state.parts.get(hash_text(name))
    data = module.part(name, result)
    if data is not None:
        module.state.result = result
        module.state.parts[result.parts[name]] = data
    return data


def add_part(module: Module, name: str, data: bytes) -> None:
    state, results, result = module.state, module.program.results, module.result()
    if result is None or state.summary is None:
        state.parts[hash_text(name)] = data  # the store has lost the result that it belongs to
        return
    digest = result.parts[name] = hash_bytes(data)
    state.result = result
    state.parts[digest] = data
    if state.is_stored:
        results.put_part(name, digest, data)
        results.put(module.identity, state.summary.key, result.encode())
