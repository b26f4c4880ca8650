"""Definitions and expressions, parsed straight into the checker's terms."""

from __future__ import annotations

from typecheck_build.checker.limits import CHAIN
from typecheck_build.checker.problems import RefusalError, Span, too_complex
from typecheck_build.checker.symbols import VALUE, Environment
from typecheck_build.checker.terms import (
    Access,
    Accessor,
    Annotation,
    Arm,
    Call,
    Case,
    Definition,
    Field,
    If,
    Lambda,
    Let,
    ListOf,
    Literal,
    Name,
    Record,
    Term,
    Tuple,
    Update,
)
from typecheck_build.hints import Final
from typecheck_build.languages.elm.builtins import (
    CHAR_SCHEME,
    FLOAT_SCHEME,
    NEGATE_SCHEME,
    NUMBER_SCHEME,
    STRING_SCHEME,
)
from typecheck_build.languages.elm.syntax.header import RESERVED_SYMBOLS
from typecheck_build.languages.elm.syntax.lexer import (
    ACCESSOR,
    BACKSLASH,
    CHARACTER,
    CLOSE_BRACE,
    CLOSE_BRACKET,
    CLOSE_PAREN,
    COMMA,
    END,
    KEYWORD,
    LOWER,
    NUMBER,
    OPEN_BRACE,
    OPEN_BRACKET,
    OPEN_PAREN,
    QUALIFIED,
    STRING,
    SYMBOL,
    UPPER,
)
from typecheck_build.languages.elm.syntax.literals import is_whole, syntax_error
from typecheck_build.languages.elm.syntax.operators import Operator, arrange
from typecheck_build.languages.elm.syntax.pattern_parser import PatternParser, starts_pattern

# `=>` could be an operator, but is nearly always another language's arrow.
_NO_OPERATORS: Final = RESERVED_SYMBOLS | {"=>"}


class Parser(PatternParser):
    """Parses one item. It stops at the first syntax error, and `recovery` then parses it again.

    The offside rule: a token that starts a line of a block is at `indent`, and all others lie to
    the right of it.
    """

    def __init__(self, source: str, environment: Environment) -> None:
        super().__init__(source, environment)
        self.height = 0  # the tree depth that chains add, which `depth` does not count

    def item(self) -> Definition:
        self.begin()
        definition = self.definition()
        self.expect_end()
        return definition

    def definition(self) -> Definition:
        if self.peek() != LOWER:
            pattern = self.simple_pattern()
            self.expect_symbol("=")
            return Definition(pattern, [], self.expression())
        binder = self.binder("definition")
        annotation: Annotation | None = None
        if self.take_symbol(":"):
            annotation = self.signature()
            if self.kind != LOWER or self.column != self.indent or self.word != binder.name:
                raise syntax_error("lone-annotation", binder.start, self.end, name=binder.name)
            self.admit()
            binder = self.binder("definition")
        parameters = self.simple_patterns()
        if not self.take_symbol("="):
            self.refuse(self.unexpected("parameter"))
        body = self.expression()
        if annotation is not None:
            self.forget(annotation)
        return Definition(binder, parameters, body, annotation)

    def signature(self) -> Annotation:
        annotation = self.annotation()
        if self.column > self.indent and self.kind != END:
            raise self.unexpected("annotation-end")
        return annotation

    def expression(self) -> Term:
        self.descend()
        outer_height, self.height = self.height, 0
        term = self.open_ended() or self.chain()
        self.height = max(self.height, outer_height)
        self.depth -= 1
        return term

    def grow(self, links: int, start: int) -> None:
        self.height += links
        if self.height > CHAIN:
            raise RefusalError(too_complex("chain", Span(start, self.previous_end), CHAIN))

    def open_ended(self) -> Term | None:
        """Parses a lambda, `let`, `if` or `case`, if one is next. Each extends as far as it can."""
        kind = self.peek()
        if kind == BACKSLASH:
            return self.lambda_()
        if kind == KEYWORD:
            if self.word == "let":
                return self.let()
            if self.word == "if":
                return self.if_()
            if self.word == "case":
                return self.case()
        return None

    def chain(self) -> Term:
        first = self.application()
        if self.peek() != SYMBOL:
            return first
        operands = [first]
        operators: list[Name] = []
        while self.peek() == SYMBOL:
            if self.word in _NO_OPERATORS and not self.is_defined_arrow():
                self.refuse(self.reserved_symbol())
                break
            operators.append(Name(self.start, self.end, self.word))
            self.advance()
            last = self.open_ended()
            operands.append(last or self.application())
            if last is not None:
                break
        self.grow(len(operators), first.start)
        return arrange(operands, operators, self.environment)

    def is_defined_arrow(self) -> bool:
        return self.word == "=>" and isinstance(self.environment.lookup(VALUE, "=>"), Operator)

    def reserved_symbol(self) -> RefusalError:
        if self.word == "." and self.is_glued():
            return syntax_error("field-dot", self.start, self.end)
        return syntax_error("reserved-symbol", self.start, self.end, found=self.word)

    def application(self) -> Term:
        function = self.negation() if self.peek() == SYMBOL else self.term()
        argument = self.argument()
        if argument is None:
            return function
        arguments: list[Term] = []
        while argument is not None:
            arguments.append(argument)
            self.limit_chain(len(arguments))
            argument = self.argument()
        return Call(function.start, self.previous_end, function, arguments)

    def argument(self) -> Term | None:
        kind = self.peek()
        if kind <= ACCESSOR:
            return self.term()
        # `f -x` passes a negative argument, where `f - x` and `f-x` subtract.
        if kind == SYMBOL and self.word == "-" and not self.is_glued() and not self.is_spaced():
            return self.negation()
        return None

    def is_spaced(self) -> bool:
        """Whether a space or a comment follows the current token."""
        return self.text[self.end] in " \n\r" or self.text[self.end : self.end + 2] == "{-"

    def negation(self) -> Term:
        start = self.start
        if self.word != "-" or self.is_spaced():
            raise self.unexpected("expression")
        self.advance()
        operand = self.term()
        return Call(
            start, operand.end, Literal(start, start + 1, "-", NEGATE_SCHEME), [operand], True
        )

    def term(self) -> Term:
        kind, start, end = self.peek(), self.start, self.end
        term: Term
        if kind in (LOWER, UPPER, QUALIFIED):
            term = Name(start, end, self.word)
            self.advance()
        elif kind == OPEN_PAREN:
            term = self.parenthesised()
        elif kind == OPEN_BRACE:
            term = self.record()
        elif kind == OPEN_BRACKET:
            return self.list_()
        elif kind <= ACCESSOR:
            term = Accessor(start, end, self.word) if kind == ACCESSOR else self.literal()
            self.advance()
            return term
        else:
            raise self.unexpected("expression")
        while self.kind == ACCESSOR and self.is_glued():
            term = Access(start, self.end, term, self.word)
            self.advance()
            self.grow(1, start)
        return term

    def literal(self) -> Term:
        text = self.spelling()
        if self.kind == STRING:
            scheme = STRING_SCHEME
        elif self.kind == NUMBER:
            scheme = NUMBER_SCHEME if is_whole(text) else FLOAT_SCHEME
        elif self.kind == CHARACTER:
            scheme = CHAR_SCHEME
        else:
            from typecheck_build.languages.elm.syntax.shader import shader_scheme

            scheme = shader_scheme(text, self.start)
        return Literal(self.start, self.end, text, scheme)

    def expressions(self, closer: int, expected: str) -> list[Term]:
        terms = [self.expression()]
        while self.take(COMMA):
            terms.append(self.expression())
        self.expect(closer, expected)
        return terms

    def list_(self) -> Term:
        start = self.start
        self.advance()
        is_empty = self.take(CLOSE_BRACKET)
        elements = [] if is_empty else self.expressions(CLOSE_BRACKET, "comma-or-bracket")
        return ListOf(start, self.previous_end, elements)

    def parenthesised(self) -> Term:
        start = self.start
        self.advance()
        if self.is_glued():
            if self.take(CLOSE_PAREN):
                return Tuple(start, self.previous_end, [])
            if self.kind == SYMBOL and (self.word != "-" or self.text[self.end] == ")"):
                return self.operator_function(start)
        parts = self.expressions(CLOSE_PAREN, "comma-or-paren")
        if len(parts) > 1:
            self.limit_tuple(len(parts), start)
            return Tuple(start, self.previous_end, parts)
        parts[0].start, parts[0].end = start, self.previous_end
        return parts[0]

    def operator_function(self, start: int) -> Term:
        symbol = self.word
        if symbol in RESERVED_SYMBOLS:
            raise syntax_error("reserved-symbol", self.start, self.end, found=symbol)
        self.advance()
        if not self.is_glued() or not self.take(CLOSE_PAREN):
            raise syntax_error("operator-section", start, self.previous_end, found=symbol)
        return Name(start, self.previous_end, symbol)

    def record(self) -> Term:
        start = self.start
        self.advance()
        fields: list[Field] = []
        base: Name | None = None
        if not self.take(CLOSE_BRACE):
            while not fields or self.take(COMMA):
                label_start, label_end = self.start, self.end
                label = self.expect_lower("field-name")
                if not fields and base is None and self.take_symbol("|"):
                    base = Name(label_start, label_end, label)
                    continue
                self.expect_symbol("=")
                fields.append(Field(label_start, label_end, label, self.expression()))
            self.expect(CLOSE_BRACE, "comma-or-brace")
        if base is None:
            return Record(start, self.previous_end, fields)
        return Update(start, self.previous_end, base, fields)

    def lambda_(self) -> Term:
        start = self.start
        self.advance()
        parameters = [self.simple_pattern(), *self.simple_patterns()]
        self.expect_symbol("->")
        body = self.expression()
        return Lambda(start, body.end, parameters, body)

    def if_(self) -> Term:
        starts: list[int] = []
        parts: list[Term] = []
        while self.peek() == KEYWORD and self.word == "if":
            starts.append(self.start)
            self.advance()
            parts.append(self.expression())
            self.expect_word("then")
            parts.append(self.expression())
            self.expect_word("else")
        term = self.expression()
        self.grow(len(starts), starts[0])
        while starts:
            then = parts.pop()
            term = If(starts.pop(), term.end, parts.pop(), then, term)
        return term

    def case(self) -> Term:
        start, outer = self.start, self.indent
        self.advance()
        subject = self.expression()
        self.expect_word("of")
        self.open_block("pattern")
        arms: list[Arm] = []
        while self.next_line():
            arms.append(self.arm())
        self.indent = outer
        return Case(start, self.previous_end, subject, arms)

    def arm(self) -> Arm:
        pattern = self.pattern()
        self.expect_symbol("->")
        return Arm(pattern, self.expression())

    def let(self) -> Term:
        start, outer = self.start, self.indent
        self.indent = self.column  # the definitions lie right of the keyword
        self.advance()
        self.open_block("definition")
        definitions: list[Definition] = []
        while self.next_line():
            definitions.append(self.definition())
        self.indent = outer
        self.expect_word("in")
        body = self.expression()
        return Let(start, body.end, definitions, body)

    def open_block(self, expected: str) -> None:
        """The current token sets the column of a block's lines."""
        if starts_pattern(self.peek()):
            self.indent = self.column
        else:
            self.refuse(self.unexpected(expected))
            self.indent = self.size  # so that the block has no lines

    def next_line(self) -> bool:
        if self.column != self.indent or not starts_pattern(self.kind):
            return False
        self.admit()
        return True
