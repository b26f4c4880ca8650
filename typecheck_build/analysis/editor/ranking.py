"""Ranking completions by how well the name matches, and how well the type fits the expected one."""

from __future__ import annotations

from typecheck_build.checker.instantiate import instantiate, unfold
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.symbols import Symbol
from typecheck_build.checker.types import ERROR, Con, Fun, Row, Scheme, Type, Var, spine
from typecheck_build.languages.advice.shapes import is_unknown, may_unify

# From best to worst.
FITS, FITS_WHEN_APPLIED, MAY_FIT, MISFIT = range(4)

_MOST_UNIFICATIONS = 300  # per request; after that only outermost constructors are compared
_ANY = ""
_RECORD = "record"


class Candidate:
    """A name to offer. Its arity and result head rule out most expected types without unifying."""

    __slots__ = ("arity", "head", "is_plain", "lower", "name", "scheme", "symbol")

    def __init__(self, name: str, symbol: Symbol | None, scheme: Scheme | None) -> None:
        self.name = name
        self.lower = name.lower()
        self.symbol = symbol
        self.scheme = scheme
        self.arity, self.head, self.is_plain = 0, _ANY, False
        if scheme is not None:
            self.arity, self.head, self.is_plain = _shape(scheme.type, scheme.variables)


def _shape(type: Type, bound: list[Var]) -> tuple[int, str, bool]:
    """The number of parameters, the head of the result, and whether that is the whole result."""
    arity, result = 0, unfold(type)
    while isinstance(result, Fun):
        arity, result = arity + 1, unfold(result.result)
    if isinstance(result, Con):
        return (arity, _ANY, False) if result is ERROR else (arity, result.key, True)
    head = spine(result)[0]
    if isinstance(head, Var) and head.level != UNSOLVED and head not in bound:
        return arity, head.name, head is result
    if isinstance(head, Con):
        return arity, head.key, False
    return arity, _RECORD if isinstance(head, Row) else _ANY, False


class Ranking:
    """Scores candidates against the typed prefix and the expected type."""

    def __init__(self, typed: str, expected: Type | None) -> None:
        self.typed = typed
        self.lower = typed.lower()
        is_known = expected is not None and expected is not ERROR and not is_unknown(expected)
        self.expected = expected if is_known else None
        self.arity, self.head, _ = _shape(self.expected or ERROR, [])
        self.unifications_left = _MOST_UNIFICATIONS

    def matching(self, candidates: list[Candidate]) -> list[Candidate]:
        lower = self.lower
        if len(lower) > 1:
            return [each for each in candidates if lower in each.lower]
        return [each for each in candidates if each.lower.startswith(lower)]

    def match(self, name: str) -> int:
        """Lower is better."""
        return 0 if name.startswith(self.typed) else 1 if name.lower().startswith(self.lower) else 2

    def fit(self, candidate: Candidate) -> int:
        scheme, expected = candidate.scheme, self.expected
        if scheme is None or expected is None:
            return MAY_FIT
        spare = candidate.arity - self.arity
        best = FITS_WHEN_APPLIED if spare else FITS
        if candidate.head == _ANY:
            # A function whose result is any type fits everywhere, so that earns it no rank.
            if spare or not self.unifications_left:
                return MAY_FIT
        elif spare < 0 or self.head not in (_ANY, candidate.head):
            return MISFIT
        elif self.head != _ANY and candidate.is_plain and not self.arity:
            return best
        elif not self.unifications_left:
            return MAY_FIT
        self.unifications_left -= 1
        return best if _may_have_type(scheme, spare, expected) else MISFIT


def _may_have_type(scheme: Scheme, arguments: int, expected: Type) -> bool:
    try:
        type = instantiate(scheme, 1).apply(scheme.type)
        for _ in range(arguments):
            function = unfold(type)
            assert isinstance(function, Fun)
            type = function.result
        return may_unify(type, expected)
    except TypeTooLargeError:
        return False
