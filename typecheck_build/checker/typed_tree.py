"""The typed tree of a checked item: a type at every node, and no unifier in any of them."""

from __future__ import annotations

from typecheck_build.checker import patterns, terms
from typecheck_build.checker.instantiate import Instantiation, unfold
from typecheck_build.checker.items import Member
from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.patterns import Binder, Pattern, subpatterns
from typecheck_build.checker.problems import Span
from typecheck_build.checker.rewrite import Rewrite
from typecheck_build.checker.rows.agreement import places
from typecheck_build.checker.rows.givens import Givens
from typecheck_build.checker.rows.proofs import Proof, prove, prove_part
from typecheck_build.checker.rows.splits import Remainder, Splits
from typecheck_build.checker.solver.generalize import VariableNames
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.symbols import NOWHERE, Home, Value
from typecheck_build.checker.terms import Definition, Term
from typecheck_build.checker.types import (
    EMPTY_ROW,
    App,
    Evidence,
    Fun,
    Row,
    Scheme,
    Type,
    Unifier,
    Var,
    find,
    rows_of,
    scheme_from,
    sorted_row,
)
from typecheck_build.hints import Final, final

_KINDS: Final[dict[type, str]] = {
    terms.Access: "access",
    terms.Accessor: "accessor",
    terms.Ascription: "ascription",
    terms.Call: "call",
    terms.Case: "case",
    terms.Damaged: "hole",
    terms.Hole: "hole",
    terms.If: "if",
    terms.Lambda: "lambda",
    terms.Let: "let",
    terms.ListOf: "list",
    terms.Literal: "literal",
    terms.Name: "name",
    terms.Record: "record",
    terms.Tuple: "tuple",
    terms.Update: "update",
    terms.Variant: "variant",
    patterns.AsPattern: "as-pattern",
    patterns.Binder: "binder",
    patterns.ConstructorPattern: "constructor-pattern",
    patterns.ListPattern: "list-pattern",
    patterns.LiteralPattern: "literal-pattern",
    patterns.RecordPattern: "record-pattern",
    patterns.TuplePattern: "tuple-pattern",
    patterns.VariantPattern: "variant-pattern",
    patterns.Wildcard: "wildcard",
}


@final
class Use:
    """One reference: `scheme` is instantiated with `arguments`, and so wants `evidence`.

    `item` is qualified, and empty for a polymorphic local.
    """

    def __init__(
        self, item: str, scheme: Scheme, arguments: list[Type], evidence: list[Evidence]
    ) -> None:
        self.item = item
        self.scheme = scheme
        self.arguments = arguments
        self.evidence = evidence


@final
class Node(Span):
    """A node of the typed tree. `text` is its name, label or literal; `source` is its origin."""

    def __init__(self, kind: str, text: str, source: Span, type: Type) -> None:
        super().__init__(source.start, source.end)
        self.kind = kind
        self.text = text
        self.source: object = source
        self.type = type
        self.children: list[Node] = []
        self.scheme: Scheme | None = None  # of an item's binder, or a polymorphic local's
        self.use: Use | None = None
        self.binder: Node | None = None  # of a local name
        self.proofs: list[Proof] = []  # one for each row equation that it wants
        self.remainders: list[Remainder] = []  # on the root: the rows that splits introduce

    def walk(self) -> list[Node]:
        """This node and all below it, each before its children."""
        nodes: list[Node] = []
        stack = [self]
        while stack:
            nodes.append(stack.pop())
            stack.extend(nodes[-1].children[::-1])
        return nodes


def typed_tree(member: Member, group: list[Member], home: Home = NOWHERE) -> Node:
    """Builds the tree of one member of a checked group. It recurses as deep as the term."""
    builder = _Builder(group, home)
    root = builder.definition(member.definition)
    solution = _Solution(builder.written, closes_rows=not member.environment.problems)
    for node in root.walk():
        node.type = solution.apply(node.type)
        if node.scheme is not None:
            node.scheme = solution.scheme(node.scheme)
        if isinstance(node.source, terms.Name) and node.source.binder is not None:
            node.binder = builder.binders.get(node.source.binder)
        use = node.use
        if use is not None:
            use.arguments = [solution.apply(argument) for argument in use.arguments]
            use.evidence = [solution.evidence(equation) for equation in use.evidence]
            if isinstance(node.source, terms.Name) and node.source.item is None:
                use.scheme = solution.scheme(use.scheme)
    _Prover(solution, member.remainders).annotate(root)
    return root


@final
class _Builder:
    """Makes the nodes, with types as the solver left them."""

    def __init__(self, group: list[Member], home: Home) -> None:
        self.prefix = f"{home.module}." if home.module else ""
        self.items = {member.binder: _open_scheme(member) for member in group}
        self.written: set[Var] = set()  # the variables of signatures, which keep their names
        self.binders: dict[Binder, Node] = {}

    def definition(self, definition: Definition) -> Node:
        pattern = self.pattern(definition.pattern)
        span = Span(pattern.start, max(pattern.end, definition.body.end))
        name = pattern.text if pattern.kind == "binder" else ""
        node = Node("definition", name, span, pattern.type)
        if definition.annotation is not None:
            self.written.update(definition.annotation.scheme.variables)
        parameters = [self.pattern(parameter) for parameter in definition.parameters]
        node.children = [pattern, *parameters, self.term(definition.body)]
        return node

    def pattern(self, pattern: Pattern) -> Node:
        node = Node(_KINDS[type(pattern)], _text(pattern), pattern, pattern.type)
        node.children = [self.pattern(part) for part in subpatterns(pattern)]
        if isinstance(pattern, Binder):
            self.binders[pattern] = node
            node.scheme = self.items.get(pattern)
            if node.scheme is None and pattern.scheme is not None and _is_general(pattern.scheme):
                node.scheme = pattern.scheme
        return node

    def term(self, term: Term) -> Node:
        if isinstance(term, terms.Damaged) and term.is_followed:
            return self.term(term.guess)
        node = Node(_KINDS[type(term)], _text(term), term, term.type)
        if isinstance(term, terms.Name):
            node.use = self.use(term)
        elif isinstance(term, terms.If) and isinstance(term.otherwise, terms.If):
            term.otherwise.type = term.type  # a chain is checked as one, from its first `if`
        if isinstance(term, terms.Lambda):
            node.children = [self.pattern(parameter) for parameter in term.parameters]
        elif isinstance(term, terms.Let):
            node.children = [self.definition(definition) for definition in term.definitions]
        node.children += [self.term(part) for part in _operands(term)]
        if isinstance(term, (terms.Record, terms.Update)):
            node.children += [self.field(field) for field in term.fields]
        elif isinstance(term, terms.Case):
            node.children += [self.arm(arm) for arm in term.arms]
        return node

    def field(self, field: terms.Field) -> Node:
        node = Node("field", field.label, field, field.value.type)
        node.end = max(field.end, field.value.end)
        node.children = [self.term(field.value)]
        return node

    def arm(self, arm: terms.Arm) -> Node:
        node = Node("arm", "", Span(arm.pattern.start, arm.body.end), arm.body.type)
        node.children = [self.pattern(arm.pattern), self.term(arm.body)]
        return node

    def use(self, term: terms.Name) -> Use | None:
        item: Value | None = term.item
        binder, instantiation = term.binder, term.instantiation
        if binder is not None and binder in self.items:
            # Inside its own group an item is used at its own variables.
            own = self.items[binder]
            return Use(self.prefix + binder.name, own, list(own.variables), own.evidence)
        if instantiation is None:
            return None if item is None else Use(item.qualified(), item.scheme, [], [])
        if item is not None:
            return _instantiated(item.qualified(), item.scheme, instantiation)
        scheme = None if binder is None else binder.scheme
        return None if scheme is None else _instantiated("", scheme, instantiation)


def _instantiated(name: str, scheme: Scheme, instantiation: Instantiation) -> Use:
    instantiation.steps = 0
    evidence = [instantiation.evidence(equation) for equation in scheme.evidence]
    return Use(name, scheme, instantiation.arguments, evidence)


def _open_scheme(member: Member) -> Scheme:
    """Unlike `member.scheme`, it has the very variables that the types in the body have."""
    annotation = member.definition.annotation
    if annotation is not None:
        return annotation.scheme
    return scheme_from([member.binder.type, *rows_of(member.evidence)])


def _is_general(scheme: Scheme) -> bool:
    return bool(scheme.variables or scheme.evidence)


def _text(node: Span) -> str:
    if isinstance(node, (terms.Name, Binder, patterns.ConstructorPattern)):
        return node.name
    if isinstance(node, (terms.Access, terms.Accessor, terms.Variant, patterns.VariantPattern)):
        return node.label
    if isinstance(node, (terms.Literal, terms.Hole)):
        return node.text
    return node.value if isinstance(node, patterns.LiteralPattern) else ""


def _operands(term: Term) -> list[Term]:
    """The terms directly inside `term`, other than in a definition, a field or an arm."""
    if isinstance(term, terms.Let):
        return [term.body]
    if isinstance(term, terms.Case):
        return [term.subject]
    if isinstance(term, terms.If):
        return [term.condition, term.then, term.otherwise]
    if isinstance(term, (terms.Update, terms.Hole)):
        return [] if term.record is None else [term.record]
    return [] if isinstance(term, terms.Record) else terms.subterms(term)


@final
class _Solution(Rewrite):
    """Applies the solution, keeping shared types shared, and names each unnamed variable.

    Nothing constrains a row that a correct item leaves unsolved, so `closes_rows` makes it empty.
    """

    def __init__(self, written: set[Var], closes_rows: bool) -> None:
        self.steps = 0
        self.closes_rows = closes_rows
        self.written = written
        self.names = VariableNames({variable.name for variable in written})
        self.done: dict[Type, Type] = {}

    def apply(self, type: Type) -> Type:
        type = find(type)
        result = self.done.get(type)
        if result is None:
            self.steps = 0  # no part is visited twice, so the walk needs no bound
            result = self.done[type] = super().apply(type)
        return result

    def rigid(self, variable: Var) -> Type:
        if variable in self.written:
            return variable
        name = self.names.fresh(variable.kind is ROW, variable.traits)
        return Var(name, variable.kind, variable.traits)

    def unifier(self, variable: Unifier) -> Type:
        if variable.kind is ROW and self.closes_rows:
            return EMPTY_ROW
        name = self.names.fresh(variable.kind is ROW, variable.traits)
        return Var(name, variable.kind, variable.traits, UNSOLVED)

    def row(self, row: Row) -> Type:
        flat = flatten(row)
        return super().row(sorted_row(flat.fields, flat.tail))

    def scheme(self, scheme: Scheme) -> Scheme:
        type = self.apply(scheme.type)
        evidence = [self.evidence(equation) for equation in scheme.evidence]
        variables = [self.apply(variable) for variable in scheme.variables]
        return Scheme([each for each in variables if isinstance(each, Var)], type, evidence)


@final
class _Prover:
    """Gives the nodes of a solved tree their proofs."""

    def __init__(self, solution: _Solution, remainders: dict[Var, Remainder]) -> None:
        self.solution = solution
        self.remainders: dict[Var, Remainder] = {}
        self.used: dict[Remainder, None] = {}
        self.of_sums: dict[patterns.Alternatives, Proof | None] = {}
        for each in remainders.values():
            variable = solution.done.get(each.variable)
            if isinstance(variable, Var):
                row = solution.apply(each.row)
                assert isinstance(row, Var)
                self.remainders[variable] = Remainder(variable, row, each.labels)

    def annotate(self, root: Node) -> None:
        stack: list[tuple[Node, Splits | None]] = [(root, None)]
        while stack:
            node, splits = stack.pop()
            scheme = node.children[0].scheme if node.kind == "definition" else None
            if scheme is not None and scheme.evidence:
                givens = Givens(scheme, 0, None if splits is None else splits.givens)
                splits = Splits(givens, self.remainders)
            self.visit(node, splits)
            stack += [(child, splits) for child in reversed(node.children)]
        root.remainders = list(self.used)

    def visit(self, node: Node, splits: Splits | None) -> None:
        if node.use is not None:
            for equation in node.use.evidence:
                self.attach(node, prove(equation, splits))
        elif node.kind == "access":
            self.read(node, node.children[0].type, node.type, splits)
        elif node.kind == "accessor":
            function = unfold(node.type)
            if isinstance(function, Fun):
                self.read(node, function.parameter, function.result, splits)
        elif node.kind in ("update", "record-pattern"):
            for field in node.children[1:] if node.kind == "update" else node.children:
                self.read(field, node.type, field.type, splits)
        elif isinstance(node.source, patterns.VariantPattern):
            alternatives = node.source.alternatives
            if alternatives not in self.of_sums:
                side = self.solution.apply(Row(alternatives.payloads))
                self.of_sums[alternatives] = _prove_within(side, node.type, splits)
            self.attach(node, self.of_sums[alternatives])

    def read(self, node: Node, record: Type, field: Type, splits: Splits | None) -> None:
        self.attach(node, _prove_within(Row({node.text: field}), record, splits))

    def attach(self, node: Node, proof: Proof | None) -> None:
        if proof is None:
            return
        node.proofs.append(proof)
        for row in places(proof.equation):
            if isinstance(row, Var) and row in self.remainders:
                row.name = row.name or self.solution.names.fresh(True, row.traits)
                self.used[self.remainders[row]] = None


def _prove_within(side: Type, whole: Type, splits: Splits | None) -> Proof | None:
    """`whole` is a product or a sum. An extensible record is neither, and wants no equation."""
    shape = unfold(whole)
    if isinstance(side, Row) and isinstance(shape, App):
        return prove_part(side, shape.argument, splits)
    return None
