"""Types as text: in Elm's syntax for the suffix `.elm`, and in that of .tcb for any other.

An outside front end may print any part of a type itself.
"""

from __future__ import annotations

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kind_inference import uninferred_variables
from typecheck_build.checker.kinds import show_kind
from typecheck_build.checker.limits import TYPE_SIZE
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import (
    ARROW,
    PRODUCT,
    SUM,
    Alias,
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Scheme,
    Type,
    Unifier,
    Var,
    find,
    scheme_parts,
    spine,
    tuple_constructor,
)
from typecheck_build.engine.outcome import OutsideSuffix
from typecheck_build.report.printable import printable
from typecheck_build.report.types.names import Spell, TypeNames, nodes

ELM = ".elm"

# Applied to a type, these print as that type with a mark on it, or on its label in a record.
MARK = Con("mark")
LABEL_MARK = Con("label mark")

_FULL_LENGTH = 10 * TYPE_SIZE  # room for any type that the checker accepts
_BRIEF_LENGTH = 500
_BRIEF_FIELDS = 6


class MarkedText(NamedTuple):
    text: str
    marks: tuple[tuple[int, int], ...] = ()  # where each marked stretch starts and ends


class _Place(IntEnum):
    """Precedence: a later place needs parentheses around more kinds of type."""

    ANYWHERE = auto()
    PARAMETER = auto()
    ARGUMENT = auto()


class _Edge(Enum):
    MARK_START = auto()
    MARK_END = auto()


_Piece = str | _Edge | tuple[Type, _Place]


def show_type(type: Type, suffix: str = ".tcb", *, spell: Spell | None = None) -> str:
    return TypePrinter([type], suffix, spell=spell).show(type)


def show_scheme(
    scheme: Scheme, suffix: str = ".tcb", *, spell: Spell | None = None, forall: bool = False
) -> str:
    """As a signature is written. Without `forall`, variables are listed only to give a kind."""
    printer = TypePrinter([*scheme_parts(scheme), *scheme.variables], suffix, spell=spell)
    return printer.scheme(scheme, forall)


class TypePrinter:
    """Prints `types` and their parts under one set of names.

    A brief printer is for messages: it keeps only the marked fields of a large record.
    """

    def __init__(
        self, types: list[Type], suffix: str, *, spell: Spell | None = None, brief: bool = False
    ) -> None:
        self.names = TypeNames(types, spell)
        self.language = suffix.language if isinstance(suffix, OutsideSuffix) else None
        self.asking: set[Type] = set()  # the types that the front end is printing now
        self.unmarked: dict[Type, Type] = {}
        self.is_elm = suffix == ELM and self.language is None
        self.is_brief = brief
        self.padding = " " if self.is_elm else ""

    def show(self, type: Type) -> str:
        return self.marked(type).text

    def marked(self, type: Type) -> MarkedText:
        return self._write([(type, _Place.ANYWHERE)])

    def evidence(self, evidence: Evidence) -> str:
        rows = (evidence.left, evidence.right, evidence.goal)
        return "{} + {} ~ {}".format(*[self.show(unfold(row)) for row in rows])

    def scheme(self, scheme: Scheme, forall: bool = False) -> str:
        text = self.show(scheme.type)
        if scheme.evidence:
            text = f"{', '.join(self.evidence(each) for each in scheme.evidence)} => {text}"
        kinded = set() if self.is_elm else uninferred_variables(scheme)
        if kinded or (forall and scheme.variables and not self.is_elm):
            listed = [
                f"({self.show(each)} : {show_kind(each.kind)})"
                if each in kinded
                else self.show(each)
                for each in scheme.variables
            ]
            text = f"forall {' '.join(listed)}. {text}"
        return text

    def _limit(self) -> int:
        return _BRIEF_LENGTH if self.is_brief else _FULL_LENGTH

    def _own_text(self, type: Type) -> str | None:
        """An outside front end's text for `type`. None if it is already printing `type`."""
        if self.language is None:
            return None
        type = self._without_marks(type)
        if type in self.asking:
            return None
        self.asking.add(type)
        try:
            return self.language.show_type(type, self.show)
        finally:
            self.asking.remove(type)

    def _without_marks(self, type: Type) -> Type:
        type = find(type)
        if type not in self.unmarked:
            plain, inner = type, self._without_marks
            if isinstance(type, App):
                is_mark = type.head is MARK or type.head is LABEL_MARK
                plain = (
                    inner(type.argument) if is_mark else App(inner(type.head), inner(type.argument))
                )
            elif isinstance(type, Fun):
                plain = Fun(inner(type.parameter), inner(type.result))
            elif isinstance(type, Alias):
                plain = Alias(type.definition, [inner(each) for each in type.arguments])
            elif isinstance(type, Row):
                fields = {label: inner(field) for label, field in type.fields.items()}
                plain = Row(fields, type.tail and inner(type.tail))
            self.unmarked[type] = self.unmarked[plain] = plain
        return self.unmarked[type]

    def _write(self, pieces: list[_Piece]) -> MarkedText:
        """A loop, since a type can be far deeper than the interpreter's stack."""
        limit = self._limit()
        words: list[str] = []
        marks: list[tuple[int, int]] = []
        starts: list[int] = []
        length = 0
        stack = pieces[::-1]
        while stack and length < limit:
            piece = stack.pop()
            if isinstance(piece, str):
                words.append(printable(piece))
                length += len(words[-1])
            elif isinstance(piece, tuple):
                stack.extend(self._pieces(*piece)[::-1])
            elif piece is _Edge.MARK_START:
                starts.append(length)
            else:
                marks.append((starts.pop(), length))
        text = "".join(words)
        if any(not isinstance(piece, _Edge) for piece in stack):
            text = f"{text.rstrip()} ..."
        return MarkedText(text, (*marks, *[(start, len(text)) for start in starts]))

    def _pieces(self, type: Type, place: _Place) -> list[_Piece]:
        head, arguments = spine(type)
        if head is not MARK and (text := self._own_text(type)) is not None:
            return [_grouped(text[: self._limit()], isinstance(head, Fun), place)]
        if isinstance(head, Fun):
            return _function(head.parameter, head.result, place)
        if isinstance(head, Row):
            return self._row(head, *("{}" if self.is_elm else "()"))
        if isinstance(head, (Var, Unifier)):
            return _application(self.names.variable(head), arguments, place)
        if isinstance(head, Alias):
            name = self.names.constructor(head.definition)
            return _application(name, [*head.arguments, *arguments], place)
        assert isinstance(head, Con)
        return self._constructed(head, arguments, place)

    def _constructed(self, head: Con, arguments: list[Type], place: _Place) -> list[_Piece]:
        if head is MARK:
            return [_Edge.MARK_START, (arguments[0], place), _Edge.MARK_END]
        if head is ARROW and len(arguments) == 2:
            return _function(arguments[0], arguments[1], place)
        if head in (PRODUCT, SUM) and arguments:
            opening, closing = head.name[0], head.name[1]
            row = unfold(arguments[0])
            if isinstance(row, Row):
                return self._row(row, opening, closing)
            return [opening, (row, _Place.ANYWHERE), closing]
        if len(arguments) > 1 and head is tuple_constructor(len(arguments)):
            parts = _separated([[(part, _Place.ANYWHERE)] for part in arguments])
            return [f"({self.padding}", *parts, f"{self.padding})"]
        return _application(self.names.constructor(head), arguments, place)

    def _row(self, row: Row, opening: str, closing: str) -> list[_Piece]:
        row = flatten(row)
        labels = sorted(row.fields)
        if self.is_brief and len(labels) > _BRIEF_FIELDS:
            labels = [label for label in labels if _holds_mark(row.fields[label])][:_BRIEF_FIELDS]
        fields = [_field(label, row.fields[label]) for label in labels]
        if omitted := len(row.fields) - len(labels):
            fields.append([f"... {omitted:,} {'more' if labels else 'fields'}"])
        inside = _separated(fields)
        if row.tail is not None:
            inside = [(row.tail, _Place.ANYWHERE), *([" | ", *inside] if inside else [])]
        padding = self.padding if inside else ""
        return [opening + padding, *inside, padding + closing]


def _grouped(text: str, is_function: bool, place: _Place) -> str:
    """Parenthesises a front end's text where the default syntax around it needs that."""
    is_loose = " " in text and text[0] not in "([{<"
    needs_group = place >= (_Place.PARAMETER if is_function else _Place.ARGUMENT)
    return f"({text})" if is_loose and needs_group else text


def _function(parameter: Type, result: Type, place: _Place) -> list[_Piece]:
    pieces: list[_Piece] = [(parameter, _Place.PARAMETER), " -> ", (result, _Place.ANYWHERE)]
    return ["(", *pieces, ")"] if place >= _Place.PARAMETER else pieces


def _application(name: str, arguments: list[Type], place: _Place) -> list[_Piece]:
    pieces: list[_Piece] = [name]
    for argument in arguments:
        pieces += [" ", (argument, _Place.ARGUMENT)]
    return ["(", *pieces, ")"] if arguments and place >= _Place.ARGUMENT else pieces


def _field(label: str, type: Type) -> list[_Piece]:
    type = find(type)
    if isinstance(type, App) and type.head is LABEL_MARK:
        return [_Edge.MARK_START, label, _Edge.MARK_END, " : ", (type.argument, _Place.ANYWHERE)]
    return [label, " : ", (type, _Place.ANYWHERE)]


def _separated(groups: list[list[_Piece]]) -> list[_Piece]:
    pieces: list[_Piece] = []
    for group in groups:
        pieces += [", ", *group]
    return pieces[1:]


def _holds_mark(type: Type) -> bool:
    return any(node is MARK or node is LABEL_MARK for node in nodes([type]))
