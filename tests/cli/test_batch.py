"""Several projects in one run."""

import json
import os
from pathlib import Path

import pytest
from support.layouts import MAIN, SOUND, WRONG, application, elm_module, places
from support.platforms import on_linux
from support.project import Project
from support.watcher import Watcher

from typecheck_build import CannotCheckError, check_projects
from typecheck_build.engine.batch import ProjectBatch
from typecheck_build.engine.cache.result_store import ResultStore
from typecheck_build.engine.cache.store import Store
from typecheck_build.engine.outcome import Options
from typecheck_build.languages.plugins import project_language

CONCISE = "--output-format=concise"
JSON = "--output-format=json"


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """Two applications that share a wrong module, and a wrong .tcb project."""
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)
    for name in ("admin", "shop"):
        application(tmp_path / name, "src", "../lib").module("Main", f"import Cart\n{MAIN}")
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/Cart.elm").write_text(elm_module("Cart", WRONG))
    Project(tmp_path / "rules", ".tcb").module("Main", "size : { a : Int }\nsize = True\n")
    return tmp_path


def test_a_shared_fault_is_reported_once(repository, check):
    status, out, err = check(repository, CONCISE)
    assert (status, places(out)) == (1, ["lib/Cart.elm", "rules/src/Main.tcb"])
    assert err.endswith(
        "rules: 1 error\nshop: 1 error\nChecked 3 projects, and found 2 errors in 2 files.\n"
    )


def test_each_error_is_worded_in_its_own_language(repository, check):
    alone = check(repository / "rules", CONCISE)[1]
    assert check(repository, CONCISE)[1].endswith(f"rules/{alone}")


def test_paths_start_at_the_current_folder(repository, check, run):
    (repository / "lib/Cart.elm").write_text(elm_module("Cart", "size = nto True\n"))
    report = json.loads(run(repository / "shop", "check", JSON, ".", "../admin")[1])
    (error,) = report["diagnostics"]
    assert error["path"] == error["fixes"][0]["edits"][0]["path"] == "../lib/Cart.elm"
    assert report["projects"] == [{"path": "../admin", "status": 1}, {"path": ".", "status": 1}]


def test_a_fault_that_one_project_reaches_does_not_come_last(repository, check):
    application(repository / "admin", "src", "../lib").module("Main", MAIN)
    (repository / "admin/src/Aside.elm").write_text(elm_module("Aside", WRONG))
    expected = ["lib/Cart.elm", "rules/src/Main.tcb", "admin/src/Aside.elm"]
    assert places(check(repository, CONCISE)[1]) == expected


@pytest.mark.parametrize("format", ["full", "concise", "json", "github", "sarif", "elm"])
def test_a_project_that_cannot_be_checked_in_each_format(repository, run, format):
    (repository / "admin/elm.json").write_text("{")
    status, out, err = run(repository, "check", "--quiet", "--output-format", format)
    assert status == 2
    assert "cannot check the project `admin`" in err
    assert "lib/Cart.elm" in out + err and "rules/src/Main.tcb" in out + err
    if format == "sarif":
        assert not json.loads(out)["runs"][0]["invocations"][0]["executionSuccessful"]
    if format == "elm":
        assert json.loads(err)["errors"][0]["path"] == str(repository / "admin/elm.json")


def test_a_flag_need_not_suit_every_project(repository, check):
    (repository / "lib/Cart.elm").write_text(elm_module("Cart"))
    status, out, _ = check(repository, "--reachable", "--tests")
    assert (status, "rules: no module defines `main`" in out) == (0, True)


def test_all_passes_over_hidden_folders_and_takes_a_project_once(repository, run):
    Project(repository / ".hidden/rules", ".tcb").module("Main", WRONG)
    (repository / "again").symlink_to("shop")
    (repository / "loop").symlink_to(".")
    report = json.loads(run(repository, "check", "--all", JSON)[1])
    assert [each["path"] for each in report["projects"]] == ["admin", "rules", "shop"]


def test_a_folder_of_projects_inside_a_project(tmp_path, check):
    application(tmp_path).module("Main", SOUND)
    application(tmp_path / "examples/one").module("Main", WRONG)
    assert places(check(tmp_path / "examples", CONCISE)[1]) == ["one/src/Main.elm"]


def test_modules_outside_all_projects_make_a_project_of_their_folder(repository, check):
    (repository / "Loose.tcb").write_text(SOUND)
    status, _, err = check(repository)
    assert (status, "left out 3 other projects" in err) == (0, True)
    assert "Checked 4 projects" in check(repository, "--all")[1]


def test_a_shared_source_folder_is_no_project(repository, check):
    (repository / "rules/tcb.toml").write_text('sources = ["src", "../lib"]')
    (repository / "lib/Rate.tcb").write_text(SOUND)
    assert "Checked 3 projects" in check(repository)[1]


@pytest.mark.parametrize(("path", "words"), [("lib", "found no"), ("lib/Cart.elm", "folders")])
def test_all_needs_a_folder_with_projects(repository, check, path, words):
    status, _, err = check(repository, "--all", path)
    assert (status, words in err) == (2, True)


def batch_of(repository, **options):
    return ProjectBatch(
        [str(repository)], True, project_language, Options(**options), stays_up=True
    )


def test_a_later_project_reads_no_package_module_and_still_caches_it(repository, run):
    batch = batch_of(repository, jobs=1)
    batch.check()
    shop = batch.workspaces[str(repository / "shop")]
    assert [
        path
        for path in shop.files.contents
        if "packages" in Path(path).parts and path.endswith(".elm")
    ] == []
    stored = ResultStore(Store(str(repository / "shop/.tcb_cache")), shop.snapshot.salt)
    for module in shop.program.modules:
        assert stored.exact(module.state.summary.key) is not None
    stored.store.close()
    assert run(repository / "shop", "check", "--verify-cache")[0] == 1


@on_linux
def test_one_pool_serves_both_languages(repository, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", "fork")
    forks, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: forks.append(1) or fork())
    pooled = batch_of(repository, jobs=2, pool_threshold=0, use_cache=False).check()
    alone = batch_of(repository, jobs=1, use_cache=False).check()
    assert len(forks) == 2
    assert [each.data for each in pooled.diagnostics] == [each.data for each in alone.diagnostics]


def test_a_batch_that_stays_up_notices_edits_and_new_projects(repository):
    batch = batch_of(repository)
    batch.check()
    assert batch.is_current()
    (repository / "lib/Cart.elm").write_text(elm_module("Cart"))
    assert not batch.is_current()
    assert [each.status for each in batch.check().members] == [0, 1, 0]
    Project(repository / "lib/tools", ".tcb").module("Main", SOUND)
    assert not batch.is_current()
    assert len(batch.check().members) == 4


def test_watch_follows_every_project_and_finds_new_ones(tcb):
    pytest.importorskip("watchfiles")
    tcb.module("Main", SOUND)
    watcher = Watcher(tcb, "--all", JSON)
    try:
        watcher.sees()
        Project(tcb.root / "apps/other", ".elm").module("Main", WRONG)
        watcher.sees("apps/other/src/Main")
        tcb.module("Main", WRONG)
        watcher.sees("apps/other/src/Main", "src/Main")
    finally:
        watcher.process.kill()
        watcher.process.wait()


def test_the_python_api(repository, monkeypatch):
    monkeypatch.chdir(repository)
    (repository / "admin/elm.json").write_text("{")
    report = check_projects(["admin", "shop", "rules"])
    assert [each.path for each in report.diagnostics] == ["lib/Cart.elm", "rules/src/Main.tcb"]
    assert [(each.path, each.status) for each in report.projects] == [
        ("admin", 2),
        ("rules", 1),
        ("shop", 1),
    ]
    assert "not valid JSON" in report.projects[0].failure
    assert check_projects(recursive=True).render("concise") == report.render("concise")
    with pytest.raises(CannotCheckError):
        check_projects(["absent"])
