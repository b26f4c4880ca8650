"""The programs in `cases/` and in the manual get the verdicts that they are marked with."""

import shlex
from pathlib import Path

import pytest
from support.marked import assert_marked_verdict, fenced
from support.verifier import verify

from typecheck_build import check_project
from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker.types import holds_error
from typecheck_build.cli.main import main
from typecheck_build.report.catalog import word

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "docs" / "language.md"
PROGRAMS = [
    pytest.param(text, id=f"{page.stem}: {heading}")
    for page in [*sorted(Path(__file__).with_name("cases").glob("*.md")), MANUAL]
    for heading, text in fenced(page, "tcb")
]
SESSIONS = [
    entry.split("\n", 1) for _, text in fenced(MANUAL, "console") for entry in text.split("$ ")[1:]
]


@pytest.mark.parametrize("text", PROGRAMS)
def test_verdict(tcb, text):
    for diagnostic in assert_marked_verdict(tcb, text).diagnostics:
        assert word(diagnostic.problem).summary != diagnostic.problem.code


@pytest.mark.parametrize("text", PROGRAMS)
def test_the_verifier_agrees_with_each_accepted_item(tcb, text):
    faulty = {each.item for each in assert_marked_verdict(tcb, text).diagnostics}
    workspace = tcb.workspace(use_cache=False)
    workspace.check([], needs_program=True)
    for module in workspace.program.own_modules():
        for item in module.source.items():
            if f"{module.file.name}.{item.name}".lstrip(".") not in faulty:
                tree = item_tree(module, item)
                if not (faulty and holds_error([node.type for node in tree.walk()], True)):
                    verify(tree)


@pytest.mark.parametrize(("command", "output"), SESSIONS, ids=[each[0] for each in SESSIONS])
def test_the_manual_shows_what_a_command_prints(command, output, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main([*shlex.split(command)[1:], "--no-cache"]) == 0
    assert capsys.readouterr().out == output


def test_the_example_is_clean():
    report = check_project(ROOT, use_cache=False)
    assert (report.diagnostics, report.stats.files) == ([], 5)
