"""Finding declarations by a part of their name."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import nsmallest
from typing import NamedTuple

from typecheck_build.analysis.index import index_of
from typecheck_build.checker.problems import Span
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.references import Reference

CONSTRUCTOR = "constructor"  # a kind, besides those of a `TopLevel`


class Match(NamedTuple):
    module: Module
    kind: str
    name: str
    span: Span


def search(modules: Iterable[Module], query: str, most: int) -> list[Match]:
    """The best matches first. `Page.vi` finds `view` in the modules with `Page` in their name."""
    qualifier, _, wanted = query.strip().lower().rpartition(".")
    ranked: list[tuple[tuple[int, int, str, str], Match]] = []
    known: dict[str, Reference] = {}
    for module in [each for each in modules if qualifier in each.file.name.lower()]:
        for each in index_of(module, known).declarations:
            named = [(each.kind, each.name, each.name_span())]
            named += [(CONSTRUCTOR, entry.name, entry) for entry in each.constructors]
            for kind, name, span in named:
                rank = _rank(wanted, name.lower())
                if rank is not None:
                    order = (rank, len(name), name, module.file.path)
                    ranked.append((order, Match(module, kind, name, span)))
    return [match for _, match in nsmallest(most, ranked, key=lambda pair: pair[0])]


def _rank(wanted: str, name: str) -> int | None:
    if wanted in name:
        return 0 if name.startswith(wanted) else 1
    letters = iter(name)
    return 2 if all(letter in letters for letter in wanted) else None
