"""The modules that a file could import, read on demand and only for advice.

All reads go through `Files`, so they are inputs of the run. No stored result depends on them.
"""

from __future__ import annotations

import re

from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.surface import Listing, Surface
from typecheck_build.languages.protocol import Language, Outline
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile, Project

_MOST_SEARCHES: Final = 30  # through the text of every module, in one run
_MOST_DECLARERS: Final = 40  # a name that more modules declare is too common to suggest one


@final
class Library:
    """Finds, reads and searches the modules of a project, and memoises what it has read."""

    def __init__(self, language: Language, project: Project, files: Files) -> None:
        self.language = language
        self.project = project
        self.files = files
        self.outlines: dict[str, Outline] = {}
        self.surfaces: dict[str, Surface | None] = {}
        self.imports: dict[str, list[ModuleFile]] = {}
        self.searches: dict[tuple[str, int], list[tuple[ModuleFile, str]]] = {}

    def data(self, file: ModuleFile) -> bytes:
        try:
            return self.files.read(file.location)
        except ProjectError:
            return b""  # only a module that is imported has to be readable

    def outline(self, file: ModuleFile) -> Outline:
        if file.path not in self.outlines:
            text = self.language.decode(self.data(file)).text
            self.outlines[file.path] = self.language.outline(file, text)
        return self.outlines[file.path]

    def surface(self, file: ModuleFile) -> Surface | None:
        if file.path not in self.surfaces:
            self.surfaces[file.path] = self.language.surface(self.outline(file))
        return self.surfaces[file.path]

    def listing(self, file: ModuleFile, name: str, is_type: bool) -> Listing | None:
        surface = self.surface(file)
        return None if surface is None else surface.listing(name, is_type)

    def find(self, module: str, importer: ModuleFile) -> ModuleFile | None:
        found = self.project.find(module, importer)
        return found[0] if len(found) == 1 else None

    def named(self, qualifier: str, importer: ModuleFile, is_shared: bool) -> list[ModuleFile]:
        """The modules that a qualifier may stand for, the likeliest first.

        `is_shared` says that some import already has this qualifier.
        """
        names = sorted(set(self.project.module_names(importer)))
        pattern = rf"\nimport +([\w.]+) +as +{re.escape(qualifier)}\b(?!\.)"
        is_exact = qualifier in names
        found = [] if is_exact and not is_shared else self.search(pattern, importer)
        habits = [name for _, name in found]
        by_habit = sorted(set(habits), key=lambda name: (-habits.count(name), name))
        by_ending = [name for name in names if f".{name}".endswith(f".{qualifier}")]
        ordered = dict.fromkeys(
            [*[qualifier] * is_exact, *by_habit, *by_ending, f"{qualifier}.Extra"]
        )
        return [file for name in ordered if (file := self.find(name, importer)) is not None]

    def declaring(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        """The modules whose text looks as if it declared `name`."""
        escaped = re.escape(name)
        if name[0].isupper():
            pattern = rf"(?:type|alias|[=|])\s+({escaped})\b"
        elif name[0].isalpha():
            pattern = rf"\n(?:port |foreign )?({escaped})\b"
        else:
            pattern = rf"\ninfix .*\(({escaped})\)"
        found = self.search(pattern, importer, name)
        return [file for file, _ in found] if len(found) <= _MOST_DECLARERS else []

    def search(
        self, pattern: str, importer: ModuleFile, word: str = ""
    ) -> list[tuple[ModuleFile, str]]:
        """The modules that match `pattern`, each with the text of its group. All hold `word`."""
        names = self.project.module_names(importer)
        key = (pattern, len(names))  # a test module can import more than the others
        if key not in self.searches and len(self.searches) < _MOST_SEARCHES:
            regex, needle = re.compile(pattern.encode()), word.encode()
            found = self.searches[key] = []
            for name in sorted(set(names)):
                file = self.find(name, importer)
                data = b"" if file is None else b"\n" + self.data(file)
                match = regex.search(data) if needle in data else None
                if file is not None and match is not None:
                    found.append((file, match[1].decode()))
        return self.searches.get(key, [])

    def can_import(self, importer: ModuleFile, module: ModuleFile) -> bool:
        """Whether the import would close no cycle."""
        seen, stack = {module.path}, [module]
        while stack and importer.path not in seen:
            for other in self.own_imports(stack.pop()):
                if other.path not in seen:
                    seen.add(other.path)
                    stack.append(other)
        return importer.path not in seen

    def own_imports(self, file: ModuleFile) -> list[ModuleFile]:
        if file.is_own and file.path not in self.imports:
            names = self.language.skim(file, self.data(file))
            if names is None:
                names = [entry.module for entry in self.outline(file).imports()]
            found = [self.find(name, file) for name in names]
            self.imports[file.path] = [each for each in found if each is not None and each.is_own]
        return self.imports.get(file.path, [])
