"""The front end of docs/embedding.md, installed as that page says, serves every command."""

import json
import os
import re
import tomllib
from pathlib import Path

import pytest
from support.marked import fenced
from support.platforms import START_METHODS
from support.project import TCB, Project
from support.watcher import Watcher

PAGE = Path(__file__).parents[2] / "docs/embedding.md"
[SEXP] = [text for _, text in fenced(PAGE, "python") if text.startswith("# sexp.py")]
[(_, PYPROJECT)] = fenced(PAGE, "toml")
[(_, MAIN)] = fenced(PAGE, "lisp")
SHAPES = """\
(type Shape (Square Int) (Box Int Int))
(def area (-> Shape Int)
  (fn (shape) (match shape ((Square a) (mul a a)) ((Box a b) (mul a b)))))
"""


def install(site, source=SEXP, pyproject=PYPROJECT):
    """Writes what an installer would: the module, and the metadata of its distribution."""
    project = tomllib.loads(pyproject)["project"]
    info = site / f"{project['name'].replace('-', '_')}-{project['version']}.dist-info"
    info.mkdir(parents=True, exist_ok=True)
    fields = f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: {project['version']}\n"
    (info / "METADATA").write_text(fields)
    [(group, entries)] = project["entry-points"].items()
    lines = [f"[{group}]", *(f"{name} = {target}" for name, target in entries.items())]
    (info / "entry_points.txt").write_text("\n".join(lines))
    (site / "sexp.py").write_text(source)


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    install(tmp_path / "site")
    return tmp_path / "site"


@pytest.fixture
def sexp(tmp_path, site):
    project = Project(tmp_path / "project", ".sexp")
    project.write("tcb.toml", 'language = "sexp"\nsources = ["src"]\n')
    project.module("shapes", SHAPES)
    project.module("main", MAIN)
    return project


def report(project, *flags, **variables):
    ran = project.tcb("check", "--output-format", "json", *flags, **variables)
    assert ran.returncode in (0, 1), ran.stdout + ran.stderr
    return json.loads(ran.stdout)


def errors(project):
    return [(each["path"], each["code"]) for each in report(project)["diagnostics"]]


def test_check_follows_imports_and_rechecks_little(sexp):
    assert errors(sexp) == []
    sexp.edit("shapes", "(mul a a)", "(add a a)")
    assert report(sexp)["stats"]["items_checked"] == 1
    sexp.edit("shapes", "(Box Int Int)", "(Box Int Int) Dot (Odd Nope)")
    sexp.edit("shapes", "(-> Shape Int)", "(-> Shape Int Int)")
    assert ("src/main.sexp", "type-mismatch") in errors(sexp)
    assert ("src/shapes.sexp", "unknown-name") in errors(sexp)
    assert report(sexp)["diagnostics"] == report(sexp, "--no-cache")["diagnostics"]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("(import shapes)", "(import shapes)\n(import nowhere)", "unknown-module"),
        ("(Pair a b))", "(Pair a b) Neither)", "missing-patterns"),
        ("(Pair a b))", "(Pair a c))", "type-mismatch"),
        ("(Pair Int shapes.Shape)", "(Pair Int)", "kind-mismatch"),
        ("shapes.area", "shapes.size", "unknown-name"),
        ("(fn (pair)", "(fn ((pair)", "syntax-error"),
    ],
)
def test_one_fault_is_one_error(sexp, old, new, code):
    sexp.edit("main", old, new)
    assert errors(sexp) == [("src/main.sexp", code)]


@pytest.mark.parametrize("method", START_METHODS)
def test_workers_load_it(sexp, method):
    lines = [
        f"(def f{n} (-> shapes.Shape Int) (fn (s) (add {n} (shapes.area s))))" for n in range(400)
    ]
    sexp.module("many", "\n".join(["(import shapes)", *lines]))
    found = report(sexp, "-j", "2", TCB_START_METHOD=method)
    assert (found["diagnostics"], found["stats"]["workers"]) == ([], 2)


def test_it_prints_its_own_types_and_gets_no_advice(sexp):
    sexp.module("bad", "(import main)\n(def text Text 1)\n(def count Int main.area)\n")
    first, second = [each["message"] for each in report(sexp)["diagnostics"]]
    assert "(-> (Pair Int Shape) Int)" in second
    assert "help:" not in first + second and "toText" not in sexp.tcb("check").stdout


def test_the_questions_answer(sexp):
    assert "definition area : (-> Shape Int)" in sexp.tcb("show", "shapes.area").stdout
    assert "main.area" in sexp.tcb("impact", "shapes.area").stdout
    assert '"main" -> "shapes"' in sexp.tcb("graph").stdout
    refused = sexp.tcb("type", "area", "--in", "main")
    assert refused.returncode == 2 and "another language" in refused.stderr


def test_watch_outlives_a_failure_of_the_front_end(sexp, site):
    pytest.importorskip("watchfiles")
    install(
        site,
        SEXP.replace("return SexpOutline(text)", "return SexpOutline(text[:: '!' not in text])"),
    )
    watcher = Watcher(sexp, "--output-format", "concise")
    try:
        watcher.until("Watching")
        sexp.edit("main", "(mul scale", "(mul !")
        watcher.until("the front end failed with ValueError")
        sexp.edit("main", "(mul !", "(mul pair")
        watcher.until("type-mismatch")
    finally:
        watcher.process.kill()
        watcher.process.wait()


@pytest.mark.asyncio
async def test_the_language_server_serves_it(sexp):
    pytest_lsp = pytest.importorskip("pytest_lsp")
    from support.editor import Buffer, shows, types

    client = await pytest_lsp.ClientServerConfig([*TCB, "lsp"], server_env=dict(os.environ)).start()
    try:
        await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
        buffer = Buffer(client, sexp.file("main"))
        await shows(client, sexp.file("main"))
        assert "(-> Shape Int)" in (await buffer.hover("shapes.area")).contents.value
        place = types.DefinitionParams(buffer.id, buffer.range("shapes.area").start)
        target = await client.text_document_definition_async(place)
        assert (target.uri, target.range.start.line) == (sexp.file("shapes").as_uri(), 1)
        buffer.type("(mul scale", "(mul pair")
        [found] = await shows(client, sexp.file("main"), "type-mismatch")
        assert "(Pair Int Shape)" in found.message
        await client.shutdown_session()
    finally:
        await client.stop()


@pytest.mark.parametrize("function", ["def lower_term(form):", "def outline(self, file, text):"])
def test_an_exception_is_the_front_ends_and_keeps_its_traceback(sexp, site, function):
    indent = " " * (8 if "self" in function else 4)
    install(site, SEXP.replace(function, f"{function}\n{indent}1 / 0"))
    ran = sexp.tcb("check")
    said = " ".join((ran.stdout + ran.stderr).split())
    line = SEXP[: SEXP.index(function)].count("\n") + 2
    assert ran.returncode == 101 and "bug" not in said
    assert "the front end failed" in said and "ZeroDivisionError" in said
    assert "Traceback" in said and re.search(rf'sexp.py(:|", line ){line}\b', said)


@pytest.mark.parametrize(
    ("setting", "source", "words"),
    [
        ('"lisp"', SEXP, "the installed ones are elm, sexp, tcb"),
        ('"sexp:Sexp"', SEXP, "the installed ones are"),
        ("3", SEXP, "must be a name in quotes"),
        ('"sexp"', "import nowhere", "failed to load with ModuleNotFoundError"),
        ('"sexp"', "Sexp = 3", "no subclass of `Language`"),
    ],
    ids=["unknown", "a path to code", "no name", "unloadable", "no language"],
)
def test_a_front_end_that_cannot_be_had_is_named(sexp, site, setting, source, words):
    install(site, source)
    sexp.write("tcb.toml", f"language = {setting}")
    ran = sexp.tcb("check")
    assert ran.returncode == 2 and words in " ".join(ran.stderr.split())


def test_a_project_cannot_install_a_front_end_in_its_own_folder(tcb, monkeypatch):
    install(tcb.root)
    tcb.write("tcb.toml", 'language = "sexp"')
    monkeypatch.setattr("support.project.TCB", [each for each in TCB if each != "-P"])
    assert "the installed ones are elm, tcb" in " ".join(tcb.tcb("check").stderr.split())
