"""Navigating a checked item: from a problem to its term, and from there to the calls nearby."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.patterns import Binder, Pattern, subpatterns
from typecheck_build.checker.problems import Span
from typecheck_build.checker.terms import (
    Access,
    Call,
    Case,
    Definition,
    Let,
    Name,
    Record,
    Term,
    Update,
    subterms,
)
from typecheck_build.checker.types import Fun, Type
from typecheck_build.hints import Final, final

_MOST_SUSPECTS: Final = 24
_MOST_ENCLOSING: Final = 6
_MOST_PARAMETERS: Final = 200


@final
class Tree:
    """An index of a definition's terms, by span and with links to their parents."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.terms: list[Term] = []
        self.parents: dict[Span, Term] = {}  # of terms, and of the patterns of a `case`
        self.nodes: dict[tuple[int, int], Span] = {}
        self.values: dict[Binder, Term] = {}  # what gave a variable without an annotation its type
        stack = [definition.body]
        while stack:
            term = stack.pop()
            self.terms.append(term)
            self.nodes[term.start, term.end] = term
            for child in subterms(term):
                self.parents[child] = term
                stack.append(child)
            self.add_parts(term)

    def add_parts(self, term: Term) -> None:
        if isinstance(term, Let):
            for binding in term.definitions:
                for binder in [] if binding.annotation else binding.binders:
                    self.values[binder] = binding.body
        elif isinstance(term, Case):
            patterns: list[Pattern] = [arm.pattern for arm in term.arms]
            while patterns:
                pattern = patterns.pop()
                self.parents[pattern] = term
                self.nodes[pattern.start, pattern.end] = pattern
                patterns.extend(subpatterns(pattern))
                if isinstance(pattern, Binder):
                    self.values[pattern] = term.subject
        elif isinstance(term, (Record, Update)):
            for field in term.fields:
                self.parents[field] = term
                self.nodes[field.start, field.end] = field

    def at(self, span: Span) -> Span | None:
        return self.nodes.get((span.start, span.end))

    def enclosing(self, node: Span) -> list[Term]:
        """The nearest few terms around `node`, from the inside out."""
        found: list[Term] = []
        parent = self.parents.get(node)
        while parent is not None and len(found) < _MOST_ENCLOSING:
            found.append(parent)
            parent = self.parents.get(parent)
        return found

    def suspects(self, node: Span) -> list[Term]:
        """The terms where a mistake would show at `node`, the likeliest first.

        They are the call that `node` is an argument of, and whatever gave `node` or that call's
        other arguments their types.
        """
        calls: list[Term] = [each for each in self.enclosing(node) if isinstance(each, Call)]
        parent = self.parents.get(node)
        found = [node] if isinstance(node, Term) else []
        if parent is not None and not found:
            found = [parent.subject if isinstance(parent, Case) else parent]
        found = calls[:1] + found if calls and calls[0] is parent else found + calls[:1]
        index = 0
        while index < len(found) < _MOST_SUSPECTS:
            found += [each for each in self.sources(found[index]) if each not in found]
            index += 1
        return found[:_MOST_SUSPECTS]

    def sources(self, term: Term) -> list[Term]:
        if isinstance(term, Name):
            value = None if term.binder is None else self.values.get(term.binder)
            return [] if value is None else [value]
        if isinstance(term, Call):
            arguments = term.arguments[:_MOST_SUSPECTS]
            return arguments[::-1] if operator_of(term) == "|>" else arguments
        if isinstance(term, Let):
            return [term.body]
        if isinstance(term, Case):
            return [term.arms[0].body] if term.arms else []
        return subterms(term)[:_MOST_SUSPECTS]

    def is_argument(self, term: Term) -> bool:
        """Whether a call in its place would need parentheses."""
        parent = self.parents.get(term)
        return isinstance(parent, Access) or (isinstance(parent, Call) and not parent.is_operator)

    def is_piped(self, term: Term) -> bool:
        """Whether a pipe gives it one more argument."""
        parent = self.parents.get(term)
        if not isinstance(parent, Call) or operator_of(parent) not in ("|>", "<|"):
            return False
        return parent.arguments[operator_of(parent) == "|>"] is term

    def names_being_defined(self, node: Span) -> list[str]:
        definitions = [self.definition]
        for term in self.enclosing(node):
            if isinstance(term, Let):
                definitions += term.definitions[:_MOST_PARAMETERS]
        return [
            each.pattern.name
            for each in definitions
            if isinstance(each.pattern, Binder) and each.pattern.start <= node.start < each.body.end
        ]


def operator_of(term: Term) -> str:
    if isinstance(term, Call) and term.is_operator and isinstance(term.function, Name):
        return term.function.name
    return ""


def head_of(term: Term) -> Term:
    """The function that gives a term its value, or the term itself."""
    while isinstance(term, Call):
        operator = operator_of(term)
        term = term.arguments[operator == "|>"] if operator in ("|>", "<|") else term.function
    return term


def declared_type(name: Name) -> Type:
    if name.item is not None:
        return name.item.scheme.type
    if name.binder is not None and name.binder.scheme is not None:
        return name.binder.scheme.type
    return name.type


def parameters_of(type: Type) -> list[Type]:
    found: list[Type] = []
    shape = unfold(type)
    while isinstance(shape, Fun) and len(found) < _MOST_PARAMETERS:
        found.append(shape.parameter)
        shape = unfold(shape.result)
    return found
