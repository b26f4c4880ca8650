"""Repairs of a misspelt field."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.problems import Edit, Problem, Span
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.terms import Access, Accessor, Field, Record, Term
from typecheck_build.checker.types import PRODUCT, App, Row, Type
from typecheck_build.languages.advice.trial import FaultyItem, Repair


def respell_field(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """The message finds the same spelling in the types, so these carry no advice."""
    known = {label for type in problem.types for label in _labels(type)}
    places: list[tuple[str, Span]] = []
    node = item.tree.at(problem.span)
    if isinstance(node, Field):
        places = [(node.label, node)]
    elif isinstance(term, (Access, Accessor)):
        start = item.text.rfind(term.label, term.start, term.end)
        places = [(term.label, Span(start, start + len(term.label)))]
    elif isinstance(term, Record) and len(problem.types) > 1:
        wanted = {label for type in problem.types[::2] for label in _labels(type)}
        known = wanted - {field.label for field in term.fields}
        strangers = [field for field in term.fields if field.label not in wanted]
        places = [(field.label, field) for field in strangers[:1]]
    return [
        Repair([Edit(span, meant)], None, "replace", meant)
        for label, span in places
        for meant in near_names(label, list(known))[:1]
    ]


def _labels(type: Type) -> list[str]:
    shape = unfold(type)
    if isinstance(shape, App) and shape.head is PRODUCT:
        shape = unfold(shape.argument)
    return list(flatten(shape).fields) if isinstance(shape, Row) else []
