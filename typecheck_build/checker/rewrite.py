"""The base class of the checker's walks that copy a type and replace its variables."""

from __future__ import annotations

from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.types import Alias, App, Evidence, Fun, Row, Type, Unifier, Var


class Rewrite:
    """Copies a type, calling `rigid` or `unifier` on each variable. Ground parts are shared."""

    def __init__(self) -> None:
        self.steps = 0  # subclasses set it themselves, which spares a call for each use of a name

    def rigid(self, variable: Var) -> Type:
        return variable

    def unifier(self, variable: Unifier) -> Type:
        return variable

    def row(self, row: Row) -> Type:
        fields = {label: self.apply(field) for label, field in row.fields.items()}
        tail = row.tail
        return Row(fields, None if tail is None else self.apply(tail))

    def apply(self, type: Type) -> Type:
        if type.ground:
            return type
        self.steps += 1
        if self.steps > TYPE_SIZE:
            raise TypeTooLargeError
        if isinstance(type, Var):
            return self.rigid(type)
        if isinstance(type, Fun):
            return Fun(self.apply(type.parameter), self.apply(type.result))
        if isinstance(type, App):
            return App(self.apply(type.head), self.apply(type.argument))
        if isinstance(type, Unifier):
            return self.unifier(type)
        if isinstance(type, Alias):
            return Alias(type.definition, [self.apply(part) for part in type.arguments])
        assert isinstance(type, Row)
        return self.row(type)

    def evidence(self, evidence: Evidence) -> Evidence:
        left, right = self.apply(evidence.left), self.apply(evidence.right)
        return Evidence(left, right, self.apply(evidence.goal))
