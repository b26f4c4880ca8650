"""The query for what a module says outside the bodies of its items."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import NOWHERE
from typecheck_build.engine.cache.interface_writer import encode_interface
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.hints import final
from typecheck_build.languages.interface import Export, ExportTable
from typecheck_build.languages.protocol import Scope


@final
class Declarations:
    """A module's encoded interface, and the encoded problems outside its items."""

    def __init__(self, interface: bytes, problems: list[bytes]) -> None:
        self.interface = interface
        self.problems = problems


def check_declarations(scope: Scope) -> Declarations:
    problems = [encode_problem(problem) for problem in scope.problems()]
    return Declarations(make_interface(scope), problems)


def make_interface(scope: Scope) -> bytes:
    table = scope.interface()
    if table is not None:
        return encode_interface(table, scope.home)
    notes = {name: str(fingerprint) for name, fingerprint in scope.exports().items()}
    notes[""] = f"{scope.file.package} {scope.file.name} {notes.get('', '')}"
    return _opaque_interface(notes, True)


def failed_declarations(problem: Problem, reach: int) -> Declarations:
    """`reach` is a digest of all that the module reaches, since any of it may now matter."""
    return Declarations(_opaque_interface({"": str(reach)}, False), [encode_problem(problem)])


def _opaque_interface(notes: dict[str, str], is_whole: bool) -> bytes:
    exports = {name: Export(note=note) for name, note in notes.items()}
    return encode_interface(ExportTable(exports, is_whole), NOWHERE, True)
