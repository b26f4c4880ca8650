"""Which modules a run covers: programs, tests, and the current folder."""

import json
import os

import pytest
from support.layouts import MAIN, SOUND, WRONG, application, elm_module, places

CONCISE = "--output-format=concise"


@pytest.fixture
def app(tmp_path):
    app = application(tmp_path / "app")
    app.module("Main", f"import Page.Home\n{MAIN}")
    app.module("Page.Home", SOUND)
    return app


def test_unreached_errors_come_last(app, check):
    app.module("Aside", WRONG)
    app.module("Page.Home", WRONG)
    _, out, err = check(app.root, CONCISE)
    assert places(out) == ["src/Page/Home.elm", "src/Aside.elm"]
    assert "no program reaches `src/Aside.elm`, with 1 error; `--reachable`" in err
    assert places(check(app.root, CONCISE, "--reachable")[1]) == ["src/Page/Home.elm"]


def test_an_edit_moves_a_module_in_and_out_of_reach(app, check):
    app.module("Aside", WRONG)
    assert check(app.root, "--reachable")[0] == 0
    app.module("Aside", WRONG + MAIN)
    assert check(app.root, "--reachable")[0] == 1
    app.module("Aside", WRONG)
    assert check(app.root, "--reachable")[0] == 0
    app.edit("Main", "import Page.Home", "import Aside")
    assert check(app.root, "--reachable")[0] == 1


def test_main_in_a_string_or_a_comment_is_no_program(app, check):
    app.module("Aside", f'{WRONG}text = """\nmain = 1\n"""\n{{-\nmain = 1\n-}}\n')
    assert check(app.root, "--reachable")[0] == 0


def test_a_main_with_a_syntax_error_is_still_a_program(app, check):
    app.module("Other", "main = (\n")
    assert check(app.root, "--reachable")[0] == 1


def test_reachable_in_a_folder_goes_by_the_programs_outside_it(app, check):
    app.module("Page.Old", WRONG)
    assert check(app.root, "--reachable", "src/Page")[0] == 0
    assert check(app.root, "--reachable", "src/Page/Old.elm")[0] == 1


def test_reachable_in_tcb(tcb, check):
    tcb.module("Aside", WRONG)
    status, _, err = check(tcb.root, "--reachable")
    assert (status, "`main`" in err) == (2, True)
    assert "--reachable" not in check(tcb.root)[1]
    tcb.module("Main", "main : Int\nmain = 1\n")
    assert check(tcb.root, "--reachable")[0] == 0


@pytest.fixture
def tested(app):
    """Both new modules are tests, and only the one that imports no package is wrong."""
    app.module("Spec.Clock", f"import Time\n{SOUND}")
    app.module("Spec.Suite", f"import Spec.Clock\n{WRONG}")
    return app


def test_test_modules_are_left_out_and_counted(tested, check):
    status, out, _ = check(tested.root)
    assert status == 0
    assert "left out 2 test modules, which `--tests` checks" in out


@pytest.mark.parametrize(
    "arguments", [["--tests"], ["--tests", "--reachable"], ["src/Spec/Suite.elm"], ["src/Spec"]]
)
def test_test_modules_are_checked_when_asked_for(tested, check, arguments):
    assert places(check(tested.root, CONCISE, *arguments)[1]) == ["src/Spec/Suite.elm"]


def test_a_named_module_that_a_program_reaches_is_no_test(app, check):
    app.module("Page.Home", f"import Time\n{SOUND}")
    status, out, _ = check(app.root, "src/Page/Home.elm")
    assert (status, "it is in `elm/time`, which only tests may use" in out) == (1, True)


def test_a_module_that_imports_from_tests_is_a_test(app, check):
    app.write("tests/Helper.elm", elm_module("Helper"))
    app.module("Spec", f"import Helper\n{WRONG}")
    assert check(app.root)[0] == 0
    assert places(check(app.root, CONCISE, "--tests")[1]) == ["src/Spec.elm"]


def test_a_test_dependency_that_is_not_installed_may_have_any_module(app, check):
    application(app.root, for_tests="me/expect")
    app.module("Spec", f"import Expect\n{SOUND}")
    status, out, _ = check(app.root)
    assert (status, "not installed: `me/expect`" in out) == (0, True)
    app.module("Page.Home", f"import Expect\n{SOUND}")
    assert check(app.root)[0] == 1


def test_test_modules_of_a_package(app, check):
    manifest = {
        "type": "package",
        "name": "me/pages",
        "summary": "Pages",
        "license": "MIT",
        "version": "1.0.0",
        "exposed-modules": ["Page.Home"],
        "elm-version": "0.19.0 <= v < 0.20.0",
        "dependencies": {"elm/core": "1.0.0 <= v < 2.0.0"},
        "test-dependencies": {"elm/time": "1.0.0 <= v < 2.0.0"},
    }
    app.write("elm.json", json.dumps(manifest))
    app.module("Spec", f"import Time\n{WRONG}")
    assert "left out 1 test module" in check(app.root)[1]
    assert places(check(app.root, CONCISE, "--tests")[1]) == ["src/Spec.elm"]


def test_asking_for_tests_where_there_are_none(app, check):
    status, _, err = check(app.root, "--tests")
    assert (status, "found no test" in err) == (2, True)


def test_the_current_folder_is_named_only_if_it_is_a_part(app, check):
    assert "checked only `src/Page`" in check(app.root / "src/Page")[1]
    assert "checked only" not in check(app.root / "src")[1]
    assert "checked only" not in check(app.root, "src/Page")[1]


def test_a_named_folder_without_modules_is_refused(app, check):
    (app.root / "public").mkdir()
    assert check(app.root, "public")[0] == 2


def test_projects_left_out_follow_the_tree_and_cost_no_walk(app, check, run, monkeypatch):
    for number in range(400):
        (app.root / f"assets/{number}").mkdir(parents=True)
    assert check(app.root)[2] == ""
    application(app.root / "more/demos/first")
    assert "`more/demos/first`" in check(app.root)[2]

    monkeypatch.setattr("time.time_ns", lambda: 1 << 62)  # every timestamp is old enough to trust
    run(app.root, "check")
    listed, scandir = [], os.scandir
    monkeypatch.setattr(os, "scandir", lambda path: listed.append(str(path)) or scandir(path))
    assert "`more/demos/first`" in run(app.root, "check")[2]
    assert [path for path in listed if path.startswith(str(app.root))] == []
