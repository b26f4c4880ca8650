"""The signatures around a wanted equation."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.checker.rows.givens import Givens
from typecheck_build.checker.rows.splits import Remainder, Splits
from typecheck_build.checker.types import Scheme, Var
from typecheck_build.hints import final


@final
class Signature:
    """A scope of rigid variables and givens. `splits` is None where nothing is given."""

    def __init__(
        self,
        span: Span,
        scheme: Scheme,
        level: int,
        outer: Signature | None,
        remainders: dict[Var, Remainder],
    ) -> None:
        self.span = span
        self.level = level
        self.outer = outer
        self.splits: Splits | None = None if outer is None else outer.splits
        if scheme.evidence:
            inherited = None if self.splits is None else self.splits.givens
            self.splits = Splits(Givens(scheme, level, inherited), remainders)
