"""Turning a failed constraint into a problem that holds all that its message needs."""

from __future__ import annotations

from typecheck_build.checker.patterns import Binder, ConstructorPattern, VariantPattern
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.solver.constraints import Constraint
from typecheck_build.checker.solver.unify import INFINITE, Clash
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.terms import Call, Field, Literal, Name, Term
from typecheck_build.checker.types import Type


def mismatch(constraint: Constraint, expected: Type, found: Type, clash: Clash) -> Problem:
    """The problem for a failed unification.

    Its `types` are the expected type, the found type, and then the part of each that clashed.
    """
    facts, origin = _context(constraint)
    facts["cause"] = clash.cause
    substitution = Substitution()
    types = [substitution.of(type) for type in (expected, found, clash.expected, clash.found)]
    code = "infinite-type" if clash.cause == INFINITE else "type-mismatch"
    return Problem(code, constraint.reason.kind, constraint.node, facts, types=types, origin=origin)


def missing_field(constraint: Constraint, record: Type, label: str) -> Problem:
    types = [Substitution().of(record)]
    return Problem("type-mismatch", "no-field", constraint.node, {"name": label}, types=types)


def row_problem(
    variant: str, constraint: Constraint, labels: list[str], rows: list[Type]
) -> Problem:
    substitution = Substitution()
    types = [substitution.of(row) for row in rows]
    facts, _ = _context(constraint)
    return Problem("type-mismatch", variant, constraint.node, facts, names=labels, types=types)


def culprits(constraint: Constraint) -> list[object]:
    """The possible causes of a failure. Of failures that share one, only the first is reported."""
    causes: list[object] = []
    if constraint.reason.kind in ("argument", "field"):
        causes.append((constraint.reason, _argument_number(constraint)))
    else:
        causes.append(constraint.reason)
    node = constraint.node
    # A variable is not blamed for being a surplus argument, or an argument of a ground type.
    binder = node.binder if isinstance(node, Name) and constraint.reason.kind != "callee" else None
    if binder is not None and not (binder.type.ground and constraint.reason.kind == "argument"):
        causes.append(binder)
    # An earlier call may have fixed the type of a local function, in its result as in its argument.
    call = constraint.reason.source if constraint.reason.kind == "argument" else None
    for each in (node, call):
        if isinstance(each, Call) and _is_monomorphic_local(each.function):
            causes.append(each)
    return causes


def _is_monomorphic_local(term: Term) -> bool:
    """Whether `term` names a monomorphic local whose type its uses may have determined."""
    if not isinstance(term, Name) or term.instantiation is not None:
        return False
    binder = term.binder
    return binder is not None and not binder.type.ground


def _context(constraint: Constraint) -> tuple[dict[str, str], Span | None]:
    """The facts of the constraint's reason, and the place to point at for it."""
    source = constraint.reason.source
    facts: dict[str, str] = {}
    if isinstance(source, Call):
        function = source.function
        if isinstance(function, Name):
            facts["name"] = function.name
        elif isinstance(function, Literal) and source.is_operator:
            facts["name"] = function.text
        if source.is_operator:
            facts["operator"] = "yes"
        facts["index"] = str(_argument_number(constraint))
        facts["count"] = str(len(source.arguments))
        source = function
    elif isinstance(source, (Binder, ConstructorPattern)):
        facts["name"] = source.name
    elif isinstance(source, Field):
        facts["name"] = source.label
    elif isinstance(source, Name) and constraint.reason.kind == "evidence":
        facts["name"] = source.name
    elif isinstance(source, VariantPattern) and constraint.reason.kind == "evidence":
        facts["name"] = "case"
    node = constraint.node
    encloses = source.start <= node.start and node.end <= source.end
    return facts, None if encloses else source


def _argument_number(constraint: Constraint) -> int:
    """Which argument of a call holds the constraint's node, counting from 1."""
    call = constraint.reason.source
    if isinstance(call, Call):
        for index, argument in enumerate(call.arguments):
            if (
                argument is constraint.node
                or argument.start <= constraint.node.start < argument.end
            ):
                return index + 1
    return 0
