"""The index as a part of a module's result."""

import shutil

import pytest
from support.front_ends import forgetful_language

from typecheck_build.analysis.references import entity_at, references
from typecheck_build.analysis.rename import RenameError, rename
from typecheck_build.engine.index.storage import POSITIONS, REFERENCES
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace


@pytest.fixture
def two(project):
    project.module("Lib", "one : Int\none = 1\n")
    project.module("Main", "import Lib\ntwo : Int\ntwo = Lib.one\n")
    project.module("Other", "three : Int\nthree = 3\n")
    return project


def checked(workspace):
    workspace.check([], needs_program=True)
    return {module.file.name: module for module in workspace.program.own_modules()}


def one(modules):
    main = modules["Main"]
    return entity_at(main, main.source.decoded().text.index("one"))[0]


def counts(modules):
    found = references(one(modules))
    modules["Main"].program.results.store.close()
    return {module.file.name: len(places) for module, places in found.items()}


def having(modules, part):
    return sorted(name for name, module in modules.items() if module.part(part) is not None)


def test_a_plain_check_makes_none(two):
    modules = checked(two.workspace())
    assert having(modules, REFERENCES) == having(modules, POSITIONS) == []


def test_workers_make_what_would_be_made_on_demand(two):
    eager = checked(two.workspace(use_cache=False, is_indexed=True, jobs=2, pool_threshold=0))
    lazy = checked(two.workspace(use_cache=False))
    counts(lazy)
    assert eager["Main"].part(REFERENCES) == lazy["Main"].part(REFERENCES) is not None


def test_a_search_indexes_only_importers_and_the_next_run_has_that(two):
    assert counts(checked(two.workspace())) == {"Lib": 2, "Main": 1}
    assert having(checked(two.workspace()), POSITIONS) == ["Lib", "Main"]
    two.edit("Main", "two = ", "two = (\\_ n -> n) Lib.one ")
    modules = checked(two.workspace())
    assert having(modules, POSITIONS) == ["Lib"]
    assert counts(modules) == {"Lib": 2, "Main": 2}


def test_a_search_survives_the_loss_of_the_cache(two):
    two.check()
    modules = checked(two.workspace())
    shutil.rmtree(two.root / ".tcb_cache")
    assert counts(modules) == counts(modules) == {"Lib": 2, "Main": 1}


def test_a_front_end_without_a_source_map_has_references_but_no_rename(two):
    modules = checked(Workspace(str(two.root), forgetful_language, Options(use_cache=False)))
    assert counts(modules) == {"Lib": 2, "Main": 1}
    with pytest.raises(RenameError, match="language"):
        rename(one(modules), "uno")
