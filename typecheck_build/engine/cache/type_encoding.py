"""Schemes and problems as bytes."""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind
from typecheck_build.checker.limits import TYPE_SIZE
from typecheck_build.checker.problems import Advice, Edit, Fix, Problem, Span
from typecheck_build.checker.types import (
    APPENDABLE,
    ARROW,
    COMPARABLE,
    ERROR,
    NUMERIC,
    PRODUCT,
    SUM,
    Alias,
    AliasDefinition,
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
    interned,
    rows_of,
    tuple_constructor,
)
from typecheck_build.engine.cache.records import DamagedError, Reader, Writer
from typecheck_build.hints import Callable, Final, final

# Finds an alias from its package, module, name and fingerprint.
FindAlias = Callable[[str, str, str, int], AliasDefinition]

_CON: Final = 0
_APP: Final = 1
_FUN: Final = 2
_ROW: Final = 3
_VAR: Final = 4
_ALIAS: Final = 5

_STAR_KIND: Final = 0
_ROW_KIND: Final = 1
_ARROW_KIND: Final = 2

_ALL_TRAITS: Final = NUMERIC | COMPARABLE | APPENDABLE

ELIDED: Final = Con("…")
_FIXED: Final = {con.key: con for con in (ERROR, ARROW, PRODUCT, SUM, ELIDED)}

# A message needs the top of a type, so what a problem holds is cut off here.
_MESSAGE_DEPTH: Final = 100
_MESSAGE_SIZE: Final = 30_000
_MESSAGE_ALIASES: Final = 4
# A constructor's kind is as deep as its parameters are many.
_KIND_DEPTH: Final = 2_000


@final
class _TypeWriter:
    """In a scheme an alias is a reference. A message must stand alone, so it takes the body."""

    def __init__(self, writer: Writer, for_message: bool) -> None:
        self.writer = writer
        self.for_message = for_message
        self.variables: dict[Var, int] = {}
        self.aliases: dict[int, tuple[int, int]] = {}
        self.alias_count = 0
        self.size = 0
        self.open_aliases = 0

    def type(self, type: Type, depth: int) -> None:
        writer = self.writer
        self.size += 1
        if self.for_message and (depth > _MESSAGE_DEPTH or self.size > _MESSAGE_SIZE):
            type = ELIDED
        if isinstance(type, Con):
            writer.number(_CON)
            writer.texts([type.name, type.module, type.package])
            self.kind(type.kind)
            writer.number(type.traits)
        elif isinstance(type, App):
            writer.number(_APP)
            self.type(type.head, depth + 1)
            self.type(type.argument, depth + 1)
        elif isinstance(type, Fun):
            writer.number(_FUN)
            self.type(type.parameter, depth + 1)
            self.type(type.result, depth + 1)
        elif isinstance(type, Var):
            writer.number(_VAR)
            self.variable(type)
        elif isinstance(type, Alias):
            writer.number(_ALIAS)
            self.alias(type.definition, depth)
            for argument in type.arguments:
                self.type(argument, depth + 1)
        else:
            assert isinstance(type, Row)
            writer.number(_ROW)
            writer.texts(list(type.fields))
            for field in type.fields.values():
                self.type(field, depth + 1)
            writer.number(int(type.tail is not None))
            if type.tail is not None:
                self.type(type.tail, depth + 1)

    def each(self, types: list[Type]) -> None:
        self.writer.number(len(types))
        for type in types:
            self.size = 0
            self.type(type, 0)

    def kind(self, kind: Kind) -> None:
        while isinstance(kind, ArrowKind):
            self.writer.number(_ARROW_KIND)
            self.kind(kind.parameter)
            kind = kind.result
        self.writer.number(_ROW_KIND if kind is ROW else _STAR_KIND)

    def variable(self, variable: Var) -> None:
        """Described where it first appears, and numbered after that."""
        is_new = variable not in self.variables
        self.writer.number(self.variables.setdefault(variable, len(self.variables)))
        if is_new:
            self.writer.text(variable.name)
            self.kind(variable.kind)
            self.writer.number(variable.traits)
            self.writer.number(min(variable.level, 0))

    def alias(self, definition: AliasDefinition, depth: int) -> None:
        writer = self.writer
        # One first met deep inside others was cut short, so nearer the top it is written anew.
        number, written_at = self.aliases.get(definition.fingerprint, (-1, 0))
        if number >= 0 and written_at <= self.open_aliases:
            writer.number(number)
            return
        writer.number(-1)
        writer.texts([definition.package, definition.module, definition.name])
        writer.number(definition.fingerprint)
        if self.for_message:
            writer.number(len(definition.parameters))
            for parameter in definition.parameters:
                self.variable(parameter)
            self.open_aliases += 1
            is_shown = self.open_aliases <= _MESSAGE_ALIASES
            self.type(definition.body if is_shown else ELIDED, depth + 1)
            self.open_aliases -= 1
        self.aliases[definition.fingerprint] = (self.alias_count, self.open_aliases)
        self.alias_count += 1


@final
class _TypeReader:
    def __init__(self, reader: Reader, find_alias: FindAlias | None) -> None:
        self.reader = reader
        self.find_alias = find_alias
        self.variables: list[Var] = []
        self.aliases: list[AliasDefinition] = []

    def type(self, depth: int) -> Type:
        reader = self.reader
        if depth > (_MESSAGE_DEPTH + 1 if self.find_alias is None else TYPE_SIZE):
            raise DamagedError
        tag = reader.below(_ALIAS + 1)
        if tag == _CON:
            return self.constructor()
        if tag == _APP:
            return App(self.type(depth + 1), self.type(depth + 1))
        if tag == _FUN:
            return Fun(self.type(depth + 1), self.type(depth + 1))
        if tag == _VAR:
            return self.variable()
        if tag == _ALIAS:
            definition = self.alias(depth)
            return Alias(definition, [self.type(depth + 1) for _ in definition.parameters])
        fields = {label: self.type(depth + 1) for label in reader.texts()}
        return Row(fields, self.type(depth + 1) if reader.below(2) else None)

    def each(self) -> list[Type]:
        return [self.type(0) for _ in range(self.reader.count())]

    def three_texts(self) -> list[str]:
        texts = self.reader.texts()
        if len(texts) != 3:
            raise DamagedError
        return texts

    def constructor(self) -> Con:
        name, module, package = self.three_texts()
        return shared_constructor(Con(name, module, package, self.kind(0), self.traits()))

    def kind(self, depth: int) -> Kind:
        parameters: list[Kind] = []
        while (tag := self.reader.below(_ARROW_KIND + 1)) == _ARROW_KIND:
            if depth > _MESSAGE_DEPTH or len(parameters) > _KIND_DEPTH:
                raise DamagedError
            parameters.append(self.kind(depth + 1))
        kind: Kind = ROW if tag == _ROW_KIND else STAR
        for parameter in reversed(parameters):
            kind = ArrowKind(parameter, kind)
        return kind

    def traits(self) -> int:
        return self.reader.below(_ALL_TRAITS + 1)

    def variable(self) -> Var:
        reader = self.reader
        index = reader.below(len(self.variables) + 1)
        if index == len(self.variables):
            self.variables.append(Var(reader.text(), self.kind(0), self.traits(), reader.number()))
        return self.variables[index]

    def alias(self, depth: int) -> AliasDefinition:
        index = self.reader.number()
        if 0 <= index < len(self.aliases):
            return self.aliases[index]
        package, module, name = self.three_texts()
        fingerprint = self.reader.number()
        if self.find_alias is not None:
            definition = self.find_alias(package, module, name, fingerprint)
        else:
            parameters = [self.variable() for _ in range(self.reader.count())]
            body = self.type(depth + 1)
            definition = AliasDefinition(name, module, package, parameters, body, fingerprint)
        self.aliases.append(definition)
        return definition


def shared_constructor(con: Con) -> Con:
    """The canonical instance of a decoded constructor, such as the checker's own `ERROR`."""
    name = con.name
    if con.module:
        return interned(con)
    if len(name) > 1 and name.strip("(,)") == "":
        return tuple_constructor(0 if name == "()" else min(len(name), _KIND_DEPTH) - 1)
    return _FIXED.get(con.key, con)


def encode_scheme(scheme: Scheme) -> bytes:
    writer = Writer()
    types = _TypeWriter(writer, for_message=False)
    writer.number(len(scheme.variables))
    for variable in scheme.variables:
        types.variable(variable)
    types.type(scheme.type, 0)
    writer.number(len(scheme.evidence))
    for row in rows_of(scheme.evidence):
        types.type(row, 0)
    return writer.finish()


def decode_scheme(data: bytes, find_alias: FindAlias) -> Scheme:
    reader = Reader(data)
    types = _TypeReader(reader, find_alias)
    variables = [types.variable() for _ in range(reader.count())]
    type = types.type(0)
    count = reader.count()
    evidence = [Evidence(types.type(0), types.type(0), types.type(0)) for _ in range(count)]
    return Scheme(variables, type, evidence)


def encode_problem(problem: Problem) -> bytes:
    writer = Writer()
    writer.text(problem.code)
    writer.text(problem.variant)
    spans = [problem.span] if problem.origin is None else [problem.span, problem.origin]
    writer.numbers(_offsets(spans))
    _write_table(writer, problem.facts)
    writer.texts(problem.names)
    types = _TypeWriter(writer, for_message=True)
    types.each(problem.types)
    _write_table(writer, problem.spellings)
    advice = problem.advice
    writer.text("" if advice is None else advice.kind)
    if advice is not None:
        _write_table(writer, advice.facts)
        writer.texts(advice.names)
        types.each(advice.types)
    writer.number(len(problem.fixes))
    for fix in problem.fixes:
        _write_fix(writer, fix)
    return writer.finish()


def _write_fix(writer: Writer, fix: Fix) -> None:
    writer.text(fix.action)
    writer.text(fix.subject)
    writer.number(len(fix.edits))
    for edit in fix.edits:
        spans = [edit.span] if edit.copied is None else [edit.span, edit.copied]
        writer.numbers(_offsets(spans))
        writer.text(edit.text)
        writer.numbers([] if edit.align is None else [edit.align])
    writer.texts(fix.imports)
    writer.text(fix.path)


def _read_fix(reader: Reader) -> Fix:
    action, subject = reader.text(), reader.text()
    edits: list[Edit] = []
    for _ in range(reader.count()):
        span, copied = _read_spans(reader)
        text, align = reader.text(), reader.numbers()
        edits.append(Edit(span, text, copied=copied, align=align[0] if align else None))
    return Fix(action, subject, edits, reader.texts(), reader.text())


def _offsets(spans: list[Span]) -> list[int]:
    return [offset for span in spans for offset in (span.start, span.end)]


def _read_spans(reader: Reader) -> tuple[Span, Span | None]:
    offsets = reader.numbers()
    if len(offsets) not in (2, 4):
        raise DamagedError
    second = Span(offsets[2], offsets[3]) if len(offsets) == 4 else None
    return Span(offsets[0], offsets[1]), second


def decode_problem(data: bytes) -> Problem:
    reader = Reader(data)
    code, variant = reader.text(), reader.text()
    span, origin = _read_spans(reader)
    types = _TypeReader(reader, None)
    facts, names = _read_table(reader), reader.texts()
    problem = Problem(code, variant, span, facts, names=names, types=types.each(), origin=origin)
    problem.spellings = _read_table(reader)
    if kind := reader.text():
        facts, names = _read_table(reader), reader.texts()
        problem.advice = Advice(kind, facts, names=names, types=types.each())
    problem.fixes = [_read_fix(reader) for _ in range(reader.count())]
    return problem


def _write_table(writer: Writer, table: dict[str, str]) -> None:
    writer.texts([text for entry in table.items() for text in entry])


def _read_table(reader: Reader) -> dict[str, str]:
    texts = reader.texts()
    if len(texts) % 2:
        raise DamagedError
    return {texts[index]: texts[index + 1] for index in range(0, len(texts), 2)}
