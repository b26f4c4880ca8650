"""Lowering the API's immutable, shareable terms to the checker's, which checking mutates."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from typecheck_build.api.variables import quantified
from typecheck_build.checker import patterns, terms
from typecheck_build.checker.limits import CHAIN
from typecheck_build.checker.problems import RefusalError, Span, too_complex
from typecheck_build.checker.types import Scheme, Var

_Lowered = TypeVar("_Lowered", bound=Span)


class _Recipe(Generic[_Lowered]):
    """A node of the API, with the function that lowers it.

    `form` names the builder that made it, and `parts` are that builder's arguments.
    """

    def __init__(
        self, form: str, parts: tuple[object, ...], lower: Callable[[Lowering], _Lowered]
    ) -> None:
        self.form = form
        self.parts = parts
        self._lower = lower

    def __repr__(self) -> str:
        return f"{self.form}({', '.join(map(repr, self.parts))})"


class Term(_Recipe[terms.Term]):
    """An immutable term. It compares by identity, so an error's node is the term that you built."""


class Pattern(_Recipe[patterns.Pattern]):
    """An immutable pattern. Like a term, it compares by identity."""


class Lowering:
    """Lowers one term. It gives each node a made-up span, because errors refer to nodes by span."""

    def __init__(self) -> None:
        self.sources: list[Term | Pattern] = []  # by position
        self.open: list[Term | Pattern] = []
        self.type_variables: dict[str, Var] = {}

    def term(self, term: Term) -> terms.Term:
        if not isinstance(term, Term):
            raise TypeError(f"expected a term, not {term!r}")
        return self._numbered(term, term._lower)

    def pattern(self, pattern: Pattern | str) -> patterns.Pattern:
        """A string is a variable, or the wildcard. It is blamed on the term that holds it."""
        if isinstance(pattern, Pattern):
            return self._numbered(pattern, pattern._lower)
        if not isinstance(pattern, str):
            raise TypeError(f"expected a pattern or a name, not {pattern!r}")
        if pattern == "_":
            return patterns.Wildcard(*self.position())
        return patterns.Binder(*self.position(), pattern)

    def definition(self, name: str, body: Term, scheme: Scheme | None) -> terms.Definition:
        binder = patterns.Binder(*self.position(), name)
        outer = self.type_variables
        annotation = None
        if scheme is not None:
            annotation = self.annotation(scheme)
            self.type_variables = outer | {each.name: each for each in annotation.scheme.variables}
        definition = terms.Definition(binder, [], self.term(body), annotation)
        self.type_variables = outer
        return definition

    def annotation(self, scheme: Scheme) -> terms.Annotation:
        return terms.Annotation(*self.position(), quantified(scheme, self.type_variables))

    def position(self) -> tuple[int, int]:
        """Allocates a span that maps back to the node being lowered."""
        self.sources.append(self.open[-1])
        return len(self.sources) - 1, len(self.sources)

    def _numbered(self, source: Term | Pattern, lower: Callable[[Lowering], _Lowered]) -> _Lowered:
        self.open.append(source)
        start, end = self.position()
        if len(self.open) > CHAIN:
            raise RefusalError(too_complex("nesting", Span(start, end), CHAIN))
        node = lower(self)
        node.start, node.end = start, len(self.sources)
        self.open.pop()
        return node
