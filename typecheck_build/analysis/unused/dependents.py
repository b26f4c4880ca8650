"""Finding the other unused code that must be removed along with one finding, since it uses it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from typecheck_build.analysis.index import index_of
from typecheck_build.analysis.references import home_of
from typecheck_build.analysis.unused.findings import Finding
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.nodes import ImportUses
from typecheck_build.engine.index.references import ModuleIndex
from typecheck_build.languages.names.source_map import TopLevel


def with_dependents(findings: dict[Module, list[Finding]], first: Finding) -> list[Finding]:
    """`first`, followed by the findings that depend on it, directly or not."""
    indexes: Callable[[Module], ModuleIndex] = cache(index_of)
    found, waiting = {first: None}, [first]
    while waiting:
        finding = waiting.pop()
        home = finding.module
        if finding.line is not None:
            starts = {home: _users_of_import(indexes(home), finding)}
        else:
            users = [each for each in findings if home.index in each.links]
            users += [home] if finding.declaration is not None else []
            named = finding.declaration or _exported(indexes(home), finding)
            starts = {user: _users_of(user, indexes(user), home, named) for user in users}
        for user, places in starts.items():
            for each in findings[user] if places else []:
                if (each.kind == "module" or each.span.start in places) and each not in found:
                    found[each] = None
                    waiting.append(each)
    return list(found)


def _exported(index: ModuleIndex, finding: Finding) -> TopLevel | None:
    name = "" if finding.entry is None else finding.entry.name
    return next((each for each in index.declarations if each.name == name), None)


def _users_of_import(index: ModuleIndex, finding: Finding) -> set[int]:
    """The name offsets of the declarations that need the finding's import."""
    line, entry, starts = finding.line, finding.entry, set()
    assert line is not None
    for declaration, used in zip(index.declarations, index.uses, strict=True):
        uses = ImportUses(index, used)
        if uses.needs(line) if entry is None else entry not in uses.idle_entries(line):
            starts.add(declaration.name_start)
    return starts


def _users_of(user: Module, index: ModuleIndex, home: Module, named: TopLevel | None) -> set[int]:
    """The offsets of the declarations and imports that use `named`, or if None, any of `home`."""
    numbers = {
        number
        for number, each in enumerate(index.references)
        if home_of(user, each) is home and (named is None or each.owner == named.key())
    }
    pairs = zip(index.declarations, index.uses, strict=True)
    starts = {each.name_start for each, used in pairs if not numbers.isdisjoint(used)}
    names = [] if named is None else [named.name, *(each.name for each in named.constructors)]
    for line in index.imports:
        if user.target(line.module) is home:
            entries = [entry.start for entry in line.entries or [] if entry.name in names]
            starts.update([line.start, *entries] if entries or named is None else [])
    return starts
