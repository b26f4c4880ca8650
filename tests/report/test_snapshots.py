"""The `full` report of small wrong programs, in `snapshots/`, one file an error code.

A case starts with `=== LANGUAGE: TITLE` and the text of the module Main. `--- NAME` starts another
module, and `--- report` the report. UPDATE_SNAPSHOTS=1 rewrites the reports; read them afterwards.
"""

import os
import re
from pathlib import Path

import pytest
from support.project import Project
from support.reports import outcome_of

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.outcome import INTERNAL_ERROR
from typecheck_build.report.catalog import table_for
from typecheck_build.report.formats import render

SNAPSHOTS = sorted(Path(__file__).with_name("snapshots").glob("*.txt"))
MANUAL = Path(__file__).parents[2] / "docs" / "errors.md"
CASE = re.compile(r"^=== (elm|tcb): ([^\n]*)\n(.*?)^--- report\n(.*?)(?=^=== |\Z)", re.M | re.S)


def check(folder, language, source):
    project = Project(folder, f".{language}")
    parts = ["Main", *re.split(r"^--- (\S+)\n", source, flags=re.M)]
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        project.module(name, text)
    return project.check(use_cache=False)


def crash(language, variant, source):
    """No program is known to crash the checker, so the title gives the variant."""
    problem = Problem(INTERNAL_ERROR, variant, Span(0, 1), {"cause": "KeyError('x')"})
    return outcome_of(problem, source, f"src/Main.{language}")


@pytest.mark.parametrize("path", SNAPSHOTS, ids=lambda path: path.stem)
def test_snapshot(path, tmp_path):
    stored = path.read_text(encoding="utf-8")
    fresh = ""
    for number, (language, title, source, _) in enumerate(CASE.findall(stored)):
        if path.stem == INTERNAL_ERROR:
            outcome = crash(language, title, source)
        else:
            outcome = check(tmp_path / str(number), language, source)
        assert {found.problem.code for found in outcome.diagnostics} == {path.stem}, title
        report, _ = render(outcome, "full", quiet=True)
        fresh += f"=== {language}: {title}\n{source}--- report\n{report}"
    fresh = fresh.removesuffix("\n")
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(fresh, encoding="utf-8")
    else:
        assert fresh == stored


def test_the_tables_the_snapshots_and_the_manual_have_the_same_codes():
    worded = {code for suffix in (".elm", ".tcb") for code, _ in table_for(suffix)}
    shown = {
        path.stem: {case[0] for case in CASE.findall(path.read_text(encoding="utf-8"))}
        for path in SNAPSHOTS
    }
    rows = re.findall(r"^\| `([a-z-]+)` \| (\S+) \|", MANUAL.read_text(encoding="utf-8"), re.M)
    languages = {"both": {"elm", "tcb"}, "Elm": {"elm"}, ".tcb": {"tcb"}}
    assert worded == set(shown)
    assert {code: languages[cell] for code, cell in rows} == shown
