"""What must hold for a term to be well typed, each with its place and its reason."""

from __future__ import annotations

from typecheck_build.checker.problems import Span
from typecheck_build.checker.rows.signatures import Signature
from typecheck_build.checker.types import Evidence, Type
from typecheck_build.hints import final


@final
class Reason:
    """Why a type is expected. `kind` becomes the variant of the error, and `source` explains it.

    | kind                  | source                            |
    |-----------------------|-----------------------------------|
    | annotation            | the annotation                    |
    | parameters            | an annotation with too few arrows |
    | argument, callee      | the call                          |
    | branch, element       | the first branch or element       |
    | condition             | the `if`                          |
    | pattern               | what is matched                   |
    | constructor-argument  | the constructor pattern           |
    | field                 | the record, or the record pattern |
    | update                | the field's label                 |
    | recursion             | the name being defined            |
    | evidence              | the name, or the variant pattern  |
    """

    def __init__(self, kind: str, source: Span) -> None:
        self.kind = kind
        self.source = source


class Constraint:
    """A condition for the solver. If it fails, `node` is blamed and `reason` is the explanation."""

    def __init__(self, node: Span, reason: Reason) -> None:
        self.node = node
        self.reason = reason


@final
class Equal(Constraint):
    def __init__(self, node: Span, reason: Reason, expected: Type, found: Type) -> None:
        super().__init__(node, reason)
        self.expected = expected
        self.found = found


@final
class HasField(Constraint):
    """`record ~ { rest | label : field }`, solved without ever building `rest`.

    Without extensible records: `record ~ {g}`, and `(label : field) + rest ~ g`.
    """

    def __init__(
        self, node: Span, reason: Reason, record: Type, label: str, field: Type, level: int
    ) -> None:
        super().__init__(node, reason)
        self.level = level
        self.record = record
        self.label = label
        self.field = field


@final
class Combine(Constraint):
    """A wanted row equation. Only signatures of `level` or further out give evidence for it."""

    def __init__(self, node: Span, reason: Reason, equation: Evidence, level: int) -> None:
        super().__init__(node, reason)
        self.equation = equation
        self.level = level
        self.rank = 0  # its place in the evidence as that was written
        self.is_settled = False
        self.signature: Signature | None = None  # the innermost one around it
        # Its left side is closed, and nothing else mentions its right, which need not be built.
        self.ignores_rest = False

    def restated(self, equation: Evidence) -> Combine:
        copy = Combine(self.node, self.reason, equation, self.level)
        copy.signature = self.signature
        copy.ignores_rest = self.ignores_rest
        return copy
