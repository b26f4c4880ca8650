"""The API's values as text, in the syntax of .tcb."""

from __future__ import annotations

from typecheck_build.api.solving import Combine, Equal
from typecheck_build.api.variables import Replacement
from typecheck_build.checker.kinds import Kind, show_kind
from typecheck_build.checker.typed_tree import Node
from typecheck_build.checker.types import Con, Evidence, Scheme, Type
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.report.tree import tree_text
from typecheck_build.report.types.text import show_scheme, show_type

__all__ = ["show"]

Showable = Type | Scheme | Kind | Evidence | Equal | Combine | Node


def show(value: Showable) -> str:
    return with_deep_stack(lambda: _text(value))


def _text(value: Showable) -> str:
    if isinstance(value, Type):
        # Two variables with one name are one here, where the printer would tell them apart.
        return show_type(Replacement(lambda variable: Con(variable.name))(value))
    if isinstance(value, Scheme):
        return show_scheme(value)
    if isinstance(value, Kind):
        return show_kind(value)
    if isinstance(value, Equal):
        return f"{_text(value.expected)} ~ {_text(value.found)}"
    if isinstance(value, (Evidence, Combine)):
        return f"{_text(value.left)} + {_text(value.right)} ~ {_text(value.goal)}"
    if isinstance(value, Node):
        return tree_text(value)
    raise TypeError(f"cannot show {value!r}")
