"""Applying each fix that tcb attaches to an error, to see that the error goes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from .checkers import Verdict, run_elm, run_tcb
from .mutators import Edit
from .sandbox import Sandbox

Json = dict[str, Any]


def edited(text: str, edits: list[Json]) -> str:
    """The positions of all `edits` refer to `text`, so the last is applied first."""
    lines = text.split("\n")

    def offset(line: int, column: int) -> int:
        return sum(len(before) + 1 for before in lines[: line - 1]) + column - 1

    for edit in sorted(edits, key=lambda edit: (edit["line"], edit["column"]), reverse=True):
        start = offset(edit["line"], edit["column"])
        text = Edit(start, offset(edit["end_line"], edit["end_column"]), edit["text"]).apply(text)
    return text


def is_gone(diagnostic: Json, before: Verdict, after: Verdict) -> bool:
    """A fix may move lines and uncover other errors, so errors are counted by file and code."""

    def count(verdict: Verdict) -> int:
        kind = (diagnostic["path"], diagnostic["code"])
        return sum((fault.path, fault.title) == kind for fault in verdict.faults)

    return after.word != "crashed" and count(after) < count(before)


def try_fixes(sandbox: Sandbox, verdict: Verdict, elm: list[str], tcb: list[str]) -> Iterator[str]:
    """An outcome for each fix in `verdict`. Where tcb then passes, the compiler must too."""
    for diagnostic in json.loads(verdict.output)["diagnostics"] if verdict.faults else []:
        for fix in diagnostic.get("fixes", []):
            texts = {edit["path"]: sandbox.read(edit["path"]) for edit in fix["edits"]}
            for path, text in texts.items():
                sandbox.write(path, edited(text, [e for e in fix["edits"] if e["path"] == path]))
            after = run_tcb(tcb, sandbox.root, sandbox.entries)
            works = is_gone(diagnostic, verdict, after)
            if works and after.word == "passed":
                works = run_elm(elm, sandbox.root, sandbox.entries).word != "refused"
            for path, text in texts.items():
                sandbox.write(path, text)
            yield "fix-works" if works else "fix-fails"
