"""Finding the terms that brought a clashing type into an item.

In `div [] [ Page.view page, footer ]` the types clash at `footer`, or only around the whole `div`,
but the mistake is at `Page.view page`.
"""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.problems import Advice, Edit, Problem
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.terms import Access, Call, Name, Term
from typecheck_build.checker.types import App, Fun
from typecheck_build.hints import Final
from typecheck_build.languages.advice.shapes import result_of, type_key
from typecheck_build.languages.advice.tree import declared_type, head_of
from typecheck_build.languages.advice.trial import ANY_VALUE, FaultyItem, Repair

_MOST: Final = 8


def carriers(item: FaultyItem, problem: Problem) -> list[Term]:
    """The terms whose declared type holds one of the clashing types, nearest to the error first."""
    parts = [unfold(part) for part in problem.types[2:]]
    wanted = {type_key(part) for part in parts} - {""}
    wants_function = any(isinstance(part, Fun) for part in parts)
    found: list[tuple[int, int, int]] = []
    for index, term in enumerate(item.tree.terms):
        head, parent = head_of(term), item.tree.parents.get(term)
        is_applied = isinstance(parent, Call) and head_of(parent) is head
        if not isinstance(head, (Name, Access)) or is_applied:
            continue
        result = result_of(declared_type(head) if isinstance(head, Name) else head.type)
        if isinstance(unfold(term.type), Fun):
            is_carrier = wants_function and type_key(result) in wanted
        else:
            is_carrier = isinstance(result, App) and type_key(result.argument) in wanted
        if is_carrier:
            distance = max(0, problem.span.start - term.end, term.start - problem.span.end)
            found.append((distance, term.start, index))
    return [item.tree.terms[index] for _, _, index in sorted(found)[:_MOST]]


def blame_carrier(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """Blames a term if replacing it by a value of any type removes several problems."""
    container = unfold(term.type)
    if len(item.problems) < 2 or not isinstance(container, App) or len(problem.types) != 4:
        return []
    held = type_key(container.argument)
    if not held or held not in [type_key(part) for part in problem.types[2:]]:
        return []
    if any(term.start <= each.span.start < term.end for each in item.problems):
        return []
    repair = Repair(
        [Edit(term, ANY_VALUE)], Advice("odd-one-out", types=[Substitution().of(term.type)])
    )
    repair.least_removed = 2
    return [repair]
