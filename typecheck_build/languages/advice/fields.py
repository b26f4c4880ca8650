"""Repairs of a field that is misspelt or renamed, or that should have been read."""

from __future__ import annotations

from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Advice, Edit, Problem, Span, insertion
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.terms import (
    Access,
    Accessor,
    Field,
    Lambda,
    Name,
    Record,
    Term,
    Update,
)
from typecheck_build.hints import Final
from typecheck_build.languages.advice.shapes import fields_of, is_unknown, may_unify
from typecheck_build.languages.advice.trial import FaultyItem, Repair, weak

_MOST_TRIED: Final = 12


def respell_field(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """Corrects a misspelt label. It gives no advice: the message already suggests the label."""
    place, known = _wrong_label(item, problem, term)
    if place is None:
        return []
    meant = near_names(item.source(place), known)[:1]
    return [Repair([Edit(place, label)], None, "replace", label) for label in meant]


def rename_field(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """Tries each other label. A label that merely has the right type is advice, but no fix."""
    place, known = _wrong_label(item, problem, term)
    if place is None or len(known) > _MOST_TRIED:
        return []
    facts = {"written": item.source(place)}
    return [
        Repair([Edit(place, label)], Advice("sibling", dict(facts), names=[label]))
        for label in known
    ]


def read_field(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`model` for `model.form`."""
    if item.tree.at(problem.span) is not term or not isinstance(term, (Name, Access)):
        return []
    if len(problem.types) != 4 or is_unknown(problem.types[0]):
        return []
    fields = fields_of(problem.types[1])
    fitting = sorted([label for label in fields if may_unify(fields[label], problem.types[0])])
    repairs = [
        Repair(
            [insertion(term.end, f".{label}")],
            Advice("unread-field", names=[f"{item.source(term)}.{label}"]),
            "insert",
            f".{label}",
        )
        for label in fitting[:_MOST_TRIED]
    ]
    return weak(repairs)


def update_other_record(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """A lambda updates an outer record, where its own parameter was meant."""
    around = item.tree.parents.get(term)
    if not isinstance(term, Update) or not isinstance(around, Lambda):
        return []
    written = item.source(term.record)
    names = [each.name for each in around.parameters if isinstance(each, Binder)]
    return [
        Repair(
            [Edit(term.record, name)],
            Advice("sibling", {"written": written}, names=[name]),
            "replace",
            name,
        )
        for name in names
        if name != written
    ]


def _wrong_label(item: FaultyItem, problem: Problem, term: Term) -> tuple[Span | None, list[str]]:
    """Where a label stands that the record does not have, and the labels that it could be."""
    node = item.tree.at(problem.span)
    known = {label for type in problem.types for label in fields_of(type)}
    if isinstance(node, Field) and item.tree.parents.get(node) is term:
        return node, sorted(known)
    is_absent = problem.variant == "no-field" and node is term
    if isinstance(term, Accessor) or (isinstance(term, Access) and is_absent):
        start = item.text.rfind(term.label, term.start, term.end)
        return Span(start, start + len(term.label)), sorted(known - {term.label})
    if isinstance(term, Record) and len(problem.types) == 4:
        wanted = set(fields_of(problem.types[2]))
        for field in term.fields:
            if field.label not in wanted:
                return field, sorted(wanted - {each.label for each in term.fields})
    return None, []
