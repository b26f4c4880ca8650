"""The arrows of docs/architecture.md."""

import ast
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import networkx
import pytest

PACKAGE = Path(__file__).parents[1] / "typecheck_build"
FRONT_ENDS = ("languages.elm", "languages.tcb", "languages.builtin")
FORBIDDEN = {
    "checker": ("languages", "engine", "report", "cli", "api"),
    "languages": ("engine", "report", "cli", "api"),
    "languages/elm": ("languages.tcb",),
    "languages/tcb": ("languages.elm",),
    "engine": (*FRONT_ENDS, "report", "cli", "api"),
    "report": (*FRONT_ENDS, "cli", "api"),
}
PURE_LIBRARIES = {
    "__future__",
    "bisect",
    "collections",
    "difflib",
    "librt",
    "mypy_extensions",
    "typing",
    "xxhash",
}


def nodes(folder):
    for path in sorted((PACKAGE / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path.name, node


def imports(folder):
    for name, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((name, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((name, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_imports_point_one_way(folder):
    forbidden = tuple(f"typecheck_build.{part}." for part in FORBIDDEN[folder])
    assert [pair for pair in imports(folder) if pair[1].startswith(forbidden)] == []


def test_checker_does_no_io():
    libraries = {module.split(".")[0] for _, module in imports("checker")}
    assert libraries - {"typecheck_build"} <= PURE_LIBRARIES
    names = {node.id for _, node in nodes("checker") if isinstance(node, ast.Name)}
    assert names.isdisjoint({"open", "print", "input"})


SLOW_IMPORTS = {"argparse", "diskcache", "json", "logging", "multiprocessing", "networkx", "re"}


def loaded_by_a_check(project):
    """The top-level modules that `tcb check` adds to those that Python starts with."""
    script = (
        "import sys; before = set(sys.modules); import typecheck_build.cli.main as m;"
        "m.main(['check', '-q']); print(*set(sys.modules) - before)"
    )
    command = [sys.executable, "-P", "-c", script]
    return set(subprocess.check_output(command, cwd=project.root, text=True).split())


def test_a_run_that_finds_no_change_loads_no_heavy_library(project):
    project.module("Main", "one : Int\none = 1\n")
    project.check()
    heavy = {"diskcache", "sqlite3", "_sqlite3", "networkx", "multiprocessing", "logging"}
    assert heavy.isdisjoint(loaded_by_a_check(project))


def test_a_rerun_of_an_elm_project_loads_no_slow_library(elm):
    elm.module("Main", "one : Int\none = 1\n")
    for _ in range(2):
        time.sleep(0.06)  # so that no file is too new for its timestamp to be trusted
        elm.check()
    assert {*SLOW_IMPORTS, "typing", "collections"}.isdisjoint(loaded_by_a_check(elm))
    elm.edit("Main", "one = 1", "one = 2")
    assert {*SLOW_IMPORTS, "typing"}.isdisjoint(loaded_by_a_check(elm))


def test_a_first_check_of_an_elm_project_loads_no_slow_library(elm):
    elm.module("Main", "type Alias = Alias Int\n\n---- a rule\none : Int\none = 1\n")
    assert {*SLOW_IMPORTS, "typing"}.isdisjoint(loaded_by_a_check(elm))


def test_no_files_import_each_other():
    modules = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py")
    }
    graph = networkx.DiGraph()
    for module, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                named = {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
                graph.add_edges_from((module, other) for other in named & modules.keys())
    assert [each for each in networkx.strongly_connected_components(graph) if len(each) > 1] == []


def test_no_folder_is_crowded():
    sizes = Counter(path.parent for path in PACKAGE.rglob("*.py") if path.stem != "__init__")
    assert {folder: size for folder, size in sizes.items() if size > 21} == {}
