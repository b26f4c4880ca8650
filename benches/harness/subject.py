"""A scratch copy of a project, and the edits that are timed on it."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from collections import Counter
from functools import cached_property
from pathlib import Path

from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.project.files import Files
from typecheck_build.project.settings import read_settings

TCB = str(Path(sys.executable).with_name("tcb"))


def copy_project(root: Path, into: Path) -> Path:
    """Copies the project's files and source folders, which may lie outside its own folder."""
    folders = read_settings(str(root), Files()).sources
    if folders is None and (root / "elm.json").exists():
        folders = json.loads((root / "elm.json").read_text()).get("source-directories", ["src"])
    sources = [Path(os.path.abspath(root / folder)) for folder in folders or ["."]]
    top = Path(os.path.commonpath([root, *sources]))
    derived = shutil.ignore_patterns("elm-stuff", "node_modules", ".*")
    for source in sources:
        shutil.copytree(source, into / source.relative_to(top), ignore=derived, dirs_exist_ok=True)
    copy = into / root.relative_to(top)
    copy.mkdir(parents=True, exist_ok=True)
    for name in ("elm.json", "tcb.toml"):
        if (root / name).exists():
            shutil.copy(root / name, copy / name)
    return copy


class Subject:
    """Every edit is to the most imported module, is new each time, and keeps the project right."""

    def __init__(self, root: Path, entries: list[str], tcb: str = TCB, name: str = "") -> None:
        self.root = root
        self.tcb = tcb
        self.entries = entries
        self.cache = root.with_name(f"{root.name}.{name}cache")
        self.edits = 0

    def command(self, *flags: str) -> list[str]:
        return [self.tcb, "check", "--cache-dir", str(self.cache), *flags, *self.entries]

    def forget(self) -> None:
        shutil.rmtree(self.cache, ignore_errors=True)

    @cached_property
    def modules(self) -> list[Module]:
        workspace = Workspace(str(self.root), builtin_language, Options(use_cache=False))
        workspace.check([str(self.root / entry) for entry in self.entries], needs_program=True)
        assert workspace.program is not None
        return workspace.program.own_modules()

    @cached_property
    def hub(self) -> Module:
        """The most imported module that has an item to edit."""
        imported = Counter(target for module in self.modules for target in module.targets())
        return max(filter(_editable_items, self.modules), key=lambda module: imported[module])

    @cached_property
    def item(self) -> str:
        """The hub's most used item."""
        uses = Counter(
            name.rpartition(".")[2]
            for module in self.modules
            if self.hub in module.targets()
            for result in module.stored_items().values()
            for name in result.value_names()
        )
        return max(_editable_items(self.hub), key=lambda name: uses[name])

    def rewrite(self, pattern: str, replacement: str, addition: str = "") -> None:
        path = Path(self.hub.file.location)
        self.edits += 1
        text = re.sub(pattern, replacement, path.read_text(), count=1, flags=re.M | re.S)
        path.write_text((text + addition).replace("@@", str(self.edits)))

    def edit_body(self) -> None:
        head = rf"^({self.item}\b[^\n:]*=)( let edited = \d+ in)?$"
        self.rewrite(head, r"\1 let edited = @@ in")

    def add_export(self) -> None:
        listed = r"\A(.*?\bmodule\s+\S+\s+exposing\s*\()(?!\s*\.\.)"
        self.rewrite(listed, r"\1added@@, ", _NEW_ITEM)

    def edit_signature(self) -> None:
        """Wraps it in a new alias, so that it changes and yet every user still checks."""
        signature = rf"^{self.item} :(.*?)\n(?={self.item}\b)"
        self.rewrite(signature, rf"{self.item} : Same@@ (\1\n )\n", _NEW_ALIAS)


# What comes before each kind of run.
RUNS = {
    "cold": Subject.forget,
    "no-change": lambda subject: None,
    "body-edit": Subject.edit_body,
    "new-export": Subject.add_export,
    "signature-edit": Subject.edit_signature,
}

_NEW_ITEM = "\n\nadded@@ : Int\nadded@@ =\n    @@\n"
_NEW_ALIAS = "\n\ntype alias Same@@ a =\n    a\n"


def _editable_items(module: Module) -> list[str]:
    """Those whose body starts on a line of its own, so that an edit disturbs no layout."""
    text = module.source.decoded().text
    return [
        item.name
        for item in module.source.items()
        if item.is_annotated
        and re.search(rf"^{item.name}\b[^\n:]*=$", text[item.start : item.end], re.M)
    ]
