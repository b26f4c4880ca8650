"""Quick tests on the types of a problem, which spare trials that could not succeed."""

from __future__ import annotations

from typecheck_build.checker.instantiate import instantiate, unfold
from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.substitute import UNSOLVED, Substitution
from typecheck_build.checker.symbols import Symbol, Value
from typecheck_build.checker.types import (
    INNERMOST_LEVEL,
    PRODUCT,
    App,
    Con,
    Fun,
    Row,
    Type,
    Unifier,
    Var,
    spine,
)
from typecheck_build.hints import final


def may_unify(one: Type, other: Type) -> bool:
    """It works on copies, so neither type changes."""
    settled, reopen = Substitution(), _Reopen()
    copies = [reopen.apply(settled.of(type)) for type in (one, other)]
    return Unification().unify(copies[0], copies[1]) is None


def may_have_type(symbol: Symbol, type: Type) -> bool:
    if not isinstance(symbol, Value):
        return False
    return may_unify(instantiate(symbol.scheme, INNERMOST_LEVEL).apply(symbol.scheme.type), type)


def is_unknown(type: Type) -> bool:
    """Whether it would fit any type at all."""
    shape = unfold(type)
    if isinstance(shape, Var):
        return shape.level == UNSOLVED and not shape.traits
    return isinstance(shape, Unifier) and not shape.traits


def result_of(type: Type) -> Type:
    """What is left of a function after all its arguments."""
    shape = unfold(type)
    while isinstance(shape, Fun):
        shape = unfold(shape.result)
    return shape


def type_key(type: Type) -> str:
    """Names the outermost constructor of `type`, or of its result. It is empty if there is none."""
    head = spine(result_of(type))[0]
    return head.key if isinstance(head, Con) else ""


def fields_of(type: Type) -> dict[str, Type]:
    shape = unfold(type)
    if isinstance(shape, App) and shape.head is PRODUCT:
        shape = unfold(shape.argument)
    return flatten(shape).fields if isinstance(shape, Row) else {}


@final
class _Reopen(Rewrite):
    """Turns the variables that stand for unknowns back into unifiers."""

    def __init__(self) -> None:
        super().__init__()
        self.unifiers: dict[Var, Type] = {}

    def rigid(self, variable: Var) -> Type:
        if variable.level != UNSOLVED:
            return variable
        fresh = Unifier(INNERMOST_LEVEL, variable.kind, variable.traits)
        return self.unifiers.setdefault(variable, fresh)
