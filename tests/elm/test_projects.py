"""`elm.json`, the files that may be named, and `--tests`."""

import pytest
from support.layouts import MAIN

from typecheck_build.project.failure import ProjectError

CORE = {"elm/core": "1.0.5", "elm/json": "1.1.3"}
ONE_X = "1.0.0 <= v < 2.0.0"


def failure(project, *paths, **options):
    with pytest.raises(ProjectError) as caught:
        project.check(*paths, **options)
    return caught.value.variant


def pins(direct=None, indirect=None):
    return {"direct": direct or {}, "indirect": indirect or {}}


@pytest.mark.parametrize(
    ("changes", "variant"),
    [
        ({"type": "library"}, "bad-manifest"),
        ({"test_dependencies": None}, "missing-key"),
        ({"elm_version": "0.18.0"}, "elm-version"),
        ({"source_directories": []}, "bad-manifest"),
        ({"source_directories": ["src", "lib"]}, "no-source-folder"),
        ({"source_directories": ["src", "./src/"]}, "repeated-folder"),
        ({"dependencies": pins({"elm/json": "1.1.3"}, {"elm/core": "1.0.5"})}, "required-package"),
        ({"dependencies": pins({"elm/core": "1.0.5"})}, "required-package"),
        ({"dependencies": pins({**CORE, "elm/json": ONE_X})}, "bad-manifest"),
        ({"dependencies": pins({**CORE, "elm/Time": "1.0.0"})}, "bad-manifest"),
        ({"dependencies": pins({**CORE, "elm/url": "1.0.0"})}, "missing-package"),
        ({"dependencies": pins(CORE, {"elm/json": "1.1.3"})}, "repeated-package"),
        ({"test_dependencies": pins({"elm/json": "1.1.3"})}, "repeated-package"),
        ({"ratio": 1.5}, "manifest-number"),
    ],
)
def test_a_faulty_application(elm, configure, changes, variant):
    elm.module("Main", "one = 1\n")
    configure(**changes)
    assert failure(elm) == variant


@pytest.mark.parametrize(
    ("changes", "variant"),
    [
        ({"name": "me/two--dashes"}, "bad-manifest"),
        ({"summary": "s" * 80}, "bad-manifest"),
        ({"license": "Unlicense"}, "bad-manifest"),
        ({"version": None}, "missing-key"),
        ({"exposed_modules": {"h" * 20: ["Main"]}}, "bad-manifest"),
        ({"exposed_modules": []}, "nothing-exposed"),
        ({"exposed_modules": ["Main", "Gone"]}, "missing-exposed-module"),
        ({"dependencies": {"elm/core": "1.0.5"}}, "bad-manifest"),
        ({"test_dependencies": {"elm/core": ONE_X}}, "repeated-package"),
    ],
)
def test_a_faulty_package(package, configure, changes, variant):
    configure(**changes)
    assert failure(package) == variant


@pytest.mark.parametrize(
    ("text", "variant"),
    [
        ("{", "malformed"),
        ("", "malformed"),
        ("{} {}", "malformed"),
        ("\f{}", "malformed"),
        (" [] \r\n", "bad-manifest"),
        ("[]", "bad-manifest"),
        ("\ufeff{}", "byte-order-mark"),
    ],
)
def test_a_manifest_that_is_no_json_object(elm, text, variant):
    elm.write("elm.json", text)
    assert failure(elm) == variant


def test_tests_may_use_an_indirect_dependency(elm, configure):
    json = {"elm/json": "1.1.3"}
    configure(dependencies=pins({"elm/core": "1.0.5"}, json), test_dependencies=pins(json))
    elm.module("Main", "one = 1\n")
    elm.write("tests/Spec.elm", "module Spec exposing (..)\nimport Json.Decode\ntwo = 2\n")
    assert elm.errors(with_tests=True) == []


def test_a_package_is_its_exposed_modules_and_what_they_reach(package, configure):
    configure(exposed_modules={"Basic shapes": ["Main"]})
    package.module("Unreached", "wrong = not 1\n")
    assert package.errors() == []
    assert package.errors("src/Unreached.elm") == [("Unreached.wrong", "type-mismatch")]


def test_a_package_may_not_expose_a_module_that_a_dependency_does(package, configure):
    configure(exposed_modules=["Dict"])
    package.module("Dict", "one = 1\n")
    assert failure(package) == "repeated-module"


@pytest.mark.parametrize("path", ["src/main.elm", "src/pages/Home.elm", "src/Pages.Home.elm"])
def test_a_named_file_in_a_source_folder_must_spell_a_module(elm, path):
    elm.write(path, "module Main exposing (..)\none = 1\n")
    assert failure(elm, path) == "misnamed-file"


def test_a_named_file_outside_the_source_folders_needs_no_header(elm):
    elm.module("Shape", "one = 1\n")
    elm.write("scripts/try.elm", "import Shape\nwrong = not Shape.one\n")
    assert [code for _, code in elm.errors("scripts/try.elm")] == ["type-mismatch"]


@pytest.mark.parametrize(
    ("other", "variant"), [(".", "nested-folders"), ("lib", "repeated-module")]
)
def test_a_named_file_must_be_the_one_module_of_its_name(elm, configure, other, variant):
    configure(source_directories=["src", other])
    elm.write("lib/Main.elm", elm.module("Main", "one = 1\n").read_text())
    assert failure(elm, "src/Main.elm") == variant


@pytest.mark.parametrize("is_package", [False, True])
def test_only_tests_see_the_test_dependencies(request, elm, configure, install, is_package):
    install("me/expect", "1.0.0", "Expect", "equal : a -> a -> ()\nequal _ _ = ()")
    if is_package:
        request.getfixturevalue("package")
    configure(
        test_dependencies={"me/expect": ONE_X} if is_package else pins({"me/expect": "1.0.0"})
    )
    elm.module("Main", "one = 1\n")
    elm.module("Hidden", "word = 'w'\n")
    spec = "import Expect\nimport Hidden\nit = Expect.equal Hidden.word ()\n"
    elm.write("tests/Spec.elm", f"module Spec exposing (..)\n{spec}")
    assert elm.errors() == []
    assert elm.errors(with_tests=True) == [("Spec.it", "type-mismatch")]
    elm.module("Main", f"import Expect\n{MAIN}")
    assert (None, "unknown-module") in elm.errors(with_tests=True)


def test_test_dependencies_need_to_be_installed_only_for_tests(package, configure):
    configure(test_dependencies={"me/expect": ONE_X})
    package.write("tests/Spec.elm", "module Spec exposing (..)\none = 1\n")
    assert package.errors() == []
    assert failure(package, with_tests=True) == "missing-package"
