"""The verifier refuses a tree that has been tampered with, so its consent means something."""

import pytest
from support.verifier import InvalidTreeError, verify

from typecheck_build import types
from typecheck_build.analysis.inspection import item_tree

PROGRAM = r"""
it : (A : Int, B : Text) + r ~ g, (x : Int) + s ~ h, h + t ~ u => (<r> -> Int) -> {u} -> <g> -> Int
it rest p = branch (\<A = n> -> add n p.x) (branch (\<B = n> -> 0) rest)
"""


@pytest.fixture
def tree(tcb):
    tcb.module("Main", PROGRAM)
    workspace = tcb.workspace(use_cache=False)
    assert workspace.check([], needs_program=True).diagnostics == []
    [module] = workspace.program.own_modules()
    return item_tree(module, module.source.items()[0])


def nodes(tree, kind, text):
    return [node for node in tree.walk() if (node.kind, node.text) == (kind, text)]


def proof(tree, kind, text, index=0):
    return nodes(tree, kind, text)[index].proofs[0]


FORGERIES = {
    "a type": lambda t: setattr(nodes(t, "literal", "0")[0], "type", types.TEXT),
    "a binder": lambda t: setattr(nodes(t, "name", "n")[0], "binder", nodes(t, "binder", "n")[1]),
    "an argument": lambda t: nodes(t, "name", "branch")[0].use.arguments.reverse(),
    "no proof": lambda t: nodes(t, "name", "branch")[0].proofs.clear(),
    "a rule": lambda t: setattr(proof(t, "name", "branch"), "rule", "closed"),
    "commuting": lambda t: setattr(proof(t, "name", "branch"), "is_commuted", True),
    "a route": lambda t: proof(t, "access", "x").routes["x"].pop(),
    "a link": lambda t: proof(t, "name", "branch", 1).link.clear(),
    "a remainder": lambda t: setattr(t.remainders[0], "labels", frozenset("B")),
    "an unbound row": lambda t: t.remainders.clear(),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forged_tree_is_refused(tree, forgery):
    verify(tree)
    FORGERIES[forgery](tree)
    with pytest.raises(InvalidTreeError):
        verify(tree)


def test_each_equation_says_how_it_was_discharged(tree):
    rules = [(node.text, each.rule) for node in tree.walk() for each in node.proofs]
    assert rules == [
        ("branch", "split"),
        ("A", "closed"),
        ("x", "chain"),
        ("branch", "split"),
        ("B", "closed"),
    ]
