"""The expected type and the local variables at the completion probe, read from the typed tree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from typecheck_build.analysis.editor.excerpt import path_to, path_to_probe
from typecheck_build.analysis.editor.ranking import Candidate
from typecheck_build.checker import terms
from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.typed_tree import Node
from typecheck_build.checker.types import ERROR, PRODUCT, App, Evidence, Scheme, Type
from typecheck_build.languages.advice.shapes import fields_of
from typecheck_build.languages.editing.sites import PROBE


class Surroundings(NamedTuple):
    type: Type
    locals: list[Candidate]  # the innermost first
    is_pattern: bool = False
    is_in_arm: bool = False  # in the pattern of a `case` arm
    is_in_annotation: bool = False
    givens: Sequence[Evidence] = ()  # of the signatures around it

    def fields_of(self, record: Type) -> dict[str, Type]:
        """The record's fields, with those that given equations add to its row variable."""
        fields, shape = dict(fields_of(record)), unfold(record)
        rows = [unfold(shape.argument)] if isinstance(shape, App) and shape.head is PRODUCT else []
        for row in rows:
            for given in self.givens:
                if unfold(given.goal) is row:
                    sides = [unfold(given.left), unfold(given.right)]
                    rows += [side for side in sides if side not in rows]
            fields |= fields_of(row)
        return fields


def surroundings(root: Node | None, offset: int) -> Surroundings:
    """The context of the probe, or of `offset` if the parser skipped the probe."""
    if root is None:
        return Surroundings(ERROR, [])
    path = path_to_probe(root)
    if not path:
        path = path_to(root, offset)
        return Surroundings(ERROR, _locals(path), is_in_annotation=_is_in_annotation(root, offset))
    is_in_arm = any(
        node.kind == "arm" and node.children[0] is child for node, child in pairwise(path)
    )
    schemes = [node.children[0].scheme for node in path if node.kind == "definition"]
    givens = [given for scheme in schemes if scheme is not None for given in scheme.evidence]
    is_pattern = path[-1].kind == "binder"
    return Surroundings(path[-1].type, _locals(path), is_pattern, is_in_arm, givens=givens)


def _locals(path: list[Node]) -> list[Candidate]:
    patterns: list[Node] = []
    for node in reversed(path):
        if node.kind == "let":
            patterns += [each.children[0] for each in node.children if each.kind == "definition"]
        elif node.kind in ("lambda", "arm", "definition"):
            patterns += node.children[node.kind == "definition" : -1]
    return [
        Candidate(each.text, None, each.scheme or Scheme([], each.type))
        for pattern in patterns
        for each in pattern.walk()
        if each.kind == "binder" and each.text not in ("", PROBE)
    ]


def _is_in_annotation(root: Node, offset: int) -> bool:
    sources = [node.source for node in root.walk()]
    annotations = [each.annotation for each in sources if isinstance(each, terms.Ascription)]
    for let in (each for each in sources if isinstance(each, terms.Let)):
        annotations += [each.annotation for each in let.definitions if each.annotation]
    return any(each.start <= offset <= each.end for each in annotations)
