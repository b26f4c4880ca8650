"""Cutting a file into declarations, by layout and comments alone. Nothing here can fail."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Problem, RefusalError, Span, duplicate
from typecheck_build.hints import Final, final
from typecheck_build.languages.comments import comment_end
from typecheck_build.languages.protocol import Import, Item, Outline
from typecheck_build.languages.tcb.declaration import DEFINITION, SIGNATURE, Declaration, annotates
from typecheck_build.languages.tcb.lexer import END, LOWER, UPPER, Lexer
from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT

# What hides code or starts a declaration. No declaration starts with a closing mark or keyword.
_LANDMARK: Final = re.compile(
    r'--[^\n]*|\{-|"(?:[^"\\\n]+|\\.)*+"?'
    r"|\n(?![ \t\r\n)\]}>|,;=]|->|--|\{-|(?:in|then|else|of|end)\b|\Z)"
)
# Hardly any sound code indents a line by one space, or a name after a blank line.
_ODD_LINE: Final = re.compile(r"\n(?:\r?\n +| )\w")


@final
class TcbImport(Import):
    """A parsed import, with the span of the module's name. `fault` is its syntax error, if any."""

    def __init__(self, declaration: Declaration) -> None:
        lexer = declaration.lexer()
        lexer.advance()
        super().__init__(lexer.start, lexer.end, lexer.word if lexer.kind == UPPER else "")
        self.qualifier = self.module
        self.exposed: dict[str, Span] = {}
        self.fault: Problem | None = None
        try:
            self.parse(lexer)
        except RefusalError as refusal:
            from typecheck_build.languages.tcb.recovery.diagnosis import diagnose_declaration

            self.fault = diagnose_declaration(refusal.problem, lexer.text, declaration)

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
    """The outline of a .tcb file: its imports at once, and its declarations on demand."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.position = 0
        self.is_cut_short = False  # an error hides an unknown set of declarations
        self.last_end = 0  # of the declarations so far
        self.written_imports: list[TcbImport] = []
        self.first = self.next_declaration()
        self.opening = self.first
        while self.first is not None and self.first.kind == "import":
            self.written_imports.append(TcbImport(self.first))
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

    def next_declaration(self) -> Declaration | None:
        """The next declaration, from its first token to its last, without surrounding comments."""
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
        self.last_end = max(self.last_end, end)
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
        self.lost: set[str] = set()  # the names that damaged declarations may be meant to give
        self.has_lost_import = False
        opening = outline.opening
        if opening is not None and opening.start and outline.text[opening.start - 1] != "\n":
            span = opening.lexer().span()
            self.problems.append(Problem("syntax-error", "indented-declaration", span))
            if opening.end >= outline.last_end:
                # The whole file is indented, so no declaration in it can be told from the next.
                outline.is_cut_short = True
                outline.written_imports = []
                declarations = []
        if not _are_regular(declarations):
            declarations = self.salvage(outline, declarations)
        self.text = outline.text
        self.declarations = declarations
        self._swallowed: set[str] | None = None
        lonely: list[Declaration] = []
        for index, declaration in enumerate(declarations):
            if declaration.kind == DEFINITION:
                is_below = index > 0 and annotates(declarations[index - 1], declaration)
                item = TcbItem(lonely.pop() if is_below else None, declaration)
                if self.declare(item.signature or declaration):
                    self.items[item.name] = item
            elif declaration.kind == SIGNATURE:
                lonely.append(declaration)
            elif declaration.kind == "foreign":
                self.declare(declaration)
                self.bodiless.append(declaration)
            else:
                self.types.append(declaration)
        for signature in lonely:
            facts = {"name": signature.name}
            self.problems.append(Problem("missing-definition", "item", signature.name_span, facts))
            self.values.setdefault(signature.name, signature)
            self.bodiless.append(signature)

    def salvage(self, outline: TcbOutline, declarations: list[Declaration]) -> list[Declaration]:
        from typecheck_build.languages.tcb.recovery.declarations import Salvage

        salvage = Salvage(outline.text, declarations)
        # A first declaration that is indented has its error already.
        refused = [problem.span.start for problem in self.problems]
        self.problems += [each for each in salvage.problems if each.span.start not in refused]
        self.lost = salvage.lost
        self.has_lost_import = salvage.has_lost_import
        outline.is_cut_short = outline.is_cut_short or salvage.has_conflict
        return salvage.kept

    def has_lost(self, name: str) -> bool:
        """Whether a damaged declaration, or one that is indented by mistake, may give the name."""
        return name in self.lost or name in self.swallowed_names()

    def may_lose_exports(self) -> bool:
        """Whether an error may hide a declaration. A regex rules that out for most modules."""
        return bool(self.lost or (_ODD_LINE.search(self.text) and self.swallowed_names()))

    def swallowed_names(self) -> set[str]:
        """The names of declarations that are indented by mistake. This tokenises the whole file."""
        if self._swallowed is None:
            from typecheck_build.languages.tcb.recovery.declarations import names_swallowed_by

            self._swallowed = set()
            for declaration in self.declarations:
                self._swallowed.update(names_swallowed_by(self.text, declaration))
        return self._swallowed

    def declare(self, declaration: Declaration) -> bool:
        name = declaration.name
        first = self.values.setdefault(name, declaration) if name else declaration
        if first is not declaration:
            self.problems.append(duplicate("item", name, declaration.name_span, first.name_span))
        return first is declaration


def _are_regular(declarations: list[Declaration]) -> bool:
    """Whether each is a type, a foreign value, or half of a definition with its signature."""
    index = 0
    while index < len(declarations):
        first = declarations[index]
        if index + 1 < len(declarations) and annotates(first, declarations[index + 1]):
            index += 1
        elif first.kind not in ("type", "foreign") or first.name in ("", "Alias"):
            return False
        index += 1
    return True
