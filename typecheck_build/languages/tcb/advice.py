"""What `languages.advice` needs to know of .tcb."""

from __future__ import annotations

import re
from collections.abc import Callable

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Edit, insertion
from typecheck_build.checker.symbols import Environment, Home
from typecheck_build.checker.terms import Definition
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.adviser import Proposer, advise
from typecheck_build.languages.advice.calls import (
    add_arguments,
    add_comma,
    add_parentheses,
    remove_argument,
    swap_arguments,
    swap_parameters,
    swap_parts,
)
from typecheck_build.languages.advice.fields import read_field, rename_field, respell_field
from typecheck_build.languages.advice.surface import Listing, Surface, add_exposing
from typecheck_build.languages.advice.trial import FaultyItem
from typecheck_build.languages.advice.vocabulary import Vocabulary
from typecheck_build.languages.protocol import Scope
from typecheck_build.languages.tcb.declaration import DEFINITION
from typecheck_build.languages.tcb.lexer import END, Lexer
from typecheck_build.languages.tcb.outline import Body, TcbOutline
from typecheck_build.languages.tcb.parser import Parser
from typecheck_build.languages.tcb.prelude import PRELUDE, PRELUDE_IMPORT
from typecheck_build.languages.tcb.type_syntax import parse_signature

_PROPOSERS: Final[list[Proposer]] = [
    respell_field,
    add_comma,
    add_parentheses,
    swap_arguments,
    swap_parts,
    swap_parameters,
    add_arguments,
    read_field,
    remove_argument,
    rename_field,
]
_CONSTRUCTOR: Final = re.compile(r"[=|]\s*([A-Z]\w*)")
_ALIAS: Final = re.compile(r"type\s+alias\s")


def advise_item(
    text: str, definition: Definition, environment: Environment, home: Home, dialect: Dialect
) -> None:
    advise(FaultyItem(text, definition, environment, dialect, _parse), home, _PROPOSERS)


def _parse(text: str, environment: Environment) -> Definition:
    (item,) = TcbOutline(text).body().items.values()
    parser = Parser(Lexer(text, item.definition.start, len(text)), environment)
    annotation = None
    if item.signature is not None:
        annotation = parser.annotation(parse_signature(item.signature.lexer()))
    definition = parser.definition(annotation)
    parser.lexer.expect(END)
    return definition


@final
class TcbVocabulary(Vocabulary):
    def __init__(
        self, scope: Scope, body: Body, names: Callable[[str], list[tuple[str, str]]]
    ) -> None:
        super().__init__(scope)
        self.body = body
        self.names = names

    def visible(self, namespace: str) -> list[tuple[str, str]]:
        return self.names(namespace)

    def is_inferred(self, name: str) -> bool:
        return name in self.body.values and self.body.values[name].kind == DEFINITION


@final
class TcbSurface(Surface):
    """A module exports all that it declares, and an import lists each constructor by itself."""

    def __init__(self, outline: TcbOutline) -> None:
        written = [(entry.module, entry.qualifier) for entry in outline.written_imports]
        super().__init__([*written, (PRELUDE_IMPORT, PRELUDE)])
        self.outline = outline
        self.types = {declaration.name for declaration in outline.body().types}
        self.values = set(outline.body().values)
        for declaration in outline.body().types:
            if not _ALIAS.match(outline.text, declaration.start):
                text = outline.text[declaration.start : declaration.end]
                self.values.update(_CONSTRUCTOR.findall(text))

    def listing(self, name: str, is_type: bool) -> Listing | None:
        return Listing(name, True) if name in (self.types if is_type else self.values) else None

    def extend_import(self, module: str, entries: list[str]) -> list[Edit]:
        names = ", ".join(entries)
        for entry in self.outline.written_imports:
            if entry.module == module and entry.exposed:
                return [insertion(max(span.end for span in entry.exposed.values()), f", {names}")]
            if entry.module == module:
                return [add_exposing(self.outline.text, entry.end, entries)]
        return []
