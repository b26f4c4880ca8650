"""Changes that a cache could overlook, moves that must not cost it, and `--verify-cache`."""

import json
import os
import shutil
import time

import pytest
from support.front_ends import Wrapper
from support.platforms import on_posix
from support.project import ELM_HOME, Project
from support.stored import forge, forge_snapshot

from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.symbols import Value
from typecheck_build.engine.cache.results import decode_module
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render

MISMATCH = [("Main.total", "type-mismatch")]


@pytest.fixture
def shop(project):
    project.module("Cart", "price : Int\nprice = 1000\n")
    project.module("Main", "import Cart\n\ntotal : Int\ntotal = Cart.price\n")
    assert project.errors() == []
    return project


def let_stamps_be_trusted(project):
    time.sleep(0.06)
    project.check()


def agreed_errors(project):
    cached = project.check()
    assert render(cached, "full") == render(project.check(use_cache=False), "full")
    assert not cached.has_crashed()
    return [(each.item, each.problem.code) for each in cached.diagnostics]


def codes_in_main(project, language):
    outcome = Workspace(str(project.root), lambda root, files: language, Options()).check([])
    return [each.problem.code for each in outcome.diagnostics if each.module == "Main"]


def test_edit_that_keeps_size_and_mtime(shop):
    let_stamps_be_trusted(shop)
    before = shop.file("Main").stat()
    shop.edit("Main", "Cart.price", "Cart.prize")
    os.utime(shop.file("Main"), ns=(before.st_atime_ns, before.st_mtime_ns))
    time.sleep(0.06)
    assert shop.errors() == [("Main.total", "unknown-name")]


def test_edit_during_a_run_is_seen_by_the_next(shop):
    shop.edit("Cart", "1000", "2000")
    time.sleep(0.06)
    shop.check(progress=lambda done, total: shop.module("Cart", "price : Int\nprice = True\n"))
    assert shop.errors() == [("Cart.price", "type-mismatch")]


@on_posix  # on Windows no stamp is trusted
def test_edit_between_trusting_a_file_and_reading_it(tcb):
    class Meddling(Wrapper):
        def scope(self, file, outline, context):
            if file.name == "Main" and "Bool" in outline.text:
                tcb.module("Cart", "foreign price : Bool\n")
            return super().scope(file, outline, context)

    tcb.module("Cart", "foreign price : Int\n")
    tcb.module("Main", "import Cart\n\ntotal : Int\ntotal = Cart.price\n")
    time.sleep(0.06)
    assert codes_in_main(tcb, Meddling) == []
    tcb.edit("Main", "Int", "Bool")
    assert codes_in_main(tcb, Meddling) == []


def test_fresh_clone_with_a_restored_cache(shop, tmp_path, monkeypatch):
    shutil.copytree(shop.root, tmp_path / "clone")
    monkeypatch.setenv("ELM_HOME", str(shutil.copytree(ELM_HOME, tmp_path / "other home")))
    assert Project(tmp_path / "clone", shop.suffix).rechecked() == []


def test_way_back_from_a_branch(shop):
    trunk = {name: shop.file(name).read_bytes() for name in ("Cart", "Main")}
    shop.file("Cart").unlink()
    shop.module("Basket", "price : Bool\nprice = True\n")
    shop.module("Main", "import Basket\n\ntotal : Int\ntotal = Basket.price\n")
    assert shop.errors() == MISMATCH
    shop.file("Basket").unlink()
    for name, text in trunk.items():
        shop.write(shop.file(name), text)
    outcome = shop.check()
    assert (outcome.checked, outcome.diagnostics) == ([], [])


def test_another_build_shares_no_result(tcb, tmp_path):
    import typecheck_build

    tcb.module("Main", "one : Int\none = 1\n")
    tcb.check()
    copy = shutil.copytree(typecheck_build.__path__[0], tmp_path / "build" / "typecheck_build")
    with (copy / "engine" / "workspace.py").open("a") as file:
        file.write("# changed\n")
    run = tcb.tcb("check", "--output-format=json", PYTHONPATH=str(copy.parent))
    assert json.loads(run.stdout)["stats"]["items_checked"] == 1


def test_operator_that_decides_whether_an_item_parses(elm, tmp_path, monkeypatch):
    home = shutil.copytree(ELM_HOME, tmp_path / "home")
    monkeypatch.setenv("ELM_HOME", str(home))
    basics = home / "0.19.1/packages/elm/core/1.0.5/src/Basics.elm"
    elm.module("Main", "a = True == True == z\n\nz = if a then 1 else 2\n")
    strict = basics.read_text()
    for text in (strict, strict.replace("non 4 (==)", "left 4 (==)"), strict + "\n"):
        basics.write_text(text)
        assert agreed_errors(elm)


class Squeamish(Wrapper):
    """Gives up on any value of the type `Text`, as a front end does on a type that is too large."""

    def vet(self, symbol):
        if isinstance(symbol, Value) and getattr(symbol.scheme.type, "name", "") == "Text":
            raise TypeTooLargeError
        return symbol


def test_lookup_that_was_refused_is_an_input(tcb):
    tcb.module("Main", "import Base\n\ny : Int\ny = Base.x\n")
    for type, codes in [("Text", ["too-complex"]), ("Int", []), ("(Text)", ["too-complex"])]:
        tcb.module("Base", f"foreign x : {type}\n")
        assert codes_in_main(tcb, Squeamish) == codes


def test_change_behind_a_module_whose_declarations_are_refused(tcb):
    tcb.module("Middle", "import Base\nforeign x : Text\nforeign y : Base.Size\n")
    tcb.module("Main", "import Middle\n\ntotal : Int\ntotal = Middle.y\n")
    for type, codes in [("Int", []), ("Bool", ["type-mismatch"])]:
        tcb.module("Base", f"type alias Size = {type}\n")
        assert codes_in_main(tcb, Squeamish) == codes


def test_inferred_scheme_names_an_alias_of_a_file_that_is_no_module(elm):
    elm.write("script.elm", "type alias Own = { it : Int }\nfirst = Own 1\nsecond = first.it\n")
    assert elm.errors("script.elm") == []


def test_suggestion_of_a_name_with_a_broken_signature(elm):
    elm.module("Base", "other = 1\n", exposing="units")
    elm.module("Main", "import Base\n\nx = Base.unit\n")
    elm.check()
    elm.edit("Base", "other = 1", "units : (\nunits = 1")
    assert agreed_errors(elm)


def test_folder_that_becomes_a_link(tcb):
    tcb.module("Main", "foreign one : Int\n")
    tcb.write("src/notes/draft.tcb", "?\n")
    assert tcb.errors()
    (tcb.root / "src/notes").rename(tcb.root / "notes")
    (tcb.root / "src/notes").symlink_to(tcb.root / "notes")
    agreed_errors(tcb)


def test_relative_elm_home_from_another_folder(elm, monkeypatch):
    elm.module("Main", "one = 1\n")
    monkeypatch.chdir(ELM_HOME.parent)
    monkeypatch.setenv("ELM_HOME", ELM_HOME.name)
    assert elm.errors() == []
    monkeypatch.chdir(elm.root)
    with pytest.raises(ProjectError, match="missing-package"):
        elm.check()


def test_tests_are_a_different_question(elm):
    elm.module("Main", "one = 1\n")
    elm.write("tests/Suite.elm", "module Suite exposing (..)\nx : Int\nx = True\n")
    assert [len(elm.errors(with_tests=asked)) for asked in (False, True, False)] == [0, 1, 0]


def test_verify_accepts_a_sound_cache(shop):
    shop.edit("Cart", "price : Int\nprice = 1000", "price : Bool\nprice = True")
    for _ in range(2):
        outcome = shop.check(verify_cache=True)
        assert (outcome.stale, len(outcome.checked), len(outcome.diagnostics)) == ([], 2, 1)


def without_diagnostics(data):
    result = decode_module(data)
    result.diagnostics = []
    return result.encode()


def test_verify_refutes_and_repairs_a_module(shop):
    shop.edit("Main", "Cart.price", "True")
    shop.check()
    forge(shop, ("latest/", "module/"), without_diagnostics)
    shop.edit("Cart", "1000", "2000")
    assert shop.errors() == []
    outcome = shop.check(verify_cache=True)
    assert (outcome.stale, len(outcome.diagnostics)) == ([f"src/Main{shop.suffix}"], 1)
    shop.edit("Cart", "2000", "3000")
    assert shop.errors() == MISMATCH
    assert shop.check(verify_cache=True).stale == []


def test_verify_refutes_and_repairs_a_snapshot(elm):
    elm.module("Main", "total : Int\ntotal = True\n")
    workspace = elm.workspace()
    workspace.check([])
    workspace.snapshot.diagnostics = []
    forge_snapshot(elm, workspace.snapshot.encode())
    assert elm.errors() == []
    run = elm.tcb("check", "--verify-cache")
    assert run.returncode == 101
    assert "type-mismatch" in run.stdout
    assert "`src/Main.elm` differ from a fresh check" in run.stderr
    assert elm.errors() == MISMATCH
