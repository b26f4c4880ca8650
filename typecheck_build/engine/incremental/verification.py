"""`--verify-cache`: what the cache would have answered, held against a fresh check.

A crash may be the machine's doing, so a module with one proves nothing.
"""

from __future__ import annotations

from typecheck_build.engine.cache.snapshot import Snapshot
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import INTERNAL_ERROR, Outcome

_CRASHED = b""  # in place of an encoded result


def refuted_modules(reused: Program, fresh: Program) -> set[str]:
    """The paths whose results differ, in their diagnostics, their interfaces or their items."""
    claims, truths = _results(reused), _results(fresh)
    differing = {path for path, _ in claims.items() ^ truths.items()}
    return {path for path in differing if _CRASHED not in (claims.get(path), truths.get(path))}


def _results(program: Program) -> dict[str, bytes]:
    results = {}
    for module in program.own_modules():
        result = module.result
        assert result is not None
        has_crashed = _crashed([Diagnostic(data) for data in result.diagnostics])
        # Its links are left out: they would blame every importer of a module that is wrong.
        results[module.file.path] = _CRASHED if has_crashed else result.relinked([]).encode()
    return results


def refuted_answer(snapshot: Snapshot, fresh: Outcome) -> set[str]:
    """The paths of which a snapshot says something else, and "." if its counts are wrong."""
    claims = {(each.path, each.data) for each in snapshot.diagnostics}
    truths = {(each.path, each.data) for each in fresh.diagnostics}
    paths = {path for path, _ in claims ^ truths} - _crashed(fresh.diagnostics)
    is_miscounted = (snapshot.files, snapshot.items) != (fresh.files, fresh.items)
    return paths | {"."} if is_miscounted else paths


def _crashed(diagnostics: list[Diagnostic]) -> set[str]:
    return {each.path for each in diagnostics if each.problem.code == INTERNAL_ERROR}
