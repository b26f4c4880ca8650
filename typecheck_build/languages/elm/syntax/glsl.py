"""Recognising GLSL. No tree is built: Elm needs only the syntax and the global variables."""

from __future__ import annotations

from typecheck_build.checker.limits import NESTING
from typecheck_build.checker.problems import RefusalError, Span, too_complex
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.syntax.glsl_tokens import END, NAME, NUMBER, TYPE, tokenize
from typecheck_build.languages.elm.syntax.literals import syntax_error

_PRECISIONS: Final = ("lowp", "mediump", "highp")
_INTERPOLATIONS: Final = ("smooth", "flat", "noperspective")
_STORAGES: Final = ("const", "attribute", "uniform", "varying", "in", "out")
_PREFIXES: Final = ("++", "--", "+", "-", "!", "~")
_ARITHMETIC: Final = ("+", "-", "*", "/", "%", "<<", ">>", "&", "^", "|")
_BINARY: Final = (*_ARITHMETIC, "<", ">", "<=", ">=", "==", "!=", "&&", "||")
_ASSIGNMENTS: Final = ("=", *[operator + "=" for operator in _ARITHMETIC])


@final
class Variable:
    def __init__(self, qualifier: str, type: str, name: str) -> None:
        self.qualifier = qualifier
        self.type = type
        self.name = name


@final
class GlslParser:
    """A recursive-descent recogniser for GLSL. `offset` is the position of `source` in its item."""

    def __init__(self, source: str, offset: int) -> None:
        self.tokens = tokenize(source)
        self.offset = offset
        self.position = 0
        self.depth = 0

    def shader(self) -> list[Variable]:
        """The global variables that are declared singly. Elm ignores `uniform vec2 a, b;`."""
        variables: list[Variable] = []
        while self.position == 0 or not self.sees(END):
            variable = self.declaration(is_global=True)
            if variable is not None:
                variables.append(variable)
        return variables

    def declaration(self, is_global: bool) -> Variable | None:
        if self.take("precision"):
            self.expect(*_PRECISIONS)
            self.bare_type()
            self.expect(";")
            return None
        qualifier = self.qualifier()
        if qualifier == "invariant" and self.sees(NAME) and self.ahead(1) in (",", ";"):
            self.declarators()
        elif qualifier and self.sees(NAME) and self.ahead(1) == "{":
            self.members()
            if self.take(NAME):
                self.dimension()
        elif not (qualifier and self.sees(";")):
            type = self.type()
            if is_global and self.sees(NAME) and self.ahead(1) == "(":
                self.function()
                return None
            names = self.declarators()
            self.expect(";")
            return Variable(qualifier, type, names[0]) if len(names) == 1 else None
        self.expect(";")
        return None

    def qualifier(self) -> str:
        """Reads a qualifier, which may be empty, and returns its words joined by spaces."""
        start = self.position
        if self.take("layout"):
            self.expect("(")
            while self.continues_list():
                self.expect(NAME)
                if self.take("="):
                    self.expect(NUMBER)
        else:
            self.take("invariant")
            self.take(*_INTERPOLATIONS)
        if self.take("centroid"):
            self.expect("varying", "in", "out")
        else:
            self.take(*_STORAGES)
        return " ".join([token.text for token in self.tokens[start : self.position]])

    def type(self) -> str:
        self.take(*_PRECISIONS)
        return self.bare_type()

    def bare_type(self) -> str:
        name = self.tokens[self.position].text
        if self.take("struct"):
            self.members()
        else:
            self.expect(TYPE, NAME)
        self.dimension()
        return name

    def members(self) -> None:
        self.descend()
        self.take(NAME)
        self.expect("{")
        while self.ahead(-1) == "{" or not self.take("}"):
            self.qualifier()
            self.type()
            self.declarators(may_initialise=False)
            self.expect(";")
        self.depth -= 1

    def declarators(self, may_initialise: bool = True) -> list[str]:
        names: list[str] = []
        while self.take(",") if names else self.sees(NAME):
            names.append(self.tokens[self.position].text)
            self.expect(NAME)
            self.dimension()
            if may_initialise and self.take("="):
                self.assignment()
        return names

    def dimension(self) -> None:
        if self.take("[") and not self.take("]"):
            self.assignment()
            self.expect("]")

    def function(self) -> None:
        self.expect(NAME)
        self.expect("(")
        while self.continues_list():
            self.take("const")
            self.take("in", "out", "inout")
            self.type()
            if self.take(NAME):
                self.dimension()
        if not self.take(";"):
            self.block()

    def block(self) -> None:
        self.expect("{")
        while not self.take("}"):
            self.statement()

    def statement(self) -> None:
        self.descend()
        if self.sees("{"):
            self.block()
        elif self.take("if"):
            self.parenthesised()
            self.statement()
            if self.take("else"):
                self.statement()
        elif self.take("switch"):
            self.parenthesised()
            self.block()
        elif self.take("case"):
            self.expression()
            self.expect(":")
        elif self.take("default"):
            self.expect(":")
        elif self.sees("while", "do", "for"):
            self.loop()
        elif self.take("break", "continue", "discard"):
            self.expect(";")
        else:
            self.simple_statement(not self.take("return") and self.sees_declaration())
        self.depth -= 1

    def simple_statement(self, is_declaration: bool) -> None:
        if is_declaration:
            self.declaration(is_global=False)
        elif not self.take(";"):
            self.expression()
            self.expect(";")

    def loop(self) -> None:
        if self.take("do"):
            self.statement()
            self.expect("while")
            self.parenthesised()
            self.expect(";")
            return
        is_for = self.expect("while", "for") == "for"
        self.expect("(")
        if is_for:
            self.simple_statement(self.sees_loop_variable())
            if not self.sees(";"):
                self.condition()
            self.expect(";")
            if not self.sees(")"):
                self.expression()
        else:
            self.condition()
        self.expect(")")
        self.statement()

    def condition(self) -> None:
        if self.sees_loop_variable():
            self.qualifier()
            self.type()
            self.expect(NAME)
            self.expect("=")
        self.expression()

    def sees_loop_variable(self) -> bool:
        """In the head of a loop, Elm takes any name to start an expression."""
        return not self.sees(NAME) and self.sees_declaration()

    def sees_declaration(self) -> bool:
        """A type may also start a call, and a name any expression. What follows decides."""
        distance = int(self.sees(*_PRECISIONS))
        first = self.ahead(distance)
        if first != NAME and first != TYPE:
            return first not in (NUMBER, "true", "false", "(", ";") and first not in _PREFIXES
        depth = 0
        while True:
            distance += 1
            kind = self.ahead(distance)
            if kind == END or (depth == 0 and kind != "["):
                return kind == NAME or (first == TYPE and kind != "(")
            depth += int(kind == "[") - int(kind == "]")

    def parenthesised(self) -> None:
        self.expect("(")
        self.expression()
        self.expect(")")

    def expression(self) -> None:
        self.assignment()
        while self.take(","):
            self.assignment()

    def assignment(self) -> None:
        """Precedence cannot make a chain of operators right or wrong, so it is one flat loop."""
        self.descend()
        self.operand()
        while self.take("?", *_BINARY, *_ASSIGNMENTS):
            if self.ahead(-1) == "?":
                self.expression()
                self.expect(":")
            self.operand()
        self.depth -= 1

    def operand(self) -> None:
        while self.sees(*_PREFIXES):
            self.position += 1
        if self.sees("("):
            self.parenthesised()
        elif self.sees(TYPE, *_PRECISIONS):
            self.type()
            self.arguments()
        elif not self.take(NUMBER, "true", "false"):
            self.name_or_call()
        while self.take("[", ".", "++", "--"):
            if self.ahead(-1) == "[":
                self.expression()
                self.expect("]")
            elif self.ahead(-1) == ".":
                if self.tokens[self.position].start > self.tokens[self.position - 1].start + 1:
                    raise self.unexpected()
                self.name_or_call()

    def name_or_call(self) -> None:
        self.expect(NAME)
        if self.sees("("):
            self.arguments()

    def arguments(self) -> None:
        self.expect("(")
        if self.tokens[self.position].text == "void" and self.ahead(1) == ")":
            self.position += 2
            return
        while self.continues_list():
            self.assignment()

    # What follows is how tokens are read.

    def ahead(self, distance: int) -> str:
        return self.tokens[min(self.position + distance, len(self.tokens) - 1)].kind

    def sees(self, *kinds: str) -> bool:
        return self.ahead(0) in kinds

    def take(self, *kinds: str) -> bool:
        is_there = self.ahead(0) in kinds
        self.position += int(is_there)
        return is_there

    def expect(self, *kinds: str) -> str:
        if not self.take(*kinds):
            raise self.unexpected()
        return self.ahead(-1)

    def continues_list(self) -> bool:
        """Takes the comma before an element of a list in parentheses, or else the `)`."""
        if self.take(")"):
            return False
        if self.ahead(-1) != "(":
            self.expect(",")
        return True

    def span(self) -> Span:
        token = self.tokens[self.position]
        return Span(self.offset + token.start, self.offset + token.start + len(token.text))

    def descend(self) -> None:
        self.depth += 1
        if self.depth > NESTING:
            raise RefusalError(too_complex("nesting", self.span(), NESTING))

    def unexpected(self) -> RefusalError:
        span = self.span()
        found = self.tokens[self.position].text[:40]
        return syntax_error("shader", span.start, span.end, found=found)
