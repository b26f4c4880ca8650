"""Source folders and links as repositories have them."""

import re
import shutil

import pytest
from support.layouts import MAIN, SOUND, WRONG, application, elm_module, places
from support.project import ELM_HOME, Project

CONCISE = "--output-format=concise"


@pytest.mark.parametrize("sources", [("src", "src/Gen"), ("src/Gen", "src")])
def test_a_file_in_two_source_folders_has_the_name_in_its_header(tmp_path, check, sources):
    app = application(tmp_path, *sources)
    app.module("Main", f"import Api\nimport Gen.Icons\n{MAIN}")
    app.write("src/Gen/Api.elm", elm_module("Api"))
    app.write("src/Gen/Icons.elm", elm_module("Gen.Icons"))
    app.write("src/Gen/Spare.elm", elm_module("Gen.Spare"))
    assert check(app.root)[1].startswith("No errors in 4 files")
    assert check(app.root, "src/Gen")[0] == 0
    app.write("src/Gen/Spare.elm", elm_module("Spare"))
    assert check(app.root)[0] == 0
    app.write("src/Gen/Api.elm", elm_module("Gen.Api"))
    assert places(check(app.root, CONCISE)[1]) == ["src/Main.elm"]


def test_a_second_way_into_a_folder_gives_no_second_module(elm, check):
    elm.module("Page.Home", SOUND)
    (elm.root / "src/Alias").symlink_to("Page")
    assert check(elm.root)[1].startswith("No errors in 1 file")


def test_a_project_in_a_source_folder_is_left_out(project, check):
    project.module("Main", SOUND)
    Project(project.root / "src/Demo", project.suffix).module("Wrong", WRONG)
    project.write(f"src/Demo/Top{project.suffix}", WRONG)
    status, _, err = check(project.root)
    assert (status, "`src/Demo`" in err) == (0, True)


@pytest.mark.parametrize(
    ("link", "target", "cause"),
    [
        ("Old{}", "../gone", "nowhere"),
        ("Self{}", "Self{}", "nowhere"),
        ("Folder", "../gone", "nowhere"),
        ("Here", ".", "back"),
        ("Above", "..", "back"),
    ],
)
def test_a_bad_link_is_passed_over_with_a_warning(project, check, link, target, cause):
    project.module("Main", SOUND)
    link = f"src/{link.format(project.suffix)}"
    (project.root / link).symlink_to(target.format(project.suffix))
    status, _, err = check(project.root)
    assert status == 0
    assert re.fullmatch(f"warning: .*the link `{link}`.* leads {cause}.*passed over\n", err)


def test_an_editors_lock_file_gives_no_warning(project, check):
    project.module("Main", SOUND)
    (project.root / f"src/.#Main{project.suffix}").symlink_to("user@host.1")
    assert check(project.root)[2] == ""


def test_a_broken_link_that_is_needed(project, check):
    project.module("Main", f"import Old\n{SOUND}")
    project.file("Old").symlink_to("../Kept")
    status, out, _ = check(project.root)
    assert (status, f"the link `src/Old{project.suffix}` leads nowhere" in out) == (1, True)
    status, _, err = check(project.root, str(project.file("Old")))
    assert (status, "is a link that leads nowhere" in err) == (2, True)
    project.write("Kept", elm_module("Old") if project.suffix == ".elm" else SOUND)
    assert check(project.root)[::2] == (0, "")


def test_a_linked_project_climbs_from_where_it_really_is(tmp_path, check):
    application(tmp_path / "real/app", "src", "../common").module("Main", f"import Cart\n{MAIN}")
    (tmp_path / "real/common").mkdir()
    cart = tmp_path / "real/common/Cart.elm"
    cart.write_text(elm_module("Cart", WRONG))
    (tmp_path / "app").symlink_to("real/app")
    assert places(check(tmp_path, CONCISE, "app")[1]) == ["../common/Cart.elm"]
    assert f'"path":"{cart}"' in check(tmp_path, "--output-format=elm", "app")[2]
    assert places(check(tmp_path, CONCISE, "--all")[1]) == ["real/common/Cart.elm"]


@pytest.mark.parametrize(
    ("link", "real", "header", "status"),
    [
        ("src/Main.elm", "other/Real.elm", "Main", 0),
        ("src/Main.elm", "other/Real.elm", "Any", 0),
        ("src/main.elm", "other/Real.elm", "Any", 0),
        ("src/Alias.elm", "src/Real.elm", "Real", 0),
        ("src/Alias.elm", "src/Real.elm", "Alias", 1),
        ("other/entry.elm", "src/Real.elm", "Any", 1),
        ("src/Main.elm", "src/real.elm", "Main", 2),
        ("src/Main.elm", "other/real.txt", "Main", 2),
    ],
)
def test_a_named_link_is_judged_by_its_real_file(elm, check, link, real, header, status):
    (elm.root / "other").mkdir()
    (elm.root / link).symlink_to(elm.write(real, elm_module(header)))
    assert check(elm.root, link)[0] == status


@pytest.mark.parametrize("module", ["Array", "Basics", "Set", "Platform/Cmd"])
def test_a_damaged_package_is_named(elm, check, tmp_path, monkeypatch, module):
    home = shutil.copytree(ELM_HOME, tmp_path / "home")
    monkeypatch.setenv("ELM_HOME", str(home))
    core = home / "0.19.1/packages/elm/core/1.0.5"
    (core / f"src/{module}.elm").unlink()
    elm.module("Main", f"import Array\nimport Json.Decode\nimport Set\n{SOUND}")
    status, _, err = check(elm.root)
    assert status == 2
    assert "package elm/core is damaged" in err and f"delete {core} " in err


@pytest.mark.parametrize(
    ("folder", "hint"),
    [
        (".elm-land/src", "`elm-land generate`"),
        ("src/generated", "generator"),
        ("../lib", "exist\n"),
    ],
)
def test_a_missing_source_folder_may_be_a_generators(tmp_path, check, folder, hint):
    status, _, err = check(application(tmp_path / "app", "src", folder).root)
    assert (status, hint in err) == (2, True)
