"""An item with a syntax error still has a typed tree, for an editor to complete in."""

import pytest

from typecheck_build.analysis.inspection import item_tree
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.report.types.text import show_type

PREFACE = "type alias User = { age : Int }\n\nf : User -> Maybe User -> List User -> Int\n"
HEAD = "f user maybe users =\n    "
# The body, the hole's text and the type expected of it, and a local with its type.
BOTH = [
    ("user.", "user.", "Int", "user", "User"),
    ("twice (user.)", "user.", "Int", "users", "List User"),
    ("twice (List.", "List.", "Int", "maybe", "Maybe User"),
    ("twice (", "", "Int", "user", "User"),
    ("first (\\each -> each.) users", "each.", "Int", "each", "User"),
    ("let other = user in", "", "Int", "other", "User"),
    ("let other = user", "", "Int", "other", "User"),
    ("let other = user in other.", "other.", "Int", "other", "User"),
    ("if", "", "Bool", "user", "User"),
]
ELM = [
    ("case maybe of\n        Just found ->", "", "Int", "found", "User"),
    ("case maybe of\n        Just u -> u.\n        Nothing -> 0", "u.", "Int", "u", "User"),
    ("case maybe of\n        Nothing ->\n        Just u -> 0", "", "Int", "u", "User"),
    ("let\n        a =\n        b = users\n    in\n    a", "", "a", "b", "List User"),
    ("twice 1 +", "", "Int", "user", "User"),
    ("first .age [ user, { user | age = } ]", "", "Int", "user", "User"),
]
TCB = [
    ("case maybe of | Just found ->", "", "Int", "found", "User"),
    ("case maybe of | Just u -> u. | Nothing -> 0 end", "u.", "Int", "u", "User"),
    ("case maybe of | Nothing -> 0 | Just u -> u. end", "u.", "Int", "u", "User"),
    ("let a = ; b = users in a", "", "a", "b", "List User"),
]
HELPERS = (
    "twice : Int -> Int\ntwice n = n\n\nfirst : (a -> Int) -> List a -> Int\nfirst g l = 0\n\n"
)


def nodes_of(project, body):
    project.module("Main", f"{HELPERS}{PREFACE}{HEAD}{body}\n")
    workspace = project.workspace(use_cache=False)
    outcome = workspace.check([], needs_program=True)
    assert [each.problem.code for each in outcome.diagnostics] == ["syntax-error"]
    module = next(each for each in workspace.program.own_modules() if each.file.name == "Main")
    return with_deep_stack(lambda: item_tree(module, module.source.items()[-1])).walk()


def assert_typed(project, body, typed, expected, local, type):
    nodes = nodes_of(project, body)
    hole = next(node for node in nodes if node.kind == "hole")
    binder = next(node for node in nodes if (node.kind, node.text) == ("binder", local))
    assert (hole.text, show_type(hole.type)) == (typed, expected)
    assert show_type(binder.type) == type
    if typed == f"{local}.":
        assert show_type(hole.children[0].type) == type


@pytest.mark.parametrize("case", BOTH, ids=lambda case: case[0])
def test_either_language(project, case):
    assert_typed(project, *case)


@pytest.mark.parametrize("case", ELM, ids=lambda case: case[0])
def test_elm(elm, case):
    assert_typed(elm, *case)


@pytest.mark.parametrize("case", TCB, ids=lambda case: case[0])
def test_tcb(tcb, case):
    assert_typed(tcb, *case)


def test_a_case_without_arms_keeps_its_subject(project):
    nodes = nodes_of(project, "case maybe of")
    subject = next(node for node in nodes if node.kind == "case").children[0]
    assert show_type(subject.type) == "Maybe User"
