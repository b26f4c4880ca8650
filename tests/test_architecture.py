"""The arrows of docs/architecture.md."""

import ast
import subprocess
import sys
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
    "struct",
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


def test_a_run_that_finds_no_change_loads_no_heavy_library(project):
    project.module("Main", "one : Int\none = 1\n")
    project.check()
    script = "import sys, typecheck_build.cli.main as m; m.main(['check']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-P", "-c", script], cwd=project.root).split()
    heavy = {b"diskcache", b"sqlite3", b"networkx", b"multiprocessing", b"logging"}
    assert heavy.isdisjoint(loaded)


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
