"""Where packages are found, and which version of each is taken."""

import shutil

import pytest

from typecheck_build.project.failure import ProjectError

CORE = {"elm/core": "1.0.5", "elm/json": "1.1.3"}
ONE_X = "1.0.0 <= v < 2.0.0"


def install_tagged(install, version, tag, **more):
    """A version of me/tag that tells itself apart by the one name that it exposes."""
    return install("me/tag", version, "Tag", f"{tag} = ()", **more)


def sees(project, tag):
    project.module("Main", f"import Tag\nit = Tag.{tag}\n")
    return project.errors() == []


def test_a_package_takes_the_newest_version_in_its_range(package, configure, install):
    for version, tag in [("1.2.0", "old"), ("1.10.0", "new"), ("2.0.0", "beyond")]:
        install_tagged(install, version, tag)
    configure(dependencies={"elm/core": ONE_X, "me/tag": ONE_X})
    assert sees(package, "new")
    install_tagged(install, "1.11.0", "newer")
    assert sees(package, "newer")


def test_a_version_gives_way_to_the_range_of_another_package(package, configure, install):
    install_tagged(install, "1.0.0", "old")
    install_tagged(install, "1.5.0", "new")
    install("me/user", "1.0.0", "User", "one = 1", needs={"me/tag": "1.0.0 <= v < 1.1.0"})
    configure(dependencies={"elm/core": ONE_X, "me/tag": ONE_X, "me/user": ONE_X})
    assert sees(package, "old")


def test_a_version_without_sources_is_not_installed(package, configure, install):
    install_tagged(install, "1.0.0", "old")
    shutil.rmtree(install_tagged(install, "1.5.0", "new") / "src")
    configure(dependencies={"elm/core": ONE_X, "me/tag": ONE_X})
    assert sees(package, "old")


@pytest.mark.parametrize(
    ("wanted", "tag"), [("0.19.1", "one"), ("0.19.3", "three"), ("0.19.2", "three")]
)
def test_an_application_prefers_the_folder_of_its_compiler(elm, configure, install, wanted, tag):
    install_tagged(install, "1.0.0", "one")
    install_tagged(install, "1.0.0", "three", compiler="0.19.3")
    pins = {"direct": {**CORE, "me/tag": "1.0.0"}, "indirect": {}}
    configure(elm_version=wanted, dependencies=pins)
    assert sees(elm, tag)


def test_the_default_home_is_in_the_users_folder(elm, home, tmp_path, monkeypatch):
    monkeypatch.delenv("ELM_HOME")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path / "data"))
    shutil.copytree(home, tmp_path / "data" / "elm")
    home.rename(tmp_path / ".elm")
    elm.module("Main", "one = not True\n")
    assert elm.errors() == []


@pytest.fixture
def layered(elm, install):
    """me/user gives out a type of me/tag."""
    install("me/tag", "1.0.0", "Tag", "type Tag = Tag")
    install("me/user", "1.0.0", "User", "import Tag\ntag = Tag.Tag", needs={"me/tag": ONE_X})
    elm.module("Main", "import User\nsame = User.tag == User.tag\n")
    return {**CORE, "me/user": "1.0.0"}


def test_an_indirect_package_lends_types_but_no_modules(elm, configure, layered):
    configure(dependencies={"direct": layered, "indirect": {"me/tag": "1.0.0"}})
    assert elm.errors() == []
    elm.module("Main", "import Tag\none = 1\n")
    assert elm.errors() == [(None, "unknown-module")]


def test_an_own_type_differs_from_its_namesake_in_a_package(elm, configure, layered):
    configure(dependencies={"direct": layered, "indirect": {"me/tag": "1.0.0"}})
    elm.module("Tag", "type Tag = Tag\n")
    elm.module("Main", "import Tag\nimport User\nsame = User.tag == Tag.Tag\n")
    assert elm.errors() == [("Main.same", "type-mismatch")]


def test_what_a_package_needs_must_be_pinned_if_only_for_tests(elm, configure, layered):
    configure(dependencies={"direct": layered, "indirect": {}})
    with pytest.raises(ProjectError, match="unmet-dependency"):
        elm.check()
    configure(test_dependencies={"direct": {}, "indirect": {"me/tag": "1.0.0"}})
    assert elm.errors() == []
