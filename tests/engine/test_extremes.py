"""Large programs check, and those past a limit are refused. `tools/extremes.py` has full sizes."""

import pytest
from support.extremes import LARGE, REFUSED
from support.project import Project

from typecheck_build.checker.limits import NESTING

# Deeper than Python's usual stack allows, and still quick.
MOST = 1_200
MOST_MODULES = 300
TOO_DEEP = ["brackets", "lists", "records", "lambdas", "lets", "conditions", "cases", "types"]
EXPLODING = ["squaring-items", "squaring-lets", "doubling-values", "coverage"]


def cases(table, names):
    return [
        (name, suffix)
        for name in names
        for suffix in (".elm", ".tcb")
        if getattr(table[name], suffix[1:])
    ]


@pytest.mark.parametrize(("name", "suffix"), cases(LARGE, LARGE))
def test_large(tmp_path, name, suffix):
    project, extreme = Project(tmp_path, suffix), LARGE[name]
    extreme.write(project, min(extreme.size, MOST_MODULES if "imports" in name else MOST))
    assert project.errors(use_cache=False, jobs=1) == []


@pytest.mark.parametrize(("name", "suffix"), cases(REFUSED, TOO_DEEP + EXPLODING))
def test_refused(tmp_path, name, suffix):
    project = Project(tmp_path, suffix)
    REFUSED[name].write(project, NESTING + 1 if name in TOO_DEEP else None)
    assert "too-complex" in [code for _, code in project.errors(use_cache=False, jobs=1)]
