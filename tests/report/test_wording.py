"""Whatever the source raises by name has its words."""

import ast
from pathlib import Path

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.catalog import table_for, word
from typecheck_build.report.failures import FAILURES, NOTICES, describe_failure

PACKAGE = Path(__file__).parents[2] / "typecheck_build"
CALLS = [
    (path, node)
    for path in sorted(PACKAGE.rglob("*.py"))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
]


def calls_of(function, count):
    """Each call whose first `count` arguments are literals: its file, those, and its keywords."""
    for path, call in CALLS:
        values = [each.value for each in call.args[:count] if isinstance(each, ast.Constant)]
        if call.func.id == function and len(values) == count:
            yield path, values, {keyword.arg for keyword in call.keywords}


def test_every_problem_has_a_message():
    raised = [
        (path, *key) for name in ("Problem", "Unresolved") for path, key, _ in calls_of(name, 2)
    ]
    for function, code in (("syntax_error", "syntax-error"), ("too_complex", "too-complex")):
        raised += [(path, code, variant) for path, (variant,), _ in calls_of(function, 1)]
    assert len(raised) > 50
    for path, code, variant in raised:
        own = (
            [".elm", ".tcb"] if path.parent.name not in ("elm", "tcb") else [f".{path.parent.name}"]
        )
        keys = {key for suffix in own for key in table_for(suffix)}
        assert not code or keys & {(code, variant), (code, "")}, (path.name, code, variant)


def test_every_failure_and_notice_has_a_sentence_that_its_facts_fill():
    for function, table in (("ProjectError", FAILURES), ("Notice", NOTICES)):
        for path, (variant,), facts in calls_of(function, 1):
            assert variant in table, (path.name, variant)
            if None not in facts:
                assert "{" not in table[variant].format(**dict.fromkeys(facts, "x"))


def test_another_front_end_may_word_its_own_problems():
    span = Span(0, 1)
    assert word(Problem("odd", "", span, {"message": "too odd"}), ".toy").text() == "too odd"
    assert word(Problem("odd", "", span), ".toy").text() == "odd"
    assert word(Problem("type-mismatch", "own", span), ".toy").text() == "type-mismatch"
    assert describe_failure(ProjectError("no-lock", path="x")) == "no-lock; path: x"


def test_a_missing_package_is_named_with_the_remedy(elm):
    text = (elm.root / "elm.json").read_text()
    elm.write("elm.json", text.replace("1.1.3", "1.1.9"))
    run = elm.tcb("check")
    assert run.returncode == 2
    assert "elm/json (1.1.9)" in run.stderr
    assert "run `elm make` once" in run.stderr
