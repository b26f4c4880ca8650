import os
import re

import pytest
from hypothesis import HealthCheck, find, given, settings
from hypothesis import strategies as st
from support.evaluator import evaluate
from support.generators import Typed, chance, open_term, some_type, written
from support.row_programs import LIBRARY, RowProgram
from support.verifier import verify

from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.typed_tree import typed_tree
from typecheck_build.languages.protocol import Unrecorded
from typecheck_build.languages.tcb.fragments import infer_expression, lone_scope
from typecheck_build.languages.tcb.language import Tcb
from typecheck_build.project.settings import Settings
from typecheck_build.report.types.text import show_scheme

DIALECT = Tcb(Settings()).dialect()
EXAMPLES = int(os.environ.get("TCB_EXAMPLES", "200"))
SEEDED = settings(
    max_examples=EXAMPLES,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
# Hypothesis makes each choice itself, so it can shrink the program that fails.
RANDOMS = st.randoms(use_true_random=False)


def seeded(test):
    return SEEDED(given(random=RANDOMS)(test))


def checked(text):
    """The item `it` of a module, checked."""
    scope = lone_scope(LIBRARY + text)
    [item] = [each for each in scope.outline.items() if each.name == "it"]
    environment = Unrecorded(scope)
    member = Member(scope.lower(item, environment), environment)
    check_group([member], DIALECT)
    return member


def codes(member):
    return [problem.code for problem in member.environment.problems]


def is_accepted(text):
    """The verifier must agree with a verdict of yes."""
    member = checked(text)
    if not codes(member):
        verify(typed_tree(member, [member]))
    return not codes(member)


@seeded
def test_a_term_made_for_a_type_checks_against_it(random):
    type = some_type(random)
    text = f"it : {written(type)}\nit = {Typed(random).term(type, {}, 3)}"
    assert is_accepted(text), text


@seeded
def test_a_term_checks_against_its_printed_scheme(random):
    texts = [rf"\p q s -> {open_term(random)}" for _ in range(4)]
    for text in [*texts, Typed(random).term(some_type(random), {}, 2)]:
        scheme, problems = infer_expression(text, lone_scope(), DIALECT)
        if not problems:
            module = f"it : {show_scheme(scheme, forall=chance(random, 0.5))}\nit = {text}"
            assert is_accepted(module), module


@pytest.mark.parametrize("change", ["renames", "reorders", "wraps"])
@seeded
def test_names_order_and_unused_lets_change_no_verdict(change, random):
    program = RowProgram(random, is_true=chance(random, 0.5))
    texts = program.text(), program.text(**{change: True})
    assert is_accepted(texts[0]) == is_accepted(texts[1]), "".join(texts)


def test_a_failure_shrinks():
    def reads_through_givens(random):
        text = RowProgram(random).text()
        found.append(text)
        return re.search(r"\.[xyz]", text) and is_accepted(text)

    found = []
    find(RANDOMS, reads_through_givens, settings=settings(SEEDED, max_examples=2000))
    assert found[-1].count("~") <= 2 and len(found[-1].partition(" = ")[2]) < 25, found[-1]


@seeded
def test_a_well_typed_term_does_not_get_stuck(random):
    # Terms with slips are mostly refused. One that is wrongly accepted raises `StuckError`.
    for slips in (0.0, 0.05, 0.05):
        type = random.choice(["Int", some_type(random, 1)])
        member = checked(f"it : {written(type)}\nit = {Typed(random, slips).term(type, {}, 3)}")
        if not codes(member):
            value = evaluate(typed_tree(member, [member]), {})
            assert isinstance(value, int) == (type == "Int")
