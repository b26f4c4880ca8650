"""Cutting a file into declarations, by layout and comments alone. Nothing here can fail."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Final, final

from typecheck_build.checker.problems import Problem, RefusalError, Span, duplicate
from typecheck_build.languages.protocol import Import, Item, Outline
from typecheck_build.languages.tcb.lexer import END, LOWER, UPPER, Lexer, comment_end
from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT

SIGNATURE: Final = "signature"
DEFINITION: Final = "definition"

# What hides code or starts a declaration. No declaration starts with a closing mark or keyword.
_LANDMARK: Final = re.compile(
    r'--[^\n]*|\{-|"(?:[^"\\\n]+|\\.)*+"?'
    r"|\n(?![ \t\r\n)\]}>|,;=]|->|--|\{-|(?:in|then|else|of|end)\b|\Z)"
)


@final
class Declaration(Span):
    """`kind` is `SIGNATURE`, `DEFINITION`, or else the kind of its first token."""

    def __init__(self, text: str, start: int, end: int) -> None:
        super().__init__(start, end)
        self.text = text
        lexer = self.lexer()
        self.kind = lexer.kind
        if (lexer.accept("type") and lexer.word == "alias") or self.kind == "foreign":
            lexer.advance()
        is_named = lexer.kind == (UPPER if self.kind == "type" else LOWER) and "." not in lexer.word
        self.name = lexer.word if is_named else ""
        self.name_span = lexer.span()
        if self.kind == LOWER and is_named:
            self.kind = SIGNATURE if lexer.is_followed_by(":") else DEFINITION

    def lexer(self) -> Lexer:
        return Lexer(self.text, self.start, self.end)


@final
class TcbImport(Import):
    """Its span is the module's name."""

    def __init__(self, lexer: Lexer) -> None:
        super().__init__(lexer.start, lexer.end, lexer.word if lexer.kind == UPPER else "")
        self.qualifier = self.module
        self.exposed: dict[str, Span] = {}
        self.fault: Problem | None = None
        try:
            self.parse(lexer)
        except RefusalError as refusal:
            self.fault = refusal.problem

    def parse(self, lexer: Lexer) -> None:
        lexer.expect(UPPER, "module")
        if lexer.word == "as" and lexer.accept(LOWER):
            self.qualifier = lexer.bare_name(UPPER)
        if lexer.word == "exposing" and lexer.accept(LOWER):
            lexer.expect("(")
            while not self.exposed or lexer.accept(","):
                span = lexer.span()
                if lexer.kind not in (LOWER, UPPER):
                    raise lexer.unexpected("name")
                self.exposed[lexer.bare_name(lexer.kind)] = span
            lexer.expect(")", ", )")
        lexer.expect(END)


@final
class TcbItem(Item):
    def __init__(self, signature: Declaration | None, definition: Declaration) -> None:
        start = (signature or definition).start
        super().__init__(start, definition.end, definition.name, signature is not None)
        self.signature = signature
        self.definition = definition


@final
class TcbOutline(Outline):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.position = 0
        self.is_cut_short = False  # by a comment that never ends
        self.written_imports: list[TcbImport] = []
        self.first = self.next_declaration()
        self.opening = self.first
        while self.first is not None and self.first.kind == "import":
            self.add_import(self.first)
            self.first = self.next_declaration()
        self.header = [entry for entry in self.written_imports if entry.module]
        self._body: Body | None = None

    def imports(self) -> list[Import]:
        return [Import(0, 0, PRELUDE_IMPORT, is_implicit=True), *self.header]

    def items(self) -> list[Item]:
        return list(self.body().items.values())

    def body(self) -> Body:
        if self._body is None:
            declarations: list[Declaration] = []
            declaration = self.first
            while declaration is not None:
                declarations.append(declaration)
                declaration = self.next_declaration()
            self._body = Body(self, declarations)
        return self._body

    def add_import(self, declaration: Declaration) -> TcbImport:
        lexer = declaration.lexer()
        lexer.advance()
        self.written_imports.append(TcbImport(lexer))
        return self.written_imports[-1]

    def next_declaration(self) -> Declaration | None:
        """It runs from its first token to its last, so the comments around it are not part."""
        text = self.text
        start = end = -1
        while self.position < len(text):
            position = self.position
            landmark = _LANDMARK.search(text, position)
            stop = len(text) if landmark is None else landmark.start()
            mark = text[stop : stop + 1]
            self.position = len(text) if landmark is None else landmark.end()
            code = text[position : self.position if mark == '"' else stop]
            if mark == "{":
                self.position = comment_end(text, stop, len(text))
            if code.strip(" \t\r\n"):
                if start < 0:
                    start = position + len(code) - len(code.lstrip(" \t\r\n"))
                end = position + len(code.rstrip(" \t\r\n"))
            if self.position < 0:
                return self.open_comment(start, end, stop)
            if mark == "\n" and start >= 0:
                break
        return None if start < 0 else Declaration(text, start, end)

    def open_comment(self, start: int, end: int, comment: int) -> Declaration:
        """A comment that never ends is the fault of the declaration that it is indented under."""
        if start >= 0 and self.text[comment - 1] == "\n":
            self.position = comment
            return Declaration(self.text, start, end)
        self.position = len(self.text)
        self.is_cut_short = True
        return Declaration(self.text, comment if start < 0 else start, comment + 2)


@final
class Body:
    """The declarations after the imports, by name. Of two with one name, the first counts."""

    def __init__(self, outline: TcbOutline, declarations: list[Declaration]) -> None:
        self.problems: list[Problem] = []
        self.types: list[Declaration] = []
        self.items: dict[str, TcbItem] = {}
        self.values: dict[str, Declaration] = {}  # the signature, or without one the definition
        self.bodiless: list[Declaration] = []  # signatures outside every item
        opening = outline.opening
        if opening is not None and opening.start and outline.text[opening.start - 1] != "\n":
            self.problems.append(Problem("syntax-error", "indented", opening.lexer().span()))
        _mend_signatures(declarations)
        lonely: list[Declaration] = []
        for index, declaration in enumerate(declarations):
            if declaration.kind == DEFINITION:
                is_below = index > 0 and _annotates(declarations[index - 1], declaration)
                item = TcbItem(lonely.pop() if is_below else None, declaration)
                if self.declare(item.signature or declaration):
                    self.items[item.name] = item
            elif declaration.kind == SIGNATURE:
                lonely.append(declaration)
            elif declaration.kind == "foreign":
                self.declare(declaration)
                self.bodiless.append(declaration)
            elif declaration.kind == "type":
                self.types.append(declaration)
            elif declaration.kind == "import":
                outline.add_import(declaration)
                self.problems.append(Problem("syntax-error", "late-import", declaration))
            else:
                self.problems.append(declaration.lexer().unexpected("declaration").problem)
        for signature in lonely:
            facts = {"name": signature.name}
            self.problems.append(Problem("missing-definition", "item", signature.name_span, facts))
            self.values.setdefault(signature.name, signature)
            self.bodiless.append(signature)

    def declare(self, declaration: Declaration) -> bool:
        name = declaration.name
        first = self.values.setdefault(name, declaration) if name else declaration
        if first is not declaration:
            self.problems.append(duplicate("item", name, declaration.name_span, first.name_span))
        return first is declaration


def _annotates(signature: Declaration, definition: Declaration) -> bool:
    return signature.kind == SIGNATURE and signature.name == definition.name


def _mend_signatures(declarations: list[Declaration]) -> None:
    """With no `=`, what stands above a definition of its name is a signature that lost its `:`."""
    for upper, lower in pairwise(declarations):
        if upper.name == lower.name != "" and upper.kind == lower.kind == DEFINITION:
            lexer = upper.lexer()
            while lexer.kind not in ("=", END):
                lexer.advance()
            if lexer.kind == END:
                upper.kind = SIGNATURE
