"""Repairs of a call: the order of its arguments, their number, and how they are grouped."""

from __future__ import annotations

from typecheck_build.checker.patterns import ConstructorPattern
from typecheck_build.checker.problems import Advice, Edit, Fix, Problem, Span, insertion
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.terms import Call, Lambda, ListOf, Name, Term, Tuple
from typecheck_build.checker.types import Type, Var, variables_in
from typecheck_build.hints import Final
from typecheck_build.languages.advice.shapes import result_of
from typecheck_build.languages.advice.tree import declared_type, operator_of, parameters_of
from typecheck_build.languages.advice.trial import ANY_VALUE, FaultyItem, Repair, weak

_MOST_ARGUMENTS: Final = 12


def exchange(one: Span, other: Span) -> list[Edit]:
    return [Edit(one, "", copied=other), Edit(other, "", copied=one)]


def swap_arguments(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    if not isinstance(term, Call) or not isinstance(term.function, Name):
        return []
    name, arguments = term.function, term.arguments[:_MOST_ARGUMENTS]
    if term.is_operator and name.name != "::":
        return []
    faulty = [at for at, each in enumerate(arguments) if _holds(each, problem.span)]
    repairs: list[Repair] = []
    for second in range(len(arguments)):
        for first in range(second):
            if first in faulty or second in faulty or (not faulty and len(arguments) <= 4):
                facts = {"name": name.name, "first": str(first + 1), "second": str(second + 1)}
                advice = Advice("swapped-arguments", facts, types=[_signature(name)])
                edits = exchange(arguments[first], arguments[second])
                repairs.append(Repair(edits, advice, "swap-arguments"))
    return repairs


def swap_parts(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    pair = item.tree.parents.get(term)
    if (
        item.tree.at(problem.span) is not term
        or not isinstance(pair, Tuple)
        or len(pair.parts) != 2
    ):
        return []
    return [Repair(exchange(pair.parts[0], pair.parts[1]), Advice("swapped-parts"), "swap-parts")]


def swap_parameters(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """The definition or lambda that binds `term` has its parameters in the wrong order."""
    binder = term.binder if isinstance(term, Name) else None
    lambdas = [each.parameters for each in item.tree.enclosing(term) if isinstance(each, Lambda)]
    repairs: list[Repair] = []
    for parameters in [*lambdas, item.tree.definition.parameters]:
        faulty = [each for each in parameters if _holds(each, problem.span)]
        faulty += [each for each in parameters if binder is not None and _holds(each, binder)]
        for other in parameters[:_MOST_ARGUMENTS] if faulty else []:
            if other is not faulty[0]:
                pair = [
                    _with_parentheses(item, each)
                    for each in parameters
                    if each in (faulty[0], other)
                ]
                advice = Advice("swapped-parameters", names=[item.source(each) for each in pair])
                repairs.append(Repair(exchange(pair[0], pair[1]), advice, "swap-parameters"))
                # With only one error, the use is more likely wrong than the parameter order.
                repairs[-1].least_removed = 2
    return weak(repairs)


def swap_piped_argument(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`key |> Dict.get dict`, where the pipe gives the last argument."""
    if not isinstance(term, Call) or operator_of(term) != "|>":
        return []
    piped, step = term.arguments
    if not isinstance(step, Call) or step.is_operator or not isinstance(step.function, Name):
        return []
    name, last = step.function, str(len(step.arguments) + 1)
    return [
        Repair(
            [Edit(piped, f"({item.source(argument)})"), Edit(argument, f"({item.source(piped)})")],
            Advice(
                "swapped-arguments",
                {"name": name.name, "first": str(at + 1), "second": last, "piped": "yes"},
                types=[_signature(name)],
            ),
        )
        for at, argument in enumerate(step.arguments[:_MOST_ARGUMENTS])
    ]


def add_arguments(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    name, arguments = _application(term)
    if name is None or not name.name[:1].isalpha():
        return []
    signature = _signature(name)
    parameters = parameters_of(signature)
    lacking = len(parameters) - len(arguments) - item.tree.is_piped(term)
    repairs: list[Repair] = []
    for count in sorted({1, lacking}) if lacking > 0 else []:
        for at in range(min(len(arguments), _MOST_ARGUMENTS) + 1):
            if _is_free_result(signature, parameters[:at] + parameters[at + count :]):
                continue
            before: Term = arguments[at - 1] if at else name
            stand_ins = f" {ANY_VALUE}" * count
            edits = [insertion(before.end, stand_ins)]
            if not arguments:
                edits = [Edit(name, f"({name.name}{stand_ins})")]
            facts = {"name": name.name, "position": str(at + 1), "count": str(count)}
            types = [signature, *parameters[at : at + count]]
            repair = Repair(edits, Advice("missing-arguments", facts, types=types))
            repair.key = f"add {name.name} {at} {count}"
            repairs.append(repair)
    return repairs


def remove_argument(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    name, arguments = _application(term)
    if name is None or not arguments or not parameters_of(declared_type(name)):
        return []
    signature = _signature(name)
    takes, given = len(parameters_of(signature)), len(arguments) + item.tree.is_piped(term)
    if given != takes + 1:
        return []
    repairs: list[Repair] = []
    for at, argument in enumerate(arguments[:_MOST_ARGUMENTS]):
        facts = {"name": name.name, "position": str(at + 1), "takes": str(takes)}
        if item.tree.is_piped(term):
            facts["piped"] = "yes"
        repair = Repair([Edit(argument, "")], Advice("extra-argument", facts, types=[signature]))
        repair.key = f"remove {name.name} {at}"
        repairs.append(repair)
    return repairs


def add_parentheses(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`f g x` for `f (g x)`."""
    name, arguments = _application(term)
    if name is None:
        return []
    surplus = len(arguments) + item.tree.is_piped(term) - len(parameters_of(declared_type(name)))
    repairs: list[Repair] = []
    for at in range(min(len(arguments) - surplus, _MOST_ARGUMENTS) if surplus > 0 else 0):
        inner, last = arguments[at], arguments[at + surplus]
        if isinstance(inner, Name):
            edits = [insertion(inner.start, "("), insertion(last.end, ")")]
            facts = {"name": inner.name, "count": str(surplus)}
            repairs.append(Repair(edits, Advice("missing-parentheses", facts), "add-parentheses"))
    return repairs


def add_pattern_parentheses(item: FaultyItem, problem: Problem) -> set[Problem]:
    """`Got Ok x` for `Got (Ok x)`. Returns the other problems that this explains."""
    pattern = item.tree.at(problem.span)
    parts = pattern.arguments if isinstance(pattern, ConstructorPattern) else []
    surplus = len(parts) - int(problem.facts["expected"])
    for at in range(min(len(parts) - surplus, _MOST_ARGUMENTS) if surplus > 0 else 0):
        inner = parts[at]
        if isinstance(inner, ConstructorPattern):
            edits = [insertion(inner.start, "("), insertion(parts[at + surplus].end, ")")]
            result = item.attempt(edits)
            if result is not None and problem in result.removed:
                facts = {"name": inner.name, "count": str(surplus)}
                problem.advice = Advice("missing-parentheses", facts)
                problem.fixes = [Fix("add-parentheses", "", edits)]
                return result.removed - {problem}
    return set()


def add_comma(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """Without its comma, the next element of a list reads as arguments of the one before."""
    if not isinstance(term, Call) or not isinstance(item.tree.parents.get(term), ListOf):
        return []
    if term.is_operator:
        return []
    parts = [term.function, *term.arguments[:_MOST_ARGUMENTS]]
    return [
        Repair(
            [insertion(parts[at - 1].end, ",")],
            Advice("missing-comma", {"next": item.source(parts[at]).partition("\n")[0].strip()}),
            "insert",
            ",",
        )
        for at in range(1, len(parts))
        if problem.variant == "callee" or "\n" in item.text[parts[at - 1].end : parts[at].start]
    ]


def _with_parentheses(item: FaultyItem, pattern: Span) -> Span:
    wider = Span(pattern.start - 1, pattern.end + 1)
    text = item.source(wider)
    return wider if text.startswith("(") and text.endswith(")") else pattern


def _application(term: Term) -> tuple[Name | None, list[Term]]:
    if isinstance(term, Call) and not term.is_operator and isinstance(term.function, Name):
        return term.function, term.arguments
    return term if isinstance(term, Name) else None, []


def _is_free_result(function: Type, parameters: list[Type]) -> bool:
    """Whether the result is a variable not in `parameters`, so the call would fit anywhere."""
    result = result_of(function)
    return isinstance(result, Var) and result not in variables_in(parameters)


def _signature(name: Name) -> Type:
    return Substitution().of(declared_type(name))


def _holds(outer: Span, inner: Span) -> bool:
    return outer.start <= inner.start < outer.end
