"""`--verify-cache`: what the cache would have answered, compared with a fresh check.

A crash may not recur, so a module with one is not compared.
"""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.engine.cache.results import LOOKUPS
from typecheck_build.engine.cache.snapshot import Snapshot
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.index.storage import POSITIONS, REFERENCES
from typecheck_build.engine.outcome import INTERNAL_ERROR, Outcome

# A module may have looked up more names than it had to, and has an index only if one was asked for.
_UNCOMPARED = (LOOKUPS, REFERENCES, POSITIONS)


class Claim(NamedTuple):
    """What a run says of one module, apart from its imports, which have claims of their own."""

    summary: tuple[int, int, bool]
    details: tuple[list[bytes], dict[str, int]] | None  # None if the store has lost them
    has_crashed: bool


def claims_of(program: Program) -> dict[str, Claim]:
    return {module.file.path: _claim(module) for module in program.modules}


def _claim(module: Module) -> Claim:
    state, result = module.state.summary, module.result()
    assert state is not None
    summary = state.interface, state.item_count, state.has_diagnostics
    if result is None:
        return Claim(summary, None, False)
    parts = {name: digest for name, digest in result.parts.items() if name not in _UNCOMPARED}
    has_crashed = bool(_crashed([Diagnostic(data) for data in result.diagnostics]))
    return Claim(summary, (result.diagnostics, parts), has_crashed)


def refuted_claims(claims: dict[str, Claim], fresh: Program) -> set[str]:
    """The paths whose results differ, in their diagnostics, their interfaces or their items."""
    truths = claims_of(fresh)
    shared = claims.keys() & truths.keys()
    return (claims.keys() ^ truths.keys()) | {p for p in shared if _differ(claims[p], truths[p])}


def refuted_modules(reused: Program, fresh: Program) -> set[str]:
    return refuted_claims(claims_of(reused), fresh)


def _differ(claim: Claim, truth: Claim) -> bool:
    if claim.has_crashed or truth.has_crashed:
        return False
    return claim.summary != truth.summary or claim.details not in (None, truth.details)


def refuted_answer(snapshot: Snapshot, fresh: Outcome) -> set[str]:
    """The paths of which a snapshot says something else, and "." if its counts are wrong."""
    claims = {(each.path, each.data) for each in snapshot.diagnostics}
    truths = {(each.path, each.data) for each in fresh.diagnostics}
    paths = {path for path, _ in claims ^ truths} - _crashed(fresh.diagnostics)
    is_miscounted = (snapshot.files, snapshot.items) != (fresh.files, fresh.items)
    return paths | {"."} if is_miscounted else paths


def _crashed(diagnostics: list[Diagnostic]) -> set[str]:
    return {each.path for each in diagnostics if each.problem.code == INTERNAL_ERROR}
