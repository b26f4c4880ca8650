"""Advice for unknown names that another module declares: which import or export to add.

All the uses that one import would mend become one problem.
"""

from __future__ import annotations

from typecheck_build.checker.problems import Advice, Fix, Problem
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.library import Library
from typecheck_build.languages.advice.surface import Listing, Surface, import_line
from typecheck_build.project.layout import ModuleFile

_USES: Final = ("value", "constructor", "type", "qualifier")  # variants of "unknown-name"
_MOST_RIVALS: Final = 4


def should_search_modules(problems: list[Problem]) -> bool:
    """Whether to search other modules for a file's unknown names. A lone typo needs no search."""
    return len(problems) > 1 or any(
        not each.fixes or "." in each.facts["name"] for each in problems
    )


def advise_imports(library: Library, file: ModuleFile, problems: list[Problem]) -> list[Problem]:
    """`problems` are the file's unknown names, in order. Returns those that are left to report."""
    surface = library.surface(file)
    if surface is None:
        return problems
    adviser = _Adviser(library, file, surface)
    for problem in problems:
        adviser.sort(problem)
    for qualifier, uses in adviser.qualified.items():
        adviser.import_qualifier(qualifier, uses)
    adviser.import_bare_names()
    return [problem for problem in problems if problem not in adviser.merged]


@final
class _Adviser:
    """Groups one file's unknown names by the import or export that would resolve them."""

    def __init__(self, library: Library, file: ModuleFile, surface: Surface) -> None:
        self.library = library
        self.file = file
        self.surface = surface
        self.imported: dict[str, ModuleFile] = {}
        for module, _ in surface.qualifiers:
            found = library.find(module, file)
            if found is not None:
                self.imported[module] = found
        self.qualified: dict[str, list[Problem]] = {}  # by a qualifier that no import gives
        self.bare: list[Problem] = []
        self.merged: set[Problem] = set()
        self.order: dict[Problem, int] = {}

    def sort(self, problem: Problem) -> None:
        self.order[problem] = len(self.order)
        name = problem.facts.get("name", "")
        qualifier = _parts(name)[0]
        if not name:
            return
        if "module" in problem.facts:  # it stands in the list of an import
            self.expose(problem, [problem.facts["module"]])
        elif problem.variant not in _USES:
            return
        elif qualifier:
            modules = [module for module, each in self.surface.qualifiers if each == qualifier]
            # Several imports may share a qualifier, as `List` and `List.Extra as List` do.
            if not modules or not (self.expose(problem, modules) or problem.fixes):
                self.qualified.setdefault(qualifier, []).append(problem)
        elif not self.expose(problem, self.receiving(problem)):
            self.bare.append(problem)

    def listing(self, module: ModuleFile, problem: Problem) -> Listing | None:
        name = _parts(problem.facts["name"])[1]
        is_type = problem.variant == "type" or "module" in problem.facts
        listing = self.library.listing(module, name, is_type and name[:1].isupper())
        # This variant does not say whether the name is a type's.
        if problem.variant == "qualifier" and (listing is None or not listing.is_exposed):
            return self.library.listing(module, name, True) or listing
        return listing

    def offers(self, module: ModuleFile, problem: Problem) -> bool:
        listing = self.listing(module, problem)
        return listing is not None and listing.is_exposed

    def receiving(self, problem: Problem) -> list[str]:
        """The project's modules from which the bare name would arrive, if they exposed it."""
        own = [] if problem.fixes else [each for each in self.imported.values() if each.is_own]
        listings = [(module.name, self.listing(module, problem)) for module in own]
        return [name for name, of in listings if of and self.surface.would_receive(name, of.entry)]

    def expose(self, problem: Problem, modules: list[str]) -> bool:
        for module in [self.imported[name] for name in modules if name in self.imported]:
            listing, surface = self.listing(module, problem), self.library.surface(module)
            if listing is not None and surface is not None and not listing.is_exposed:
                facts = {"module": module.name, "entry": listing.entry}
                problem.advice = Advice("not-exposed" if module.is_own else "private", facts)
                if module.is_own:
                    edits = surface.add_export(listing.entry)
                    problem.fixes = [Fix("expose", listing.entry, edits, path=module.path)]
                    problem.names = []
                return True
        return False

    def import_qualifier(self, qualifier: str, uses: list[Problem]) -> None:
        rivals: list[ModuleFile] = []
        is_known = any(each == qualifier for _, each in self.surface.qualifiers)
        for module in self.library.named(qualifier, self.file, is_known):
            is_mended = module.name in self.imported and all(use.fixes for use in uses)
            has_some = any(self.offers(module, use) for use in uses)
            is_new = (module.name, qualifier) not in self.surface.qualifiers
            if has_some and is_new and not is_mended and self.library.can_import(self.file, module):
                rivals.append(module)
        if is_known:
            uses = [use for use in uses if any(self.offers(each, use) for each in rivals)]
        complete = [each for each in rivals if all(self.offers(each, use) for use in uses)]
        rivals = complete or rivals
        if not rivals:
            # With a fix at each use, the qualifier is only misspelt.
            if not all(use.fixes for use in uses):
                self.merge(uses, None, None)
            return
        if rivals[0].name == qualifier:
            rivals = rivals[:1]
        # `import Session exposing (Session)` is one missing line.
        bare = [use for use in self.bare if len(rivals) == 1 and self.wants(rivals[0], use)]
        taken = set(bare)
        self.bare = [use for use in self.bare if use not in taken]
        lines = [import_line(each.name, qualifier, self.entries(each, bare)) for each in rivals]
        fix = Fix("import", lines[0], [], lines) if len(rivals) == 1 and complete else None
        self.merge(uses + bare, Advice("missing-import", names=lines[:_MOST_RIVALS]), fix)

    def wants(self, module: ModuleFile, use: Problem) -> bool:
        """Whether `module` has a bare name, and checking has found nothing better for it."""
        if module.name in self.imported and use.facts["name"][0].isalpha():
            name = use.facts["name"]
            written = [
                f"{each}.{name}" for at, each in self.surface.qualifiers if at == module.name
            ]
            return any(each in use.names for each in written) and self.offers(module, use)
        return self.offers(module, use)

    def import_bare_names(self) -> None:
        """Greedy set cover: repeatedly picks the module that has most of the remaining names."""
        candidates = dict(self.imported)
        for use in self.bare:
            if not use.fixes:
                for module in self.library.declaring(use.facts["name"], self.file):
                    candidates.setdefault(module.name, module)
        served = {
            module: [use for use in self.bare if self.wants(module, use)]
            for module in candidates.values()
            if module.path != self.file.path
        }
        served = {
            module: uses
            for module, uses in served.items()
            if uses and (module.name in self.imported or self.can_add(module, uses))
        }
        while served:
            ranked = sorted(served, key=lambda each: self.rank(each, served[each]))
            uses = served[ranked[0]]
            best = self.rank(ranked[0], uses)[:2]
            rivals = [m for m in ranked if served[m] == uses and self.rank(m, uses)[:2] == best]
            self.import_names(rivals, uses)
            done = set(uses)
            left = {m: [use for use in each if use not in done] for m, each in served.items()}
            served = {module: each for module, each in left.items() if each}

    def can_add(self, module: ModuleFile, uses: list[Problem]) -> bool:
        """Whether a new import is possible and needed: some name has no well-typed suggestion."""
        is_needed = any(not use.fixes and "fits" not in use.facts for use in uses)
        return is_needed and self.library.can_import(self.file, module)

    def rank(self, module: ModuleFile, uses: list[Problem]) -> tuple[int, bool, str]:
        names = {use.facts["name"] for use in uses}
        return -len(names), module.name not in self.imported, module.name

    def import_names(self, rivals: list[ModuleFile], uses: list[Problem]) -> None:
        if (
            len(uses) == 1
            and any("." in each for each in uses[0].names)
            and rivals[0].name in self.imported
        ):
            return  # qualifying it is as simple, and is suggested already
        lines = [import_line(each.name, each.name, self.entries(each, uses)) for each in rivals]
        entries = self.entries(rivals[0], uses)
        edits = self.surface.extend_import(rivals[0].name, entries)
        advice = Advice("missing-import", names=lines[:_MOST_RIVALS])
        if len(entries) == 1 and entries[0][0].islower():
            advice.facts["doubtful"] = "yes"  # it could as well be a variable that is not bound
        fix = Fix("import", lines[0], [], lines)
        if edits and len(rivals) == 1:
            advice = Advice("unlisted", {"module": rivals[0].name}, names=entries)
            fix = Fix("list", ", ".join(entries), edits, path=self.file.path)
        self.merge(uses, advice, fix if len(rivals) == 1 else None)

    def entries(self, module: ModuleFile, uses: list[Problem]) -> list[str]:
        listings = [self.listing(module, use) for use in uses]
        entries = {listing.entry for listing in listings if listing is not None}
        return sorted([entry for entry in entries if f"{entry}(..)" not in entries])

    def merge(self, uses: list[Problem], advice: Advice | None, fix: Fix | None) -> None:
        first = min(uses, key=self.order.__getitem__)
        self.merged.update([use for use in uses if use is not first])
        if len(uses) > 1:
            first.facts["other-uses"] = str(len(uses) - 1)
        if advice is not None:
            first.advice, first.names = advice, []
            first.fixes = [] if fix is None else [fix]


def _parts(name: str) -> tuple[str, str]:
    """The qualifier and the rest. The dot of an operator such as `|.` is part of it."""
    qualifier, _, bare = name.rpartition(".")
    return (qualifier, bare) if name[:1].isalpha() else ("", name)
