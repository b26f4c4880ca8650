"""The occurrences in one item, read from its terms. Any front end can use this."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.patterns import (
    Binder,
    ConstructorPattern,
    Pattern,
    RecordPattern,
    subpatterns,
)
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.resolve import Resolver
from typecheck_build.checker.symbols import ABSENT, TYPE, VALUE, Environment, Symbol, Unresolved
from typecheck_build.checker.terms import (
    Case,
    Damaged,
    Definition,
    Hole,
    Lambda,
    Let,
    Name,
    Term,
    subterms,
)
from typecheck_build.hints import Final, mypyc_attr
from typecheck_build.languages.names.source_map import (
    DEFINITION,
    FIELD,
    LOCAL,
    SIGNATURE,
    USE,
    Local,
    Occurrence,
)

_SOME_TYPE: Final = Unresolved("", "type", [])


@mypyc_attr(allow_interpreted_subclasses=True)
class ItemNames(Environment):
    """Collects the names of an item: parse `text` in this environment, then call `occurrences`.

    Terms do not record where type names are written. So this environment fails every type lookup,
    and takes the positions from the parser's reports of unresolved names.
    """

    def __init__(self, text: str, offset: int) -> None:
        super().__init__()
        self.text = text
        self.offset = offset
        self.found: dict[int, Occurrence] = {}
        self.locals: dict[Binder, Local] = {}

    def skip_blanks(self, position: int) -> int:
        """A front end with comments overrides this, to skip them too."""
        while self.text[position : position + 1].isspace():
            position += 1
        return position

    def lookup(self, namespace: str, name: str) -> Symbol:
        return _SOME_TYPE if namespace == TYPE else ABSENT

    def report(self, problem: Problem) -> None:
        """Ignores the problem, which checking the item reports."""

    def report_unresolved(self, symbol: Symbol, name: str, span: Span) -> None:
        if symbol is _SOME_TYPE:
            self.add(span.start, name, TYPE, USE, None)

    def occurrences(self, item: Definition, dialect: Dialect) -> list[Occurrence]:
        resolver = Resolver(self, dialect, {})
        resolver.follows_guesses = True
        resolver.definition(item)
        if isinstance(item.pattern, Binder):
            self.add(item.pattern.start, item.pattern.name, VALUE, DEFINITION, None)
        self.definition(item, VALUE)
        return [self.found[start] for start in sorted(self.found)]

    def add(self, start: int, name: str, namespace: str, role: str, local: Local | None) -> None:
        while self.text.startswith("(", start):  # a term's span may take in its parentheses
            start = self.skip_blanks(start + 1)
        if name and self.text.startswith(name, start):  # a parser that recovers invents names
            occurrence = self.found[start] = Occurrence(self.offset + start, name, namespace, role)
            occurrence.local = local

    def definition(self, definition: Definition, namespace: str) -> None:
        binder, annotation = definition.pattern, definition.annotation
        if isinstance(binder, Binder) and annotation is not None:
            start = self.signature_start(binder.name, annotation.start)
            if start >= 0 and start != binder.start:
                self.add(start, binder.name, namespace, SIGNATURE, self.locals.get(binder))
        self.function(definition.parameters, definition.body)

    def signature_start(self, name: str, type_start: int) -> int:
        """The start of the `name :` before the type at `type_start`, or -1 if there is none."""
        start = self.text.rfind(name, 0, type_start) if name else -1
        while start >= 0:
            colon = self.skip_blanks(start + len(name))
            if self.text.startswith(":", colon) and self.skip_blanks(colon + 1) == type_start:
                break
            start = self.text.rfind(name, 0, start)
        return start

    def function(self, parameters: list[Pattern], body: Term) -> None:
        for parameter in parameters:
            self.pattern(parameter, parameters[0].start, body.end, DEFINITION)
        self.term(body)

    def pattern(self, pattern: Pattern, start: int, end: int, role: str) -> None:
        """Its variables are in scope from `start` to `end`."""
        if isinstance(pattern, Binder):
            offset = self.offset
            binder = Span(offset + pattern.start, offset + pattern.end)
            local = self.locals[pattern] = Local(binder, Span(offset + start, offset + end))
            self.add(pattern.start, pattern.name, LOCAL, role, local)
        elif isinstance(pattern, ConstructorPattern):
            self.add(pattern.start, pattern.name, VALUE, USE, None)
        for part in subpatterns(pattern):
            self.pattern(part, start, end, FIELD if isinstance(pattern, RecordPattern) else role)

    def term(self, term: Term) -> None:
        if isinstance(term, Name):
            local = None if term.binder is None else self.locals.get(term.binder)
            self.add(term.start, term.name, VALUE if local is None else LOCAL, USE, local)
        elif isinstance(term, Lambda):
            self.function(term.parameters, term.body)
        elif isinstance(term, Case):
            self.term(term.subject)
            for arm in term.arms:
                self.function([arm.pattern], arm.body)
        elif isinstance(term, Let):
            for binding in term.definitions:
                self.pattern(binding.pattern, term.start, term.end, DEFINITION)
            for binding in term.definitions:
                self.definition(binding, LOCAL)
            self.term(term.body)
        elif isinstance(term, Damaged):
            self.term(term.guess)
        elif isinstance(term, Hole) and term.record is not None:
            self.term(term.record)
        else:
            for child in subterms(term):
                self.term(child)
