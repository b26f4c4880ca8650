"""Small programs with the verdict that `elm make` gave for each, in `cases/`.

An error's `title` is the compiler's, and its `line` is any line of the declaration at fault, or 0.
A case is `open` where the compiler crashes or contradicts its own type system. Then `ours` has
the errors that tcb gives, as docs/elm.md explains.
"""

import tomllib
from pathlib import Path

import pytest

from typecheck_build.report.wording.elm_titles import problem_title

CASES = [
    pytest.param(case, id=f"{path.stem}/{case['name']}")
    for path in sorted(Path(__file__).with_name("cases").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
]
# The titles that each of our codes stands for. Any other title is that of a syntax error.
TITLES = {
    "ambiguous-name": ["AMBIGUOUS IMPORT", "AMBIGUOUS NAME"],
    "bad-exposing": ["BAD IMPORT"],
    "bad-flags": ["BAD FLAGS"],
    "bad-main": ["BAD MAIN"],
    "bad-module": ["INVALID EFFECT MODULE"],
    "bad-port": ["BAD PORT", "NO PORTS", "PORT ERROR"],
    "cyclic-definition": ["CYCLIC DEFINITION", "CYCLIC VALUE"],
    "duplicate-name": ["NAME CLASH", "REDUNDANT EXPORT"],
    "import-cycle": ["IMPORT CYCLE"],
    "infinite-type": ["INFINITE TYPE"],
    "missing-definition": ["NAME MISMATCH"],
    "missing-patterns": ["MISSING PATTERNS", "UNSAFE PATTERN"],
    "recursive-alias": ["ALIAS PROBLEM"],
    "redundant-pattern": ["REDUNDANT PATTERN"],
    "shadowed-name": ["SHADOWING"],
    "syntax-error": ["NAME MISMATCH"],
    "type-mismatch": ["BAD TYPE ANNOTATION", "TYPE MISMATCH"],
    "unknown-module": ["MODULE NOT FOUND"],
    "unknown-name": [
        "BAD IMPORT",
        "NAMING ERROR",
        "UNBOUND TYPE VARIABLE",
        "UNKNOWN EXPORT",
        "UNKNOWN OPERATOR",
    ],
    "unused-parameter": ["UNUSED TYPE VARIABLE"],
    "wrong-arity": ["TOO FEW ARGS", "TOO MANY ARGS"],
}


def codes_for(title):
    return [code for code, titles in TITLES.items() if title in titles] or ["syntax-error"]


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
    if diagnostic.problem.code not in codes_for(expected["title"]):
        return False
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
    diagnostics = outcome.diagnostics
    if case.get("open"):
        found = [{"line": each.region.line, "code": each.problem.code} for each in diagnostics]
        assert found == case["ours"]
        return
    for expected in case["errors"]:
        blamed = [each.problem for each in diagnostics if blames(each, expected, case["files"])]
        # The compiler titles a syntax error by how far its parser got, and tcb need not agree.
        assert any(
            each.code == "syntax-error" or problem_title(each) == expected["title"]
            for each in blamed
        )
    for found in diagnostics:
        assert any(blames(found, expected, case["files"]) for expected in case["errors"])
