"""Where modules lie: `Data/Shape` under a source folder is the module `Data.Shape`."""

from __future__ import annotations

import os

from typecheck_build.hints import final, mypyc_attr
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import PROJECT_FILES, Files


@final
class ModuleFile:
    """A module's file. `path` is the same on every machine, and `location` is absolute.

    Only the project's own modules are checked. Others are read for their interfaces.
    """

    def __init__(self, name: str, path: str, location: str, package: str, is_own: bool) -> None:
        self.name = name  # empty for a file whose path gives it no name
        self.path = path
        self.location = location
        self.package = package
        self.is_own = is_own

    def is_same(self, other: ModuleFile) -> bool:
        ours = (self.name, self.location, self.package, self.is_own)
        return ours == (other.name, other.location, other.package, other.is_own)


@mypyc_attr(allow_interpreted_subclasses=True)
class Purpose:
    """What a project says of who uses its modules, and of the packages that it uses itself."""

    def __init__(self) -> None:
        self.public: list[str] = []  # the modules that other projects may import
        self.tests = ""  # the path of the folder of tests, if there is one
        self.test_modules: list[str] = []  # whatever imports one of these is a test
        self.manifest = ""  # the path of the file that lists the dependencies
        self.dependencies: list[str] = []  # the direct ones that it could do without
        self.test_dependencies: list[str] = []


@mypyc_attr(allow_interpreted_subclasses=True)
class Project:
    """Finds a project's modules. It may read any file through `Files`, except a module's text."""

    def entries(self, paths: list[str]) -> list[ModuleFile]:
        """The modules at or under some absolute paths. No path means the whole project."""
        raise NotImplementedError

    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        """The modules that an import could mean."""
        raise NotImplementedError

    def module_names(self, importer: ModuleFile) -> list[str]:
        """All that `importer` could import, for suggestions."""
        return []

    def own_modules(self) -> list[ModuleFile]:
        """All of them, even those that a check of the whole project does not reach."""
        return self.entries([])

    def purpose(self) -> Purpose:
        return Purpose()

    def is_program(self, file: ModuleFile, defines_main: bool) -> bool:
        return defines_main

    def damaged(self, file: ModuleFile, module: str) -> ProjectError:
        """For the package of `file`, in which `module` is missing or part of a cycle."""
        return ProjectError("broken-package", name=file.package, path=file.location, module=module)

    # Links in the source folders that were passed over so far, by their paths.

    def broken_links(self) -> list[str]:
        return []

    def looping_links(self) -> list[str]:
        return []

    def broken_link_for(self, name: str) -> str:
        """The broken link that stands where a module would, if one does."""
        return ""

    # For a language whose tests have dependencies of their own.

    def has_tests(self) -> bool:
        """Whether the language tells tests apart at all."""
        return False

    def is_test_path(self, path: str) -> bool:
        return False

    def test_modules(self) -> list[ModuleFile]:
        """Those outside the source folders, if the project was opened with its tests."""
        return []

    def test_source(self, name: str) -> str:
        """The package or folder that has this module for tests only, if there is one."""
        return ""

    def find_for_tests(self, name: str) -> list[ModuleFile]:
        """As `find`, if the project was opened with its tests."""
        return []

    def absent_test_packages(self) -> list[str]:
        """The test dependencies that are not installed. An unknown module may be in one."""
        return []


def broken_link(path: str) -> ProjectError:
    return ProjectError("unreadable", path=path, cause="it is a link that leads nowhere")


def is_module_word(word: str) -> bool:
    return word[:1].istitle() and word.replace("_", "").isalnum()


@final
class SourceFolder:
    """A folder whose files are modules, named by their paths below it."""

    def __init__(
        self, files: Files, location: str, path: str, suffix: str, package: str, is_own: bool
    ) -> None:
        self.files = files
        self.location = location
        self.path = path
        self.suffix = suffix
        self.package = package
        self.is_own = is_own
        self.real_paths: dict[str, str] = {}  # of the subfolders that `modules` has listed
        self.loops: set[str] = set()

    def find(self, name: str) -> ModuleFile | None:
        # Listings, not probes: they are exact about case, and few enough to check on every run.
        words = name.split(".")
        folder = self.location
        for word in words[:-1]:
            if not self.files.listing(folder).get(word):
                return None
            folder += os.sep + word
        if self.files.listing(folder).get(words[-1] + self.suffix) is not False:
            return None
        return self.module(words)

    def module(self, words: list[str]) -> ModuleFile:
        path = self.path_of("/".join(words) + self.suffix)
        location = self.location + os.sep + os.sep.join(words) + self.suffix
        return ModuleFile(".".join(words), path, location, self.package, self.is_own)

    def path_of(self, inner: str) -> str:
        return inner if self.path == "." else f"{self.path}/{inner}"

    def modules(self, words: list[str]) -> list[ModuleFile]:
        """Every module under one subfolder, but for those of other projects or behind a loop."""
        found: list[ModuleFile] = []
        stack: list[tuple[list[str], list[str]]] = [(words, [])]
        while stack:
            words, above = stack.pop()
            folder = os.sep.join([self.location, *words])
            real = self.real_path(folder)
            if any(is_within(each, real) for each in above):
                self.loops.add(self.path_of("/".join(words)))
                continue
            entries = self.files.listing(folder)
            if above and any(name in entries for name in PROJECT_FILES):
                continue
            for name, is_folder in entries.items():
                if is_folder:
                    if is_module_word(name):
                        stack.append(([*words, name], [*above, real]))
                elif name.endswith(self.suffix) and is_module_word(name[: -len(self.suffix)]):
                    found.append(self.module([*words, name[: -len(self.suffix)]]))
        return found

    def real_path(self, folder: str) -> str:
        real = self.real_paths.get(folder)
        if real is None:
            real = self.real_paths[folder] = os.path.realpath(folder)
        return real

    def broken_links(self) -> list[str]:
        """Those that could have been modules, or folders of them, in the folders listed so far."""
        return [
            self.path_of(relative_path(self.location, link))
            for link in self.files.broken_links
            if is_within(link, self.location) and self.could_hold_modules(os.path.basename(link))
        ]

    def could_hold_modules(self, name: str) -> bool:
        return is_module_word(name) or (name.endswith(self.suffix) and not name.startswith("."))

    def under(self, path: str) -> list[ModuleFile]:
        """The modules of this folder that lie at or under `path`."""
        if _words_below(path, self.location) is not None:
            return self.modules([])
        words = _words_below(self.location, path)
        if words is None:
            return []
        is_file = not self.files.is_folder(path)
        if is_file:
            words[-1] = words[-1].removesuffix(self.suffix)
        if not all(is_module_word(word) for word in words):
            return []
        return [self.module(words)] if is_file else self.modules(words)


def _words_below(folder: str, path: str) -> list[str] | None:
    """The steps from `folder` down to `path`, as written or else with links resolved."""
    for top, inner in ((folder, path), (os.path.realpath(folder), os.path.realpath(path))):
        if inner == top:
            return []
        if is_within(inner, top):
            return os.path.relpath(inner, top).split(os.sep)
    return None


def is_within(path: str, folder: str) -> bool:
    """Whether `path` is `folder` or lies under it, going by their spelling alone."""
    return os.path.join(path, "").startswith(os.path.join(folder, ""))


def relative_path(root: str, location: str) -> str:
    """On Windows no relative path leads to another drive, so there it stays absolute."""
    try:
        return os.path.relpath(location, root).replace(os.sep, "/")
    except ValueError:
        return location.replace(os.sep, "/")


def absolute_path(start: str, path: str) -> str:
    """Joins paths. As in the OS, `..` after a link leaves its target; other links are kept."""
    joined = os.path.join(start, path)
    written = os.path.abspath(joined)
    if os.pardir not in path:
        return written
    folder, name = os.path.split(joined)
    real = os.path.normpath(os.path.join(os.path.realpath(folder), name))
    return written if os.path.realpath(written) == os.path.realpath(real) else real


@mypyc_attr(allow_interpreted_subclasses=True)
class FolderProject(Project):
    """A project whose own modules lie in source folders."""

    def __init__(self, root: str, files: Files, suffix: str, package: str = "") -> None:
        self.root = root
        self.real_root = ""  # once a source folder is found to climb out of a linked project
        self.files = files
        self.suffix = suffix
        self.package = package
        self.folders: list[SourceFolder] = []
        self.found: dict[str, list[ModuleFile]] = {}
        self.own_names: list[str] = []

    def add_folders(self, paths: list[str] | None) -> None:
        """None stands for the project's own folder."""
        for path in ["."] if paths is None else paths:
            self.add_folder(path)

    def add_folder(self, path: str) -> None:
        location = absolute_path(self.root, path)
        if os.pardir in path:
            real_root = self.files.real_path(self.root)
            if location != os.path.abspath(os.path.join(self.root, path)):
                self.real_root = real_root
        if not self.files.is_folder(location):
            raise ProjectError("no-source-folder", path=location, written=path)
        if all(folder.location != location for folder in self.folders):
            shown = self.path_of(location)
            self.folders.append(
                SourceFolder(self.files, location, shown, self.suffix, self.package, True)
            )

    def path_of(self, location: str) -> str:
        """The path relative to the project; the inverse of `absolute_path`."""
        is_from_real_root = self.real_root != "" and not is_within(location, self.root)
        return relative_path(self.real_root if is_from_real_root else self.root, location)

    def entries(self, paths: list[str]) -> list[ModuleFile]:
        if not paths:
            return self.own_modules()
        return [module for path in paths for module in self.under(path)]

    def own_modules(self) -> list[ModuleFile]:
        return [module for folder in self.folders for module in folder.modules([])]

    def under(self, path: str) -> list[ModuleFile]:
        if self.files.is_file(path):
            if self.files.is_broken_link(path):
                raise broken_link(path)
            return [self.entry(path)]
        if not self.files.is_folder(path):
            raise ProjectError("no-such-path", path=path)
        modules = [module for folder in self.folders for module in folder.under(path)]
        if not modules:
            raise ProjectError("nothing-to-check", path=path, suffix=self.suffix)
        return modules

    def entry(self, path: str) -> ModuleFile:
        """The module of a file that is named."""
        if not path.endswith(self.suffix):
            raise ProjectError("wrong-suffix", path=path, suffix=self.suffix)
        modules = self.spellings(path)
        return modules[0] if modules else self.nameless(path)

    def spellings(self, path: str) -> list[ModuleFile]:
        """A file as a module of each source folder that holds it."""
        return [module for folder in self.folders for module in folder.under(path)]

    def nameless(self, path: str) -> ModuleFile:
        """Nothing can import it, but it can still be checked."""
        return ModuleFile("", self.path_of(path), path, self.package, True)

    def find(self, name: str, importer: ModuleFile) -> list[ModuleFile]:
        return self.find_own(name)

    def find_own(self, name: str) -> list[ModuleFile]:
        modules = self.found.get(name)
        if modules is None:
            candidates = [folder.find(name) for folder in self.folders]
            modules = self.found[name] = [module for module in candidates if module is not None]
        return modules

    def module_names(self, importer: ModuleFile) -> list[str]:
        if not self.own_names:
            self.own_names = [module.name for module in self.own_modules()]
        return self.own_names

    def broken_links(self) -> list[str]:
        return sorted({path for folder in self.folders for path in folder.broken_links()})

    def looping_links(self) -> list[str]:
        return sorted({path for folder in self.folders for path in folder.loops})

    def broken_link_for(self, name: str) -> str:
        links = self.broken_links()
        for folder in self.folders:
            path = folder.module(name.split(".")).path
            for link in links:
                if path == link or path.startswith(link + "/"):
                    return link
        return ""
