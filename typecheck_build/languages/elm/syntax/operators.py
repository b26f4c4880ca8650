"""Binary operators, and arranging a chain of them by precedence."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, RefusalError
from typecheck_build.checker.symbols import VALUE, Environment, Home, Value
from typecheck_build.checker.terms import Call, Name, Term
from typecheck_build.checker.types import Scheme
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.syntax.header import Infix

# The fixity of an unknown operator. It binds tightest, so its neighbours get an `ERROR` operand.
_UNKNOWN: Final = Infix("", "left", 10, "")


@final
class Operator(Value):
    def __init__(self, home: Home, infix: Infix, scheme: Scheme, stored: int = 0) -> None:
        fixity = "" if stored else f"{infix.associativity} {infix.precedence}"
        super().__init__(home, infix.symbol, scheme, fixity, stored)
        self.infix = infix


def arrange(operands: list[Term], operators: list[Name], environment: Environment) -> Term:
    """The shunting-yard algorithm. There is one more operand than there are operators."""
    if len(operators) == 1:
        return Call(operands[0].start, operands[1].end, operators[0], operands, True)
    done = [operands[0]]
    waiting: list[Name] = []
    fixities: list[Infix] = []
    for index, operator in enumerate(operators):
        symbol = environment.lookup(VALUE, operator.name)
        fixity = symbol.infix if isinstance(symbol, Operator) else _UNKNOWN
        while waiting and _goes_first(waiting[-1], fixities[-1], operator, fixity):
            fixities.pop()
            _apply(waiting.pop(), done)
        waiting.append(operator)
        fixities.append(fixity)
        done.append(operands[index + 1])
    while waiting:
        _apply(waiting.pop(), done)
    return done[0]


def _goes_first(left: Name, left_fixity: Infix, right: Name, right_fixity: Infix) -> bool:
    if left_fixity.precedence != right_fixity.precedence:
        return left_fixity.precedence > right_fixity.precedence
    associativity = left_fixity.associativity
    if associativity != right_fixity.associativity or associativity == "non":
        facts = {"first": left.name, "second": right.name}
        raise RefusalError(Problem("syntax-error", "operator-mix", right, facts, origin=left))
    return associativity == "left"


def _apply(operator: Name, done: list[Term]) -> None:
    right = done.pop()
    left = done[-1]
    done[-1] = Call(left.start, right.end, operator, [left, right], True)
