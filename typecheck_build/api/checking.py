"""Inferring and checking one term."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from typecheck_build.api.lowering import Lowering, Term
from typecheck_build.api.variables import quantified
from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.problems import Problem, RefusalError
from typecheck_build.checker.solver.constraints import Constraint
from typecheck_build.checker.symbols import (
    NOWHERE,
    PATTERN,
    VALUE,
    Constructor,
    Environment,
    Family,
    Symbol,
    Unresolved,
    Value,
    unknown,
)
from typecheck_build.checker.typed_tree import Node, typed_tree
from typecheck_build.checker.types import Con, Fun, Scheme, Type, spine
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.tcb.fragments import lone_scope
from typecheck_build.languages.tcb.prelude import BOOL, LIST
from typecheck_build.report.catalog import word

__all__ = ["Error", "Typing", "check", "infer"]

Signatures = Mapping[str, Scheme]


@dataclass(frozen=True)
class Error:
    """An error in a term or a constraint.

    `node` is the term or pattern at fault, or the constraint itself if that has no node.
    """

    node: object
    code: str
    problem: Problem = field(repr=False)

    @property
    def message(self) -> str:
        return with_deep_stack(lambda: word(self.problem).text())


@dataclass(frozen=True)
class Typing:
    """The result of `infer` or `check`. With errors there is neither a scheme nor a tree.

    `signature` equals `scheme`, but is built from the variables and givens that the tree refers to.
    """

    scheme: Scheme | None
    tree: Node | None
    errors: list[Error]
    signature: Scheme | None = field(default=None, repr=False)

    def type_of(self, term: Term) -> Type:
        """The type of the first occurrence of `term` in the tree."""
        for node in self.tree.walk() if self.tree else []:
            if node.source is term:
                return node.type
        raise KeyError(term)


def infer(
    term: Term, signatures: Signatures | None = None, *, generalize_lets: bool = True
) -> Typing:
    """`signatures` are the items that the term may use, beside the prelude's."""
    return with_deep_stack(lambda: Run(term, None, signatures, generalize_lets).typing())


def check(
    term: Term,
    scheme: Scheme,
    signatures: Signatures | None = None,
    *,
    generalize_lets: bool = True,
) -> Typing:
    """Checks `term` as the body of an item whose signature is `scheme`."""
    _require_scheme(scheme)
    return with_deep_stack(lambda: Run(term, scheme, signatures, generalize_lets).typing())


class Run:
    """Lowers and checks one term. `member` is None if the term is nested too deeply."""

    def __init__(
        self, term: Term, scheme: Scheme | None, signatures: Signatures | None, generalize: bool
    ) -> None:
        self.lowering = Lowering()
        self.lowering.open.append(term)
        self.environment = _Items(signatures or {})
        self.history: list[Constraint] = []
        self.member: Member | None = None
        try:
            self.member = Member(self.lowering.definition("", term, scheme), self.environment)
        except RefusalError as refusal:
            self.environment.report(refusal.problem)
        else:
            dialect = Dialect(BOOL, LIST, generalize_lets=generalize)
            check_group([self.member], dialect, self.history)

    def error(self, problem: Problem) -> Error:
        return Error(self.lowering.sources[problem.span.start], problem.code, problem)

    def typing(self) -> Typing:
        problems = sorted(self.environment.problems, key=lambda problem: problem.span.start)
        if problems or self.member is None:
            return Typing(None, None, [self.error(problem) for problem in problems])
        definition = typed_tree(self.member, [self.member])
        tree = definition.children[-1]
        tree.remainders = definition.remainders
        for node in tree.walk():
            node.source = self.lowering.sources[node.start]
        return Typing(self.member.scheme, tree, [], definition.children[0].scheme)


class _Items(Environment):
    """The environment of a term: the caller's signatures, and then the prelude.

    A capitalised name is a constructor. Constructors with the same result type form one family.
    """

    def __init__(self, signatures: Signatures) -> None:
        super().__init__()
        self.signatures = signatures
        self.prelude = lone_scope()
        self.symbols: dict[str, Symbol] = {}

    def lookup(self, namespace: str, name: str) -> Symbol:
        key = namespace + name
        if key not in self.symbols:
            self.symbols[key] = self.resolve(namespace, name)
        return self.symbols[key]

    def resolve(self, namespace: str, name: str) -> Symbol:
        if name in self.signatures and (namespace == VALUE or name[:1].isupper()):
            value = Value(NOWHERE, name, quantified(_require_scheme(self.signatures[name]), {}))
            return Constructor(value, self.family(value)) if namespace == PATTERN else value
        symbol = self.prelude.lookup(namespace, name)
        if isinstance(symbol, Unresolved):
            return unknown(namespace, name, [*self.signatures, *symbol.names])
        return symbol

    def family(self, constructor: Value) -> Family:
        shapes = {
            name: _shape(each) for name, each in self.signatures.items() if name[:1].isupper()
        }
        made = shapes[constructor.name][1]
        return Family({name: arity for name, (arity, type) in shapes.items() if type == made})


def _shape(constructor: Scheme) -> tuple[int, str]:
    """Its arity, and the type that it makes."""
    arity, type = 0, _require_scheme(constructor).type
    while isinstance(type, Fun):
        arity, type = arity + 1, type.result
    head = spine(type)[0]
    return arity, head.key if isinstance(head, Con) else ""


def _require_scheme(scheme: Scheme) -> Scheme:
    if not isinstance(scheme, Scheme):
        raise TypeError(f"expected a scheme, from `types.scheme` or `types.parse`, not {scheme!r}")
    return scheme
