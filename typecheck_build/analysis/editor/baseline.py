"""The interfaces of a finished check, from which the editor's requests are answered."""

from __future__ import annotations

from typing import NamedTuple

from typecheck_build.engine.cache.build import salt_for
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.outcome import suffix_of
from typecheck_build.project.layout import ModuleFile


class Checked(NamedTuple):
    """One checked module. `targets` has the location of each import, or "" if it is unresolved."""

    key: int
    file: ModuleFile
    digest: int
    joined_imports: str
    targets: list[str]
    interface: bytes


class Baseline:
    """An immutable copy of a finished check's modules and interfaces, which threads may share."""

    def __init__(
        self, root: str, program: Program, with_tests: bool, earlier: Baseline | None
    ) -> None:
        self.root = root
        self.language = program.language
        self.suffix = suffix_of(program.language)
        self.salt = salt_for(program.language)
        self.with_tests = with_tests
        self.unsaved = dict(program.files.unsaved)
        # Compared by identity: the engine reuses this list until a file or an import is added or
        # removed.
        self.layout: object = program.modules
        self.size = sum(each.source.size for each in program.own_modules())
        known = {} if earlier is None else earlier.modules
        # By location, and each after its imports.
        self.modules: dict[str, Checked] = {
            each.file.location: _checked(each, known) for each in program.modules
        }


def _checked(module: Module, known: dict[str, Checked]) -> Checked:
    summary, source, modules = module.state.summary, module.source, module.program.modules
    assert summary is not None
    earlier = known.get(module.file.location)
    if earlier is not None and earlier.key == summary.key:
        return earlier
    targets = [modules[link].file.location if link >= 0 else "" for link in module.links]
    interface = module.encoded_interface()
    return Checked(
        summary.key, module.file, source.digest, module.joined_imports(), targets, interface
    )
