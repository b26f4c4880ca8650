"""Renames names at random in a copy of an Elm project, which must pass `tcb` and `elm` each time.

Half of the new names are fresh, and the others are taken from the project, to provoke clashes.
Each rename is also undone on paper, which must give back the very same text.
"""

from __future__ import annotations

import argparse
import json
import shlex
import sys
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tools.differential.checkers import run_elm
from tools.differential.sandbox import Sandbox
from typecheck_build.analysis.references import Entity, entity_at
from typecheck_build.analysis.rename import RenameError, rename
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.checker.problems import Edit
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.index.maps import source_map
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.languages.names.source_map import LOCAL, QUALIFIER, Occurrence

_KINDS = ["value", "local", "type", "constructor", "alias"]


class FailedRenameError(Exception):
    pass


class Campaign:
    """Renames add up: each starts from the project that the last one left."""

    def __init__(self, sandbox: Sandbox, elm: list[str], seed: int) -> None:
        self.sandbox = sandbox
        self.elm = elm
        self.random = Random(seed)
        self.workspace = Workspace(str(sandbox.root), builtin_language, Options(jobs=1))
        self.whole = WholeProject(self.workspace)
        self.tally: Counter[str] = Counter()
        self.modules: dict[str, Module] = {}
        self.known_errors = self.check()
        self.require_passing("the project as it is")

    def check(self) -> list[tuple[str, str]]:
        """The errors, which modules that no entry reaches may have from the start."""
        outcome = self.whole.check(self.workspace)
        assert self.workspace.program is not None
        self.modules = {each.file.path: each for each in self.workspace.program.own_modules()}
        return [(each.path, each.problem.code) for each in outcome.diagnostics]

    def require_passing(self, step: str) -> None:
        errors = self.check()
        if errors != self.known_errors or any(path in self.sandbox.sources for path, _ in errors):
            raise FailedRenameError(f"{step}: tcb reports {errors}")
        verdict = run_elm(self.elm, self.sandbox.root, self.sandbox.entries)
        if verdict.word != "passed":
            raise FailedRenameError(f"{step}: elm reports {verdict.output}")

    def attempt(self) -> None:
        kind = self.random.choice(_KINDS)
        module = self.modules[self.random.choice(list(self.sandbox.sources))]
        occurrences = _occurrences(module)
        chosen = [each for each in occurrences if _kind(each) == kind]
        if not chosen:
            return
        occurrence = self.random.choice(chosen)
        found = entity_at(module, occurrence.end - 1)
        if found is None or not found[0].home.file.is_own:
            return
        entity, span = found
        alike = [each.name.rpartition(".")[2] for each in occurrences if _kind(each) == kind]
        fresh = f"{entity.name}X{self.tally['renamed']}"
        new = self.random.choice([fresh, self.random.choice(alike)])
        try:
            edits = rename(entity, new)
        except RenameError as error:
            self.tally[f"refused: {error.reason}"] += 1
            return
        if edits:
            self.apply(entity, new, edits, module, span.start)
            self.tally.update(["renamed", kind, "fresh" if new == fresh else "borrowed"])

    def apply(
        self, entity: Entity, new: str, edits: dict[Module, list[Edit]], module: Module, start: int
    ) -> None:
        step = f"`{entity.name}` to `{new}` from {module.file.path}"
        before = {each.file.path: each.source.decoded().text for each in edits}
        for each, own in edits.items():
            self.sandbox.write(each.file.path, _applied(before[each.file.path], own))
        self.require_passing(step)
        start = len(_applied(before[module.file.path][:start], _before(edits[module], start)))
        found = entity_at(self.modules[module.file.path], start)
        try:
            undoing = {} if found is None else rename(found[0], entity.name)
        except RenameError:
            return  # the old name shadowed an import, say, which a new one may not
        undone = {m.file.path: _applied(m.source.decoded().text, e) for m, e in undoing.items()}
        if undone != before:
            raise FailedRenameError(f"{step}: renaming it back changes other places")


def _occurrences(module: Module) -> list[Occurrence]:
    names = source_map(module)
    inside = [each for declared in names.declarations() for each in names.occurrences(declared)]
    return names.header_occurrences() + inside


def _kind(occurrence: Occurrence) -> str:
    if occurrence.namespace == "v":
        return "constructor" if occurrence.name.rpartition(".")[2][:1].istitle() else "value"
    return {LOCAL: "local", "t": "type", QUALIFIER: "alias"}.get(occurrence.namespace, "")


def _before(edits: list[Edit], offset: int) -> list[Edit]:
    return [edit for edit in edits if edit.span.end <= offset]


def _applied(text: str, edits: list[Edit]) -> str:
    for edit in reversed(edits):
        text = text[: edit.span.start] + edit.text + text[edit.span.end :]
    return text


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.renames", description=__doc__)
    parser.add_argument("project", type=Path, help="the folder with elm.json; it is only read")
    parser.add_argument("entries", nargs="*", help="files, from that folder; none for a package")
    parser.add_argument("--elm", type=shlex.split, default="elm", help="the compiler's command")
    parser.add_argument("--offline", action="store_true", help="run elm under `unshare -n`")
    parser.add_argument("--count", type=int, default=200, help="renames (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0)
    return parser.parse_args()


def main() -> int:
    """Exits with 1 if a rename fails."""
    arguments = parse_arguments()
    elm = ["unshare", "-n", *arguments.elm] if arguments.offline else arguments.elm
    with TemporaryDirectory() as place:
        sandbox = Sandbox(arguments.project, Path(place), arguments.entries)
        try:
            campaign = Campaign(sandbox, elm, arguments.seed)
            while campaign.tally["renamed"] < arguments.count:
                with_deep_stack(campaign.attempt)
        except FailedRenameError as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    print(json.dumps(campaign.tally, sort_keys=True))
    return 0


if __name__ == "__main__":
    sys.exit(main())
