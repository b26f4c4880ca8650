"""The packages installed under `ELM_HOME`, and choosing a version of each. Nothing is written."""

from __future__ import annotations

import os
import sys

from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.project.manifest import (
    Manifest,
    Range,
    Version,
    parse_version,
    read_manifest,
    show_version,
)
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import SourceFolder

_MOST_TRIES: Final = 20_000


@final
class Package:
    """One installed version of a package."""

    def __init__(self, name: str, version: Version, folder: str, files: Files) -> None:
        self.name = name
        self.version = version
        self.folder = folder
        self.manifest = read_manifest(os.path.join(folder, "elm.json"), files, is_own=False)
        shown = f"{name}@{show_version(version)}/src"
        self.source = SourceFolder(files, os.path.join(folder, "src"), shown, ".elm", name, False)

    def damaged(self, module: str) -> ProjectError:
        return ProjectError("broken-package", name=self.name, path=self.folder, module=module)


def elm_home(files: Files) -> str:
    chosen = files.variable("ELM_HOME")
    if chosen:
        return os.path.abspath(chosen)
    if sys.platform == "win32":
        return os.path.join(files.variable("APPDATA"), "elm")
    return os.path.join(files.variable("HOME") or os.path.expanduser("~"), ".elm")


@final
class Installed:
    """The packages under `ELM_HOME`, and a backtracking search for compatible versions of them."""

    def __init__(self, files: Files, preferred: str) -> None:
        self.files = files
        self.home = elm_home(files)
        compilers = [name for name in files.listing(self.home) if name.startswith("0.19")]
        compilers.sort(key=lambda name: (name == preferred, name), reverse=True)
        self.shelves = [os.path.join(self.home, name, "packages") for name in compilers]
        self.opened: dict[tuple[str, Version], Package | None] = {}
        self.tries = 0
        self.dead_end: ProjectError | None = None

    def open(self, name: str, version: Version) -> Package | None:
        if (name, version) not in self.opened:
            package = None
            for shelf in self.shelves:
                folder = os.path.join(shelf, *name.split("/"), show_version(version))
                # The compiler leaves folders with only an elm.json for versions it considered.
                entries = self.files.listing(folder)
                if "elm.json" in entries and "src" in entries:
                    package = Package(name, version, folder, self.files)
                    break
            self.opened[name, version] = package
        return self.opened[name, version]

    def open_any(self, name: str, wanted: Range) -> Package | None:
        """The newest installed version in a range, whatever that depends on."""
        for version in self.versions(name):
            package = self.open(name, version) if wanted.holds(version) else None
            if package is not None:
                return package
        return None

    def missing(self, name: str, wanted: str) -> ProjectError:
        return ProjectError("missing-package", name=name, version=wanted, home=self.home)

    def require(self, name: str, pin: Range) -> Package:
        package = self.open(name, pin.low)
        if package is None:
            raise self.missing(name, pin.text)
        return package

    def pinned(self, manifest: Manifest, pins: dict[str, Range]) -> dict[str, Package]:
        """An application's packages, which must fit each other."""
        chosen = {name: self.require(name, pin) for name, pin in pins.items()}
        # The compiler also lets a package's needs be met from the pins for tests.
        spare = {**manifest.test_indirect, **manifest.test_direct}
        waiting = list(chosen)
        for user in waiting:
            for name, wanted in chosen[user].manifest.direct.items():
                if name not in chosen and name in spare:
                    chosen[name] = self.require(name, spare[name])
                    waiting.append(name)
                if name not in chosen or not wanted.holds(chosen[name].version):
                    facts = {"user": user, "name": name, "wanted": wanted.text}
                    raise ProjectError("unmet-dependency", path=manifest.path, **facts)
        return chosen

    def newest(self, wanted: dict[str, Range]) -> dict[str, Package]:
        """The newest installed versions that satisfy every range, their own included."""
        chosen = self.search(list(wanted.items()), {})
        if chosen is None:
            assert self.dead_end is not None
            raise self.dead_end
        return chosen

    def search(
        self, needs: list[tuple[str, Range]], chosen: dict[str, Package]
    ) -> dict[str, Package] | None:
        open_needs = [(name, wanted) for name, wanted in needs if name not in chosen]
        if not open_needs:
            return chosen
        name = open_needs[0][0]
        ranges = [wanted for other, wanted in open_needs if other == name]
        for version in self.versions(name):
            package = self.open(name, version) if all(r.holds(version) for r in ranges) else None
            self.tries += 1
            if package is not None and self.tries < _MOST_TRIES and self.fits(package, chosen):
                more = [*open_needs, *package.manifest.direct.items()]
                solution = self.search(more, {**chosen, name: package})
                if solution is not None:
                    return solution
        texts = " and ".join(dict.fromkeys([wanted.text for wanted in ranges]))
        self.dead_end = self.dead_end or self.missing(name, texts)
        return None

    def fits(self, package: Package, chosen: dict[str, Package]) -> bool:
        for name, wanted in package.manifest.direct.items():
            if name in chosen and not wanted.holds(chosen[name].version):
                self.dead_end = self.dead_end or self.missing(name, wanted.text)
                return False
        return True

    def versions(self, name: str) -> list[Version]:
        folders = [os.path.join(shelf, *name.split("/")) for shelf in self.shelves]
        parsed = {
            parse_version(entry) for folder in folders for entry in self.files.listing(folder)
        }
        return sorted([version for version in parsed if version is not None], reverse=True)
