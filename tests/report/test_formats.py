import json
import re
import subprocess
import sys
import unicodedata

import pytest
from sarif_pydantic import Sarif
from support.reports import outcome_of

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.outcome import Notice
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.catalog import table_for
from typecheck_build.report.formats import FORMATS, render, render_failure
from typecheck_build.report.wording.codes import RULES

WRONG = "flag : Int\nflag = True\n\npair : Int -> Int\npair count = cuont\n"
HOSTILE = "\x1b]0;x\x07\x9b\x7f\r\u202e\u2066\u2028\udce9"
COLOR = re.compile(r"\x1b\[[0-9;]*m")


@pytest.fixture(autouse=True)
def outside_a_workflow(monkeypatch):
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)


@pytest.fixture
def wrong(tcb):
    tcb.module("Main", WRONG)
    return tcb.check()


def saying(text, path="src/Main.tcb"):
    return outcome_of(Problem("own", "", Span(0, 1), {"message": text}), text, path)


def test_concise_is_one_line_a_diagnostic(wrong):
    out, err = render(wrong, "concise")
    first, second = out.splitlines()
    assert first == (
        "src/Main.tcb:2:8: error[type-mismatch] this does not match the annotation: "
        "expected `Int`, found `Bool`"
    )
    assert second.startswith("src/Main.tcb:5:14: error[unknown-name] `cuont` is not in scope; did")
    assert err == "Found 2 errors in 1 file.\n"


def test_json(wrong):
    report = json.loads(render(wrong, "json")[0])
    assert list(report) == ["diagnostics", "stats"]
    assert report["diagnostics"][0] == {
        "path": "src/Main.tcb",
        "line": 2,
        "column": 8,
        "end_line": 2,
        "end_column": 12,
        "severity": "error",
        "code": "type-mismatch",
        "item": "Main.flag",
        "message": "this does not match the annotation\nexpected: Int\nfound: Bool",
    }
    assert "`count`" in report["diagnostics"][1]["message"]
    assert isinstance(report["stats"].pop("seconds"), float)
    counts = {"files": 1, "items": 2, "items_checked": 2, "items_reused": 0, "workers": 0}
    assert report["stats"] == counts


def test_explain_names_the_input_that_changed(project):
    project.module("Cart", "price : Int\nprice = 1")
    project.module("Main", "import Cart\n\ntotal : Int\ntotal = Cart.price\n\nn : Int\nn = 1")
    project.check()
    project.module("Cart", "price : Bool\nprice = True")
    outcome = project.check()
    assert json.loads(render(outcome, "json", explain=True)[0])["checked"] == [
        {"item": "Cart.price", "reason": "its text changed"},
        {"item": "Main.total", "reason": "the signature of Cart.price changed"},
    ]
    ending = "Main.total: the signature of Cart.price changed\nChecked 2 items, reused 1.\n"
    assert render(outcome, "full", explain=True, quiet=True)[0].endswith(ending)


@pytest.mark.parametrize("format", [format for format in FORMATS if format != "json"])
def test_a_cached_run_prints_what_an_uncached_one_does(tcb, wrong, format):
    assert render(tcb.check(), format) == render(wrong, format)


@pytest.mark.parametrize("format", ["full", "concise"])
def test_colour_changes_no_text(wrong, format):
    coloured, plain = render(wrong, format, color=True)[0], render(wrong, format)[0]
    assert coloured != plain == COLOR.sub("", coloured)


def test_a_clean_run(tcb):
    tcb.module("Main", "one : Int\none = 1")
    outcome = tcb.check()
    assert render(outcome, "full") == ("No errors in 1 file (1 item).\n", "")
    assert render(outcome, "full", quiet=True) == render(outcome, "elm") == ("", "")
    assert render(outcome, "github")[0] == ""
    assert json.loads(render(outcome, "sarif")[0])["runs"][0]["results"] == []


def test_a_clean_run_imports_no_wording(tcb):
    tcb.module("Main", "one : Int\none = 1")
    tcb.check()
    script = "import sys, typecheck_build.cli.main as m; m.main(['check']); print(*sys.modules)"
    command = [sys.executable, "-P", "-c", script]
    words = subprocess.run(command, cwd=tcb.root, capture_output=True, text=True).stdout.split()
    names = {word.removeprefix("typecheck_build.report.") for word in words if ".report." in word}
    assert names == {"formats", "output", "output.full", "phrases", "printable", "style", "summary"}


def test_github_escapes_text_and_properties():
    out, _ = render(saying("100% ::x", "src/a,b:c%\n::stop.tcb"), "github")
    assert out == (
        "::error title=tcb (own),file=src/a%2Cb%3Ac%25%0A%3A%3Astop.tcb,line=1,endLine=1,col=1,"
        "endColumn=2::src/a,b:c%25\\u{000A}::stop.tcb:1:1: 100%25 ::x\n"
    )


def test_github_keeps_a_message_of_several_lines_in_one_command(wrong):
    first, _ = render(wrong, "github")[0].splitlines()
    assert first.endswith("annotation%0Aexpected: Int%0Afound: Bool")


@pytest.mark.parametrize("format", ["github", "sarif"])
def test_paths_start_at_the_checkout_of_a_workflow(tcb, wrong, format, monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tcb.root.parent))
    assert f"{tcb.root.name}/src/Main.tcb" in render(wrong, format)[0]


def test_sarif_fits_the_published_model(wrong):
    log = json.loads(render(wrong, "sarif")[0])
    # The model lacks this property of the schema's `run`.
    assert log["runs"][0].pop("columnKind") == "unicodeCodePoints"
    (run,) = Sarif.model_validate_json(json.dumps(log), strict=True, extra="forbid").runs
    assert [rule.id for rule in run.tool.driver.rules] == [each.rule_id for each in run.results]
    region = run.results[0].locations[0].physical_location.region
    assert (region.start_line, region.start_column, region.end_column) == (2, 8, 12)
    assert run.results[0].related_locations[0].physical_location.region.start_line == 1


def test_sarif_describes_every_code(wrong):
    for rule in json.loads(render(wrong, "sarif")[0])["runs"][0]["tool"]["driver"]["rules"]:
        assert rule["help"]["text"].startswith(rule["fullDescription"]["text"])
    assert {code for suffix in (".elm", ".tcb") for code, _ in table_for(suffix)} <= set(RULES)


def test_sarif_fingerprints_differ_and_survive_a_move(tcb):
    def fingerprints(text):
        tcb.module("Main", text)
        results = json.loads(render(tcb.check(), "sarif")[0])["runs"][0]["results"]
        return [each["partialFingerprints"]["primaryLocationLineHash"] for each in results]

    text = "sum : Int\nsum = left right\n"
    before = fingerprints(text)
    assert len(set(before)) == 2
    assert fingerprints(f"one : Int\none = 1\n\n{text}") == before


@pytest.mark.parametrize("format", ["github", "sarif"])
@pytest.mark.parametrize("is_workflow", [False, True])
def test_github_gets_the_real_file_behind_a_link(tcb, format, is_workflow, monkeypatch):
    if is_workflow:
        monkeypatch.setenv("GITHUB_WORKSPACE", str(tcb.root))
    tcb.file("Main").symlink_to(tcb.write("common/Real.tcb", WRONG))
    assert re.search('(file=|"uri": ")common/Real.tcb', render(tcb.check(), format)[0])


def test_sarif_escapes_paths_placeholders_and_links():
    log = json.loads(render(saying("{0} [x](y)", "src/é #\udce9.tcb"), "sarif")[0])
    (result,) = log["runs"][0]["results"]
    assert result["message"]["text"] == r"{{0}} \[x\](y)"
    uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert uri == "src/%C3%A9%20%23%E9.tcb"


def test_elm_is_one_line_on_stderr(elm):
    elm.module("Main", WRONG)
    outcome = elm.check()
    outcome.notices.append(Notice("cache-unusable", path="here", cause="full"))
    out, err = render(outcome, "elm")
    assert (out, err.count("\n")) == ("", 1)
    report = json.loads(err)
    (module,) = report["errors"]
    assert (report["type"], module["path"], module["name"]) == (
        "compile-errors",
        str(elm.file("Main")),
        "Main",
    )
    first, second = module["problems"]
    assert (first["title"], second["title"]) == ("TYPE MISMATCH", "NAMING ERROR")
    assert first["region"] == {"start": {"line": 4, "column": 8}, "end": {"line": 4, "column": 12}}
    assert {"bold": False, "underline": False, "color": "RED", "string": "^^^^"} in first["message"]
    assert any("4 | flag = True" in chunk for chunk in first["message"])


@pytest.mark.parametrize(
    ("text", "title", "mended"),
    [
        ("one = List.mpa", "NAMING ERROR", "one = List.map"),
        ("one : Itn\none = 1", "NAMING ERROR", "one : Int"),
        ("import Dict exposing (emtpy)\none = 1", "BAD IMPORT", "(empty)"),
        ("import Maybe exposing (Just)\none = 1", "BAD IMPORT", "(Maybe(..))"),
        ("import Dcit\none = 1", "MODULE NOT FOUND", "import Dict"),
        ("module Main exposing (szie)\nsize = 1", "UNKNOWN EXPORT", "(size)"),
        ("module Mian exposing (..)\none = 1", "MODULE NAME MISMATCH", "module Main "),
    ],
)
def test_elm_offers_names_as_elm_language_server_reads_them(elm, text, title, mended):
    lines = elm.module("Main", text).read_text().splitlines()
    (problem,) = json.loads(render(elm.check(), "elm")[1])["errors"][0]["problems"]
    chunks = [
        each if isinstance(each, str) else f"#{each['string']}#" for each in problem["message"]
    ]
    offer = re.search(r"^    (?:#.*# -> )?#(.*)#$", "".join(chunks), re.MULTILINE)[1]
    start, end = problem["region"]["start"], problem["region"]["end"]
    line = lines[start["line"] - 1]
    assert problem["title"] == title
    assert mended in line[: start["column"] - 1] + offer + line[end["column"] - 1 :]


def test_elm_names_only_elm_json_in_a_general_error():
    error = ProjectError("nothing-exposed", path="/app/elm.json")
    assert json.loads(render_failure(error, "elm")[1])["path"] == "elm.json"


def test_a_failure_in_each_format():
    error = ProjectError("no-such-path", path="src/A.elm")
    text = "src/A.elm does not exist"
    assert render_failure(error, "json") == ("", f"error: {text}\n")
    assert render_failure(error, "github")[0] == f"::error title=tcb::{text}\n"
    report = {"type": "error", "path": None, "title": "FILE NOT FOUND", "message": [text]}
    assert json.loads(render_failure(error, "elm")[1]) == report


@pytest.mark.parametrize("format", FORMATS)
def test_a_failed_verification_is_reported_even_when_quiet(wrong, format):
    wrong.stale.append("src/Main.tcb")
    assert "differ from a fresh check" in render(wrong, format, quiet=True)[1]


@pytest.mark.parametrize("format", FORMATS)
def test_no_control_character_comes_out_raw(format):
    problem = Problem("unknown-name", "value", Span(0, 4), {"name": HOSTILE}, names=[HOSTILE])
    outcome = outcome_of(problem, HOSTILE, f"src/{HOSTILE}.tcb")
    outcome.notices.append(Notice("cache-unusable", path=HOSTILE, cause=HOSTILE))
    failure = ProjectError("no-such-path", path=HOSTILE)
    printed = "".join([*render(outcome, format), *render_failure(failure, format)])
    assert "u{001B}" in printed
    categories = {unicodedata.category(character) for character in printed.replace("\n", "")}
    assert categories.isdisjoint({"Cc", "Cf", "Cs", "Zl", "Zp"})
