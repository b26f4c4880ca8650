"""The code of docs/embedding.md runs, and its front end gets the cache and the pool."""

import importlib
import subprocess
import sys
from pathlib import Path

import pytest
from support.marked import fenced
from support.platforms import START_METHODS

from typecheck_build import check_project

BLOCKS = [text for _, text in fenced(Path(__file__).parents[2] / "docs/embedding.md", "python")]
[TINY] = [text for text in BLOCKS if text.startswith("# tiny.py")]


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    (tmp_path / "tiny.py").write_text(TINY)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("tiny").Tiny
    del sys.modules["tiny"]


def test_the_page_runs(tiny):
    namespace = {}
    for text in BLOCKS:
        if not text.startswith(("# tiny.py", "# sexp.py")):
            exec(text, namespace)
    assert namespace["Tiny"] is tiny


@pytest.mark.parametrize("method", START_METHODS)
def test_an_outside_front_end_gets_the_pool(tiny, monkeypatch, method):
    monkeypatch.setenv("TCB_START_METHOD", method)
    lines = [f"f{n}: [Int, Int] = lambda x: f{n + 1}(add(x, {n}))\n" for n in range(400)]
    Path("Main.tiny").write_text("".join(lines) + "bad: Int = 1 +\n")
    report = check_project(language=tiny, jobs=2)
    assert report.stats.workers == 2
    assert [each.code for each in report.diagnostics] == ["unknown-name", "syntax-error"]
    assert report.diagnostics[1].message == "invalid syntax"
    again = check_project(language=tiny, jobs=2)
    assert (again.checked, again.diagnostics) == ([], report.diagnostics)


def test_a_file_with_a_lower_case_name_is_checked(tiny):
    Path("lib").mkdir()
    for path in ("Main.tiny", "util.tiny", "lib/more.tiny", "odd.name.tiny"):
        Path(path).write_text("x: Int = 'one'\n")
    items = {each.item for each in check_project(language=tiny).diagnostics}
    assert items == {"Main.x", "util.x", "lib.more.x", "x"}
    assert [each.item for each in check_project("util.tiny", language=tiny).diagnostics] == [
        "util.x"
    ]


@pytest.mark.parametrize("is_checked_first", [True, False])
def test_results_follow_the_code_that_is_loaded(tiny, is_checked_first):
    Path("Main.tiny").write_text("x: Int = add(1, 2)\n")
    if is_checked_first:
        assert check_project(language=tiny).diagnostics == []
    Path("tiny.py").write_text(TINY.replace("Int -> Int -> Int", "Int -> Int -> Text"))
    assert check_project(language=tiny).diagnostics == []
    edited = importlib.reload(sys.modules["tiny"]).Tiny
    assert [each.code for each in check_project(language=edited).diagnostics] == ["type-mismatch"]


def test_a_front_end_without_a_file_is_new_each_time(tiny):
    Path("Main.tiny").write_text("x: Int = add(1, 2)\n")
    for result, errors in (("Int", 0), ("Text", 1)):
        cell = {"__name__": "notebook"}
        exec(TINY.replace("Int -> Int -> Int", f"Int -> Int -> {result}"), cell)
        assert len(check_project(language=cell["Tiny"], jobs=1).diagnostics) == errors


def test_importing_the_package_imports_nothing():
    code = (
        "import sys; before = set(sys.modules); import typecheck_build;"
        "print(*set(sys.modules) - before)"
    )
    ran = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, check=True)
    assert ran.stdout.split() == [b"typecheck_build"]
