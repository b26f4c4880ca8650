"""Small programs with the verdict that `elm make` gave for each, in `cases/`.

An error's `title` is the compiler's, and its `line` is any line of the declaration at fault, or 0.
A case is `open` where the compiler crashes or contradicts its own type system.
"""

import tomllib
from pathlib import Path

import pytest

CASES = [
    pytest.param(case, id=f"{path.stem}/{case['name']}")
    for path in sorted(Path(__file__).with_name("cases").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
]


def declaration_around(text, line):
    """The lines of the declaration around `line`, with its annotation."""
    starts, annotated = [], None
    for number, row in enumerate(text.split("\n"), 1):
        if row[:1].strip():
            words = row.split()
            if words[0] != annotated:
                starts.append(number)
            annotated = words[0] if words[1:2] == [":"] else None
    first = max((start for start in starts if start <= line), default=1)
    return range(first, min((start for start in starts if start > line), default=10**6))


def blames(diagnostic, expected, files):
    if expected["path"] and diagnostic.path != expected["path"]:
        return False
    if not expected["line"]:
        return True
    lines = declaration_around(files[expected["path"]], expected["line"])
    return diagnostic.region.line < lines.stop and diagnostic.region.end_line >= lines.start


@pytest.mark.parametrize("case", CASES)
def test_verdict(elm, case):
    for path, text in case["files"].items():
        elm.write(path, text)
    outcome = elm.check(use_cache=False)
    assert not outcome.has_crashed()
    if not case.get("open"):
        assert bool(outcome.diagnostics) == bool(case["errors"])
        for expected in case["errors"]:
            assert any(blames(found, expected, case["files"]) for found in outcome.diagnostics)
