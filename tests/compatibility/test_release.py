"""What worked in a release still works. CONTRIBUTING.md says how to record the next one."""

import ast
import os
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from support import surface
from support.marked import fenced
from support.stored import database_of, sql

from typecheck_build.cli.main import main

HERE = Path(__file__).parent
RELEASED = (HERE / "released.txt").read_text(encoding="utf-8").splitlines()


def parameters(text):
    """The positional names, the keyword names, those that a call must give, and the starred."""
    found = ast.parse(f"def f({text}: pass").body[0].args
    positional = [each.arg for each in found.args]
    keywords = {each.arg for each in found.kwonlyargs}
    required = set(positional[: len(positional) - len(found.defaults)])
    pairs = zip(found.kwonlyargs, found.kw_defaults, strict=True)
    required |= {each.arg for each, default in pairs if default is None}
    stars = {star for star, each in (("*", found.vararg), ("**", found.kwarg)) if each}
    return positional, keywords, required, stars


def takes_every_call(new, old):
    if not (new and old):
        return new == old
    positional, keywords, required, stars = parameters(new)
    old_positional, old_keywords, old_required, old_stars = parameters(old)
    kept = positional if "*" in old_stars else positional[: len(old_positional)]
    has_keywords = old_keywords <= {*positional, *keywords}
    return (
        kept == old_positional and has_keywords and required <= old_required and old_stars <= stars
    )


def lost(released, current):
    offered = {}
    for name, _, signature in (line.partition("(") for line in current):
        offered.setdefault(name, []).append(signature)
    return [
        name + bracket + old
        for name, bracket, old in (line.partition("(") for line in released)
        if not any(takes_every_call(new, old) for new in offered.get(name, []))
    ]


@pytest.mark.parametrize(
    ("kinds", "current"),
    [
        ("tcb", surface.flags),
        ("json", surface.json_keys),
        (("python", "class"), surface.python_names),
    ],
    ids=["flags", "json", "python"],
)
def test_nothing_released_is_lost(kinds, current):
    released = [line for line in RELEASED if line.startswith(kinds)]
    assert released
    assert lost(released, current()) == []


@pytest.mark.parametrize(
    ("current", "is_kept"),
    [
        ("f(a, b=..., d=..., *, c=..., e=...)", True),
        ("f(a=..., b=..., c=...)", True),
        ("g(a, b=..., *, c=...)", False),
        ("f", False),
        ("f(x, b=..., *, c=...)", False),
        ("f(a, b, *, c=...)", False),
        ("f(a, *, b=..., c=...)", False),
        ("f(a, b=...)", False),
        ("f(a, b=..., *, c=..., d)", False),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(current, is_kept):
    assert (lost(["f(a, b=..., *, c=...)"], [current]) == []) == is_kept


POOLED = """
lines = [f"f{n}: [Int, Int] = lambda x: f{n + 1}(add(x, {n}))" for n in range(400)]
source.write_text("\\n".join(lines))
report = check_project(".", language=Tiny, jobs=2)
assert (report.stats.workers, [each.code for each in report.diagnostics]) == (2, ["unknown-name"])
"""


def test_the_released_manual_and_its_front_end_run(tmp_path):
    blocks = [text for _, text in fenced(HERE / "released_embedding.md", "python")]
    [tiny] = [text for text in blocks if text.startswith("# tiny.py")]
    (tmp_path / "tiny.py").write_text(tiny, encoding="utf-8")
    script = "".join([*(text for text in blocks if text != tiny), POOLED])
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert (run.returncode, run.stderr) == (0, b"")


def test_the_released_settings_are_accepted(tcb):
    tcb.module("Main", "one : Int\none = 1\n")
    tcb.write(
        "tcb.toml",
        'sources = ["src"]\nentries = ["src/Main.tcb"]\ncache-dir = "kept"\n'
        "max-cache-mb = 9\njobs = 1\ngeneralize-lets = false\n",
    )
    assert tcb.rechecked() == ["Main.one"]


@pytest.fixture
def upgraded(tcb, monkeypatch):
    """A project with the cache that the release's `tcb check` left in it, paths anonymised."""
    monkeypatch.chdir(tcb.root)
    tcb.module("Main", "one : Int\none = 1\n")
    with ZipFile(HERE / "released_cache.zip") as archive:
        archive.extractall(tcb.root)
    assert sql(tcb, "SELECT key FROM Cache")
    return tcb


def test_a_check_passes_over_a_released_cache_without_a_warning(upgraded):
    outcome = upgraded.check()
    assert (len(outcome.checked), outcome.diagnostics, outcome.notices) == (1, [], [])


def test_clean_removes_a_released_cache(upgraded):
    assert main(["cache", "clean"]) == 0
    assert sorted(os.listdir(upgraded.root)) == ["src", "tcb.toml"]


def test_prune_removes_released_results_and_keeps_new_ones(upgraded):
    entries = set(sql(upgraded, "SELECT key FROM Cache"))
    [snapshot] = database_of(upgraded).parent.glob("run-*")
    upgraded.check()
    assert main(["cache", "prune"]) == 0
    assert entries.isdisjoint(sql(upgraded, "SELECT key FROM Cache"))
    assert not snapshot.exists()
    assert upgraded.rechecked() == []
