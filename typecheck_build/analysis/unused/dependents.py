"""Removing one finding alone. Other unused code may use it, and must then go with it."""

from __future__ import annotations

from typecheck_build.analysis.references import home_of
from typecheck_build.analysis.unused.findings import Finding, ImportUses, Unused
from typecheck_build.engine.incremental.program import Module


def with_dependents(unused: Unused, finding: Finding) -> list[Finding]:
    """The finding comes first."""
    found = {finding: None}
    waiting = [finding]
    while waiting:
        for dependent in _dependents(unused, waiting.pop()):
            if dependent not in found:
                found[dependent] = None
                waiting.append(dependent)
    return list(found)


def _dependents(unused: Unused, finding: Finding) -> list[Finding]:
    home = finding.module
    if finding.line is not None:
        return _users_of_import(unused, finding)
    users = [module for module in unused.findings if home.index in module.links]
    if finding.declaration is not None:
        users.append(home)
    return [each for user in users for each in _users_in(unused, user, finding)]


def _users_of_import(unused: Unused, finding: Finding) -> list[Finding]:
    index, line, entry = unused.indexes[finding.module], finding.line, finding.entry
    assert line is not None
    needing = set()
    for declaration, used in zip(index.declarations, index.uses, strict=True):
        uses = ImportUses(index, used)
        if uses.needs(line) if entry is None else uses.needs_entry(line, entry):
            needing.add(declaration)
    return [each for each in unused.findings[finding.module] if each.declaration in needing]


def _users_in(unused: Unused, user: Module, finding: Finding) -> list[Finding]:
    """The findings of one module that name a module, a declaration or an export."""
    home, index, findings = finding.module, unused.indexes[user], unused.findings[user]
    declaration = finding.declaration
    for each in unused.indexes[home].declarations if finding.entry is not None else []:
        if finding.entry is not None and each.name == finding.entry.name:
            declaration = each
    numbers = {
        number
        for number, each in enumerate(index.references)
        if home_of(user, each) is home and (declaration is None or each.owner == declaration.key())
    }
    naming: list[object] = [
        each
        for each, used in zip(index.declarations, index.uses, strict=True)
        if not numbers.isdisjoint(used)
    ]
    names = [] if declaration is None else [declaration.name]
    names += [each.name for each in declaration.constructors] if declaration else []
    for line in index.imports:
        if user.target(line.module) is home:
            entries = [at for at in line.entries or [] if at.name in names]
            naming += [line, *entries] if entries or declaration is None else []
    if naming and findings[0].kind == "module":
        return findings
    return [each for each in findings if (each.declaration or each.entry or each.line) in naming]
