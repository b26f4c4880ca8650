"""Types into one file of a project, through a language server."""

from __future__ import annotations

import json
import re
import subprocess
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from harness.client import Client
from harness.subject import Subject, copy_project
from typecheck_build.engine.incremental.program import Module


class Place(NamedTuple):
    """`body` is an offset at which an expression starts. `item` is the module's most used one."""

    path: str
    body: int
    item: str


def typical_place(subject: Subject) -> Place:
    """The body of the most used item of the most imported module."""
    text = subject.hub.source.decoded().text
    head = re.search(rf"^{subject.item}\b[^\n:]*=", text, re.MULTILINE)
    return Place(subject.hub.file.path, head.end(), subject.item)


def worst_place(subject: Subject) -> Place:
    """An arm halfway down the project's largest annotated item, or else the start of its body."""
    items = [(m, item) for m in subject.modules for item in m.source.items() if item.is_annotated]
    module, item = max(items, key=lambda pair: pair[1].end - pair[1].start)
    text = module.source.decoded().text
    arm = re.compile(r"^ +[A-Z]\w* ->$", re.MULTILINE)
    head = re.compile(rf"^{item.name}\b[^\n:]*=", re.MULTILINE)
    start = arm.search(text, (item.start + item.end) // 2, item.end) or head.search(text)
    return Place(module.file.path, start.end(), _most_used(subject, module))


def _most_used(subject: Subject, module: Module) -> str:
    importers = [each for each in subject.modules if module in each.targets()]
    results = [result for each in importers for result in each.stored_items().values()]
    uses = Counter(name.rpartition(".")[2] for each in results for name in each.value_names())
    return max(
        (item.name for item in module.source.items() if item.is_annotated), key=uses.__getitem__
    )


PLACES = {"typical": typical_place, "worst": worst_place}


def prepare(subject: Subject, scratch: Path) -> Path:
    """A copy of the project that names its entries."""
    root = copy_project(subject.root, scratch).resolve()
    if subject.entries:
        settings = root / "tcb.toml"
        others = settings.read_text() if settings.exists() else ""
        others = re.sub(r"^entries\s*=\s*\[.*?\]", "", others, flags=re.MULTILINE | re.DOTALL)
        settings.write_text(f"entries = {json.dumps(subject.entries)}\n{others}")
    return root


def warm_cache(subject: Subject, root: Path) -> None:
    subprocess.run([subject.tcb, "check", "--quiet"], cwd=root, check=True)


class Editor:
    def __init__(self, client: Client, root: Path, place: Place) -> None:
        file = (root / place.path).resolve()
        self.client = client
        self.text = file.read_text(encoding="utf-8")
        self.document = {"uri": file.as_uri()}
        self.body = self._position(place.body)
        signature = re.search(rf"^{place.item} :", self.text, re.MULTILINE)
        self.name, self.signature = map(self._position, signature.span())
        self.typed: dict[int, str] = {}  # by line
        self.version = 0
        opened = {"languageId": file.suffix[1:], "version": 0, "text": self.text}
        client.notify("textDocument/didOpen", {"textDocument": self.document | opened})

    def bind(self, value: str) -> dict[str, int]:
        """Binds `value` in the body, under a new name. Returns the position at its end."""
        typed = f" let typed{self.version} = {value}"
        self.type(self.body, f"{typed} in")
        return _right_of(self.body, len(typed))

    def type(self, start: dict[str, int], text: str) -> None:
        """It replaces what was last typed there."""
        self.version += 1
        end = _right_of(start, len(self.typed.get(start["line"], "")))
        self.typed[start["line"]] = text
        self.client.published.clear()
        change = {"range": {"start": start, "end": end}, "text": text}
        document = self.document | {"version": self.version}
        self.client.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [change]}
        )

    def ask(self, method: str, position: dict[str, int], **more: object) -> Any:
        params = {"textDocument": self.document, "position": position, **more}
        return self.client.request(f"textDocument/{method}", params)

    def await_verdict(self, has_errors: bool) -> float:
        """The time at which the present text's diagnostics arrived, with errors or without."""

        def is_awaited(params: dict[str, Any]) -> bool:
            is_present = params.get("version", self.version) == self.version
            is_ours = params["uri"] == self.document["uri"] and is_present
            return is_ours and bool(errors_in(params)) == has_errors

        return self.client.wait_for(is_awaited)

    def settle(self) -> None:
        """A search for a symbol is answered only once the whole project is checked."""
        self.client.request("workspace/symbol", {"query": "noSuchSymbol"})

    def _position(self, offset: int) -> dict[str, int]:
        before = self.text[self.text.rfind("\n", 0, offset) + 1 : offset]
        line = self.text.count("\n", 0, offset)
        return {"line": line, "character": len(before.encode("utf-16-le")) // 2}


def errors_in(params: dict[str, Any]) -> list[Any]:
    return [each for each in params["diagnostics"] if each.get("severity") == 1]


def _right_of(position: dict[str, int], count: int) -> dict[str, int]:
    return position | {"character": position["character"] + count}
