"""Terms: what every front end lowers to. Checking writes each one's type into it."""

from __future__ import annotations

from typecheck_build.checker.instantiate import Instantiation
from typecheck_build.checker.patterns import Binder, Pattern
from typecheck_build.checker.problems import Span
from typecheck_build.checker.symbols import Value
from typecheck_build.checker.types import ERROR, Scheme, Type
from typecheck_build.hints import final


class Term(Span):
    """The base class of expressions. `type` is `ERROR` until the term is checked."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end
        self.type: Type = ERROR


@final
class Literal(Term):
    """A value whose scheme its text decides, such as `number` for `1` in Elm."""

    def __init__(self, start: int, end: int, text: str, scheme: Scheme) -> None:
        super().__init__(start, end)
        self.text = text
        self.scheme = scheme


@final
class Name(Term):
    """A reference. Resolution sets `binder` for a local, `item` otherwise, or reports an error."""

    def __init__(self, start: int, end: int, name: str) -> None:
        super().__init__(start, end)
        self.name = name
        self.binder: Binder | None = None
        self.item: Value | None = None
        self.instantiation: Instantiation | None = None


@final
class Lambda(Term):
    def __init__(self, start: int, end: int, parameters: list[Pattern], body: Term) -> None:
        super().__init__(start, end)
        self.parameters = parameters
        self.body = body


@final
class Call(Term):
    def __init__(
        self, start: int, end: int, function: Term, arguments: list[Term], is_operator: bool = False
    ) -> None:
        super().__init__(start, end)
        self.function = function
        self.arguments = arguments
        self.is_operator = is_operator


@final
class If(Term):
    def __init__(self, start: int, end: int, condition: Term, then: Term, otherwise: Term) -> None:
        super().__init__(start, end)
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


@final
class Arm:
    def __init__(self, pattern: Pattern, body: Term) -> None:
        self.pattern = pattern
        self.body = body


@final
class Case(Term):
    def __init__(self, start: int, end: int, subject: Term, arms: list[Arm]) -> None:
        super().__init__(start, end)
        self.subject = subject
        self.arms = arms


@final
class Annotation(Span):
    """A type signature. Its scheme binds only the variables that no enclosing signature binds."""

    def __init__(self, start: int, end: int, scheme: Scheme) -> None:
        super().__init__(start, end)
        self.scheme = scheme


@final
class Definition:
    """An item, or a binding of a `let`. Only a `Binder` takes parameters or an annotation."""

    def __init__(
        self,
        pattern: Pattern,
        parameters: list[Pattern],
        body: Term,
        annotation: Annotation | None = None,
    ) -> None:
        self.pattern = pattern
        self.parameters = parameters
        self.body = body
        self.annotation = annotation
        # Resolution fills these in.
        self.binders: list[Binder] = []
        self.is_recursive = False


@final
class Let(Term):
    """A recursive `let`. Resolution sorts its definitions into `groups`, dependencies first."""

    def __init__(self, start: int, end: int, definitions: list[Definition], body: Term) -> None:
        super().__init__(start, end)
        self.definitions = definitions
        self.body = body
        self.groups: list[list[Definition]] = []


@final
class Tuple(Term):
    def __init__(self, start: int, end: int, parts: list[Term]) -> None:
        super().__init__(start, end)
        self.parts = parts


@final
class ListOf(Term):
    def __init__(self, start: int, end: int, elements: list[Term]) -> None:
        super().__init__(start, end)
        self.elements = elements


@final
class Field(Span):
    """A labelled value in a record or an update. Its span covers only the label."""

    def __init__(self, start: int, end: int, label: str, value: Term) -> None:
        super().__init__(start, end)
        self.label = label
        self.value = value


@final
class Record(Term):
    def __init__(self, start: int, end: int, fields: list[Field]) -> None:
        super().__init__(start, end)
        self.fields = fields


@final
class Access(Term):
    def __init__(self, start: int, end: int, record: Term, label: str) -> None:
        super().__init__(start, end)
        self.record = record
        self.label = label


@final
class Accessor(Term):
    """The function that reads one field."""

    def __init__(self, start: int, end: int, label: str) -> None:
        super().__init__(start, end)
        self.label = label


@final
class Update(Term):
    """A copy of a record with new values of the same types in some fields."""

    def __init__(self, start: int, end: int, record: Term, fields: list[Field]) -> None:
        super().__init__(start, end)
        self.record = record
        self.fields = fields


@final
class Variant(Term):
    def __init__(self, start: int, end: int, label: str, payload: Term) -> None:
        super().__init__(start, end)
        self.label = label
        self.payload = payload


@final
class Ascription(Term):
    def __init__(self, start: int, end: int, term: Term, annotation: Annotation) -> None:
        super().__init__(start, end)
        self.term = term
        self.annotation = annotation


@final
class Hole(Term):
    """Stands where an expression is missing or half typed, and takes the type that is expected.

    `text` is what was typed, such as `List.`. For `user.`, `record` is what precedes the dot.
    """

    def __init__(self, start: int, end: int, text: str = "", record: Term | None = None) -> None:
        super().__init__(start, end)
        self.text = text
        self.record = record


@final
class Damaged(Term):
    """A part of an item with a syntax error. `guess` is how the parser read it, holes and all.

    The guess may be wrong, so a check skips it and gives this term any type. Only an editor, which
    wants types and no errors, has it followed. `words` are the names that the damaged text spells.
    """

    def __init__(self, start: int, end: int, guess: Term, words: list[str]) -> None:
        super().__init__(start, end)
        self.guess = guess
        self.words = words
        self.is_followed = False  # resolution fills this in


def subterms(term: Term) -> list[Term]:
    """The terms directly inside `term`. A `Damaged` or a `Hole` counts as having none."""
    if isinstance(term, Call):
        return [term.function, *term.arguments]
    if isinstance(term, Lambda):
        return [term.body]
    if isinstance(term, If):
        return [term.then, term.otherwise, term.condition]
    if isinstance(term, Case):
        return [term.subject, *[arm.body for arm in term.arms]]
    if isinstance(term, Let):
        return [*[binding.body for binding in term.definitions], term.body]
    if isinstance(term, Tuple):
        return term.parts
    if isinstance(term, ListOf):
        return term.elements
    if isinstance(term, Record):
        return [field.value for field in term.fields]
    if isinstance(term, Update):
        return [term.record, *[field.value for field in term.fields]]
    if isinstance(term, Access):
        return [term.record]
    if isinstance(term, Variant):
        return [term.payload]
    return [term.term] if isinstance(term, Ascription) else []
