"""`tcb graph`."""

import json
import shutil
import subprocess

import pytest


@pytest.fixture
def chain(project):
    """A -> B -> C -> D, both as modules and as items."""
    project.module("D", "type alias T = Int\n\nx : T\nx = 1\n")
    for name, used in ("CD", "BC", "AB"):
        project.module(name, f"import {used}\n\nx : Int\nx = {used}.x\n")
    return project


def edges(command, project, *arguments):
    status, out, _ = command(project, "graph", "--output-format", "json", *arguments)
    assert status == 0
    graph = json.loads(out)
    pairs = [(edge["source"], edge["target"]) for edge in graph["edges"]]
    assert {id for pair in pairs for id in pair} <= {node["id"] for node in graph["nodes"]}
    return [f"{source}>{target}" for source, target in pairs]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", ["A>B", "B>C", "C>D"]),
        ("--around B", ["A>B", "B>C"]),
        ("--around B --depth 2 --direction uses", ["B>C", "C>D"]),
        ("--around B --direction users", ["A>B"]),
        ("--items", ["A.x>B.x", "B.x>C.x", "C.x>D.x", "D.x>type D.T"]),
        ("--around C.x", ["B.x>C.x", "C.x>D.x"]),
        ("--around D.T", ["D.x>type D.T"]),
        ("--items --around D", ["C.x>D.x", "D.x>type D.T"]),
    ],
)
def test_the_graph_and_its_neighbourhoods(command, chain, arguments, expected):
    assert edges(command, chain, *arguments.split()) == expected


def test_packages_appear_on_request(command, elm):
    elm.module("Main", "import Dict\n\nx = Dict.size\n")
    assert edges(command, elm) == []
    assert edges(command, elm, "--packages") == ["Main>elm/core:Dict"]
    assert "Main.x>elm/core:Dict.size" in edges(command, elm, "--packages", "--items")


def test_an_import_cycle_is_drawn(command, project):
    project.module("A", "import B\n\nx : Int\nx = 1\n")
    project.module("B", "import A\n\nx : Int\nx = 1\n")
    assert edges(command, project) == ["A>B", "B>A"]


def test_dot_and_mermaid(command, chain):
    assert command(chain, "graph", "--around", "A")[1] == (
        'digraph {\n  rankdir=LR;\n  node [shape=box];\n  "A";\n  "B";\n  "A" -> "B";\n}\n'
    )
    assert command(chain, "graph", "--around", "A", "--output-format", "mermaid")[1] == (
        'flowchart LR\n  n0["A"]\n  n1["B"]\n  n0 --> n1\n'
    )


def test_a_file_name_stays_text(command, tcb):
    tcb.write('src/say "<b>".tcb', "x : Int\nx = 1\n")
    assert r'"src/say \"<b>\".tcb.x"' in command(tcb, "graph", "--items")[1]
    assert "#34;#60;b#62;#34;" in command(tcb, "graph", "--output-format", "mermaid")[1]


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_renders_it(command, chain):
    dot = command(chain, "graph", "--items", "--packages")[1]
    drawn = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True)
    assert "type D.T" in drawn.stdout


def test_an_unknown_name_gets_a_near_one(command, chain):
    status, _, err = command(chain, "graph", "--around", "A.X")
    assert status == 2
    assert "did you mean `A.x`?" in err
