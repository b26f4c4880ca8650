"""The classes of a typed tree, and of the proofs in it."""

from typecheck_build.checker.rows.givens import GOAL, LEFT, RIGHT, Given, Step
from typecheck_build.checker.rows.proofs import Proof
from typecheck_build.checker.rows.splits import Remainder
from typecheck_build.checker.typed_tree import Node, Use
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.report.tree import tree_json

__all__ = ["GOAL", "LEFT", "RIGHT", "Given", "Node", "Proof", "Remainder", "Step", "Use", "to_json"]


def to_json(tree: Node) -> str:
    """As `tcb show --output-format json` prints a tree, but without positions."""
    if not isinstance(tree, Node):
        raise TypeError(f"expected a typed tree, not {tree!r}")
    return with_deep_stack(lambda: tree_json(tree, None, None, None, ".tcb"))
