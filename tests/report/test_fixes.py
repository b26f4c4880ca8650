import json

import pytest
from sarif_pydantic import Sarif
from support.fixes import apply_fix

from typecheck_build.api.projects import Report
from typecheck_build.checker.problems import Edit, Fix, Problem, Span, replacement
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import LineIndex, place
from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.trace import Trace
from typecheck_build.report.formats import render

TEXT = "import A\nx = f a b\n"
A, B = Span(6, 7), Span(8, 9)


def outcome_with(fix, text=TEXT, imports_at=0):
    encoded = encode_problem(Problem("own", "", A, fixes=[fix]))
    index = LineIndex(text, imports_at)
    outcome = Outcome("/project", ".tcb", Trace())
    outcome.diagnostics = [place(encoded, text.index("x"), index, "Main.tcb", "Main", "")]
    return outcome


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("fix", "fixed"),
    [
        (replacement(A, "c"), "import A\nx = f c b\n"),
        (Fix("Swap", "", [Edit(A, "", copied=B), Edit(B, "", copied=A)]), "import A\nx = f b a\n"),
        (Fix("Break", "", [Edit(B, "\n\nc", align=6)]), "import A\nx = f a \n\n      c\n"),
        (Fix("Import", "", [Edit(A, "B.a")], ["import B"]), "import B\nimport A\nx = f B.a b\n"),
    ],
)
def test_a_fix_applies(fix, fixed, ending, tmp_path):
    text = TEXT.replace("\n", ending)
    (tmp_path / "Main.tcb").write_bytes(text.encode())
    (entry,) = json.loads(render(outcome_with(fix, text), "json")[0])["diagnostics"]
    apply_fix(tmp_path, entry["fixes"][0])
    assert (tmp_path / "Main.tcb").read_bytes().decode() == fixed.replace("\n", ending)


def test_an_import_with_no_known_place_is_not_offered():
    outcome = outcome_with(Fix("import", "import B", [], ["import B"]), imports_at=-1)
    assert outcome.diagnostics[0].fixes == []


def test_sarif_and_python_carry_fixes():
    outcome = outcome_with(replacement(A, "c"))
    log = json.loads(render(outcome, "sarif")[0])
    del log["runs"][0]["columnKind"]
    (fix,) = log["runs"][0]["results"][0]["fixes"]
    Sarif.model_validate_json(json.dumps(log))
    assert fix["description"] == {"text": "Change to `c`"}
    region = {"startLine": 2, "startColumn": 7, "endLine": 2, "endColumn": 8}
    replacements = [{"deletedRegion": region, "insertedContent": {"text": "c"}}]
    assert fix["artifactChanges"][0]["replacements"] == replacements
    (fix,) = Report(outcome).diagnostics[0].fixes
    assert (fix.title, fix.edits[0].column, fix.edits[0].text) == ("Change to `c`", 7, "c")
