"""From the place where a parser stopped to the mistake behind it, with a fix if one is certain."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, RefusalError, Span, replacement
from typecheck_build.hints import Final
from typecheck_build.languages.recovery.declarations import indented_declaration
from typecheck_build.languages.recovery.pairs import (
    BRACKETS,
    Token,
    Tokens,
    is_stray_closer,
    unpaired,
)
from typecheck_build.languages.recovery.repairs import (
    CONFUSED_SYMBOLS,
    Parses,
    Unchecked,
    extra_comma,
    misspelt_partner,
    offer,
)
from typecheck_build.languages.tcb.lexer import END, Lexer
from typecheck_build.languages.tcb.parser import Parser

KEYWORD_PAIRS: Final = [
    ("if", "then"),
    ("if", "else"),
    ("case", "of"),
    ("case", "end"),
    ("let", "in"),
]
_PAIRS: Final = [*BRACKETS, ("<", ">"), *KEYWORD_PAIRS]
_GRAMMATICAL: Final = ("unexpected", "unfinished")
# Where one of these is missing, that is the mistake, even inside a bracket that is never closed.
_PHRASES: Final = ("expression", "pattern", "a type", "label", "lower name", "name", "row")


def tokens_of(text: str, span: Span) -> Tokens:
    lexer = Lexer(text, span.start, span.end, has_layout=False)
    tokens: list[Token] = []
    line_start = text.rfind("\n", 0, span.start) + 1
    while lexer.kind != END:
        newline = text.rfind("\n", lexer.last_end, lexer.start)
        line_start = max(line_start, newline + 1)
        # A keyword that is a label pairs with nothing.
        is_label = lexer.is_followed_by("=") or lexer.is_followed_by(":")
        is_field = bool(tokens) and tokens[-1].text == "."
        word = (
            "label"
            if lexer.word == lexer.kind and lexer.word.isalpha() and (is_label or is_field)
            else lexer.word
        )
        starts_line = newline >= 0 or not tokens
        tokens.append(Token(lexer.start, lexer.end, word, lexer.start - line_start, starts_line))
        if lexer.kind == "open-comment":
            break
        lexer.advance()
    return Tokens(text[: span.end], tokens, _PAIRS)


def definition_parses(source: str, start: int) -> bool:
    try:
        Parser(Lexer(source, start, len(source)), Unchecked()).item(0)
    except RefusalError:
        return False
    return True


def diagnose_declaration(problem: Problem, text: str, declaration: Span) -> Problem:
    """For a declaration that has no tree to recover."""
    if problem.code != "syntax-error":
        return problem
    return diagnose(problem, tokens_of(text, declaration), declaration, None)


def diagnose(problem: Problem, tokens: Tokens, region: Span, parses: Parses | None) -> Problem:
    """`region` is the damaged part of the declaration. Without `parses`, no fix is offered."""
    if problem.variant not in _GRAMMATICAL:
        return problem
    found, expected = problem.facts["found"], problem.facts["expected"]
    unmatched = unpaired(tokens, region, problem.span)
    if unmatched is not None and (expected not in _PHRASES or is_stray_closer(unmatched, problem)):
        return (parses and misspelt_partner(unmatched, tokens, region, parses)) or unmatched
    if parses is not None and (expected, found) in CONFUSED_SYMBOLS:
        offer(problem, replacement(problem.span, expected), tokens, parses)
    elif parses is not None:
        offer(problem, extra_comma(problem, tokens), tokens, parses)
    return indented_declaration(problem, tokens) or problem
