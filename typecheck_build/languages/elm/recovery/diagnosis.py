"""From the place where a parser stopped to the mistake behind it, with a fix if one is certain."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Edit, Fix, Problem, RefusalError, Span, replacement
from typecheck_build.hints import Final
from typecheck_build.languages.elm.syntax.header import Header, HeaderParser
from typecheck_build.languages.elm.syntax.lexer import END, Lexer
from typecheck_build.languages.elm.syntax.parser import Parser
from typecheck_build.languages.elm.syntax.type_parser import TypeParser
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
    insert,
    is_misspelling,
    mends,
    misspelt_keyword,
    misspelt_partner,
    offer,
)

_PAIRS: Final = [*BRACKETS, ("if", "then"), ("if", "else"), ("case", "of"), ("let", "in")]
_GRAMMATICAL: Final = (
    "unexpected",
    "unfinished",
    "indentation",
    "reserved-symbol",
    "reserved-word",
)
# Where one of these is missing, that is the mistake, even inside a bracket that is never closed.
_PHRASES: Final = (
    "expression",
    "pattern",
    "type",
    "field-name",
    "definition",
    "exposed",
    "name",
    "declaration",
)
# By what is expected.
_HEADER_KEYWORDS: Final = {
    "module": ["module"],
    "exposing": ["exposing"],
    "import-end": ["as", "exposing"],
}
_FOLLOWERS: Final = ("in", "then", "else", "of", ",", ")", "]", "}")  # of an expression
_HEAD: Final = re.compile(r"[^\n\\]*->\s|[\w ]+[=:]\s")  # of an arm or a definition
_FARTHEST_SHIFT: Final = 3  # columns; a line that is a whole indent off may mean something else


def item_parses(source: str) -> bool:
    try:
        Parser(source, Unchecked()).item()
    except RefusalError:
        return False
    return True


def tokens_of(source: str) -> Tokens:
    lexer = Lexer(source)
    tokens: list[Token] = []
    while lexer.advance_leniently() != END:
        starts_line = not tokens or source.find("\n", lexer.previous_end, lexer.start) >= 0
        tokens.append(Token(lexer.start, lexer.end, lexer.spelling(), lexer.column, starts_line))
    return Tokens(source, tokens, _PAIRS)


def _declaration_parses(source: str) -> bool:
    """For a header, an import, a type, a port or an annotation."""
    parser = TypeParser(source, Unchecked())
    try:
        parser.begin()
        if parser.word == "import":
            HeaderParser(source, 0).import_([], False)
        elif parser.word in ("module", "effect") or source.split()[:2] == ["port", "module"]:
            HeaderParser(source, 0).header(Header())
        else:
            _parse_typed(parser)
    except RefusalError:
        return False
    return True


def _parse_typed(parser: TypeParser) -> None:
    if parser.take_word("type"):
        is_alias = parser.take_word("alias")
        parser.expect_upper("type-name")
        parser.parameters()
        if is_alias:
            parser.type()
        else:
            parser.variants()
    else:
        parser.take_word("port")
        parser.expect_lower("name")
        parser.expect_symbol(":")
        parser.annotation()
    parser.expect_end()


def diagnose_declaration(problem: Problem, source: str) -> Problem:
    """For a declaration that has no tree to recover."""
    if problem.code != "syntax-error":
        return problem
    return diagnose(problem, tokens_of(source), Span(0, len(source)), _declaration_parses)


def diagnose(problem: Problem, tokens: Tokens, region: Span, parses: Parses | None) -> Problem:
    """`region` is the damaged part of the declaration. Without `parses`, no fix is offered."""
    if problem.variant not in _GRAMMATICAL:
        return problem
    found, expected = problem.facts.get("found", ""), problem.facts.get("expected", "")
    unmatched = unpaired(tokens, region, _stop(problem, tokens))
    if unmatched is not None and (expected not in _PHRASES or is_stray_closer(unmatched, problem)):
        if parses is not None:
            offer(unmatched, _missing_keyword(unmatched, tokens), tokens, parses)
            return misspelt_partner(unmatched, tokens, region, parses) or unmatched
        return unmatched
    for keyword in _HEADER_KEYWORDS.get(expected, []):
        if is_misspelling(found, keyword):
            return misspelt_keyword(problem.span, found, keyword)
    if parses is not None:
        _offer_fix(problem, tokens, parses)
        if problem.fixes:
            return problem
    better = None if parses is None else _misaligned(problem, tokens, parses)
    return better or indented_declaration(problem, tokens) or _cut_short(problem, tokens) or problem


def _offer_fix(problem: Problem, tokens: Tokens, parses: Parses) -> None:
    found, expected = problem.facts.get("found", ""), problem.facts.get("expected", "")
    if (expected, found) == ("constructor", "{") and tokens.all[0].text == "type":
        offer(problem, insert(tokens.all[0].end, " alias"), tokens, parses)
    elif (expected, found) in CONFUSED_SYMBOLS:
        offer(problem, replacement(problem.span, expected), tokens, parses)
    elif (expected, found) == ("type", ":"):
        offer(problem, Fix("remove", ":", [Edit(problem.span, "")]), tokens, parses)
    elif found in ("=>", "->"):
        offer(problem, _lambda_for_arrow(problem, tokens), tokens, parses)
    else:
        offer(problem, extra_comma(problem, tokens), tokens, parses)


def _cut_short(problem: Problem, tokens: Tokens) -> Problem | None:
    """Moves the error to the end of the line above, if the line where parsing stopped is valid."""
    index = tokens.index(problem.span.end) - 1
    expected = problem.facts.get("expected", "")
    if expected not in ("expression", "type") or problem.variant == "unfinished":
        return None
    first = tokens.all[index]
    if not first.starts_line or (first.column == 0 and expected == "expression"):
        return None
    if first.text not in _FOLLOWERS and not _HEAD.match(tokens.source, first.start):
        return None
    return Problem("syntax-error", "cut-short", tokens.all[index - 1], {"expected": expected})


def _stop(problem: Problem, tokens: Tokens) -> Span:
    """The token that the parser refused, or the one before it if that is on a sound line."""
    index = tokens.index(problem.span.end) - 1
    if problem.variant == "indentation":
        index -= 1
    return tokens.all[index] if index >= 0 else problem.span


def _missing_keyword(problem: Problem, tokens: Tokens) -> Fix | None:
    """Inserts a missing `then` or `of` at the end of its opener's line, or `in` under `let`."""
    closer = problem.facts["closer"]
    if problem.variant != "unclosed" or closer not in ("then", "of", "in"):
        return None
    first = tokens.index(problem.span.start)
    column = tokens.all[first].column
    for index in range(first + 1, len(tokens.all)):
        token = tokens.all[index]
        if token.starts_line and closer != "in":
            # After a keyword that stands alone, a part of several lines follows.
            return insert(tokens.all[index - 1].end, f" {closer}") if index > first + 1 else None
        if token.starts_line and token.column <= column:
            edit = Edit(Span(token.start, token.start), "in\n" + " " * token.column)
            return Fix("insert", "in", [edit]) if token.column == column else None
    return None


def _lambda_for_arrow(problem: Problem, tokens: Tokens) -> Fix | None:
    """`x => ...` or `x -> ...` at the start of a parenthesis or a definition."""
    index = tokens.index(problem.span.start)
    if index < 2 or tokens.all[index - 2].text not in ("(", "=", "<|"):
        return None
    name = tokens.all[index - 1]
    if not (name.text.isidentifier() and name.text[0].islower()):
        return None
    return replacement(Span(name.start, problem.span.end), f"\\{name.text} ->")


def _misaligned(problem: Problem, tokens: Tokens, parses: Parses) -> Problem | None:
    """The error for an arm or a definition that is a few columns off from its siblings."""
    index = tokens.index(problem.span.end) - 1
    while index > 0 and not tokens.all[index].starts_line:
        index -= 1
    if index <= 0:
        return None
    line = tokens.all[index]
    for position in range(index - 1, 0, -1):
        keyword, first = tokens.all[position - 1].text, tokens.all[position]
        if keyword in ("of", "let") and 0 < abs(first.column - line.column) <= _FARTHEST_SHIFT:
            margin = Span(line.start - line.column, line.start)
            fix = Fix("align", "", [Edit(margin, " " * first.column)])
            if tokens.source[margin.start : margin.end].strip(" "):
                return None
            if not mends(fix, tokens.source, parses):
                return None
            facts = {"what": "arm" if keyword == "of" else "definition"}
            return Problem("syntax-error", "misaligned", line, facts, origin=first, fixes=[fix])
    return None
