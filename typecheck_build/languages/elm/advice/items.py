"""All the advice on one Elm item."""

from __future__ import annotations

from typecheck_build.checker.symbols import Environment, Home
from typecheck_build.checker.terms import Case, Definition
from typecheck_build.hints import Final
from typecheck_build.languages.advice.adviser import Proposer, advise
from typecheck_build.languages.advice.calls import (
    add_arguments,
    add_comma,
    add_parentheses,
    remove_argument,
    swap_arguments,
    swap_parameters,
    swap_parts,
    swap_piped_argument,
)
from typecheck_build.languages.advice.carriers import blame_carrier
from typecheck_build.languages.advice.fields import (
    read_field,
    rename_field,
    respell_field,
    update_other_record,
)
from typecheck_build.languages.advice.trial import FaultyItem
from typecheck_build.languages.elm.advice.adapters import (
    adapt_value,
    enclose_value,
    map_step,
    unwrap_list,
)
from typecheck_build.languages.elm.advice.arms import add_arms
from typecheck_build.languages.elm.advice.operators import (
    bracket_operands,
    change_function,
    change_operator,
    translate_operator,
    try_common_operators,
)
from typecheck_build.languages.elm.advice.pipelines import (
    add_steps,
    move_step,
    remove_step,
    swap_steps,
    widen_map,
)
from typecheck_build.languages.elm.builtins import DIALECT
from typecheck_build.languages.elm.syntax.parser import Parser

_PROPOSERS: Final[list[Proposer]] = [
    respell_field,
    add_steps,
    remove_step,
    widen_map,
    add_comma,
    add_parentheses,
    bracket_operands,
    unwrap_list,
    update_other_record,
    swap_arguments,
    swap_steps,
    swap_parts,
    swap_parameters,
    change_operator,
    add_arguments,
    read_field,
    change_function,
    adapt_value,
    map_step,
    enclose_value,
    remove_argument,
    swap_piped_argument,
    move_step,
    rename_field,
    try_common_operators,
    blame_carrier,
]


def advise_item(text: str, definition: Definition, environment: Environment, home: Home) -> None:
    item = FaultyItem(text, definition, environment, DIALECT, _parse)
    advise(item, home, _PROPOSERS)
    cases = {term.subject.end: term for term in item.tree.terms if isinstance(term, Case)}
    for problem in environment.problems:
        if problem.code == "unknown-name":
            translate_operator(item, problem)
        elif (problem.code, problem.variant) == ("missing-patterns", "case"):
            add_arms(item, problem, cases[problem.span.end])


def _parse(text: str, environment: Environment) -> Definition:
    return Parser(text, environment).item()
