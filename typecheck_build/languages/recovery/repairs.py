"""Edits that may mend a syntax error. One is offered only if the text then parses."""

from __future__ import annotations

from collections.abc import Callable

from typecheck_build.checker.problems import Edit, Fix, Problem, Span, insertion, replacement
from typecheck_build.checker.symbols import BROKEN, Environment, Symbol
from typecheck_build.hints import Final, final
from typecheck_build.languages.recovery.pairs import Token, Tokens

Parses = Callable[[str], bool]

# Pairs of an expected symbol and one that is often written in its place.
CONFUSED_SYMBOLS: Final = [("=", ":"), (":", "="), ("->", "="), ("->", "=>")]
_MOST_TRIED: Final = 4  # each costs a parse of the whole declaration
_ELSE_IF: Final = ("elif", "elsif", "elseif")


@final
class Unchecked(Environment):
    """An environment for parsing alone: every lookup gives `BROKEN`, so no name is an error."""

    def lookup(self, namespace: str, name: str) -> Symbol:
        return BROKEN


def is_misspelling(word: str, keyword: str) -> bool:
    """Whether it differs only in case, in the order of its letters, or in one letter."""
    if word == keyword or abs(len(word) - len(keyword)) > 1:
        return False
    word = word.lower()
    if sorted(word) == sorted(keyword):
        return True
    if len(keyword) <= 2:
        return set(word) == set(keyword)  # one other letter would make it any short name
    same = 0
    while same < min(len(word), len(keyword)) and word[same] == keyword[same]:
        same += 1
    rest, wanted = word[same:], keyword[same:]
    return rest[1:] in (wanted, wanted[1:]) or rest == wanted[1:]


def misspelt_keyword(span: Span, found: str, keyword: str) -> Problem:
    facts = {"found": found, "keyword": keyword}
    fixes = [replacement(span, keyword)]
    return Problem("syntax-error", "misspelt-keyword", span, facts, fixes=fixes)


def insert(position: int, text: str) -> Fix:
    return Fix("insert", text.strip(), [insertion(position, text)])


def remove(token: Token) -> Fix:
    return Fix("remove", token.text, [Edit(token, "")])


def mends(fix: Fix, source: str, parses: Parses) -> bool:
    for edit in reversed(fix.edits):
        source = source[: edit.span.start] + edit.text + source[edit.span.end :]
    return parses(source)


def offer(problem: Problem, fix: Fix | None, tokens: Tokens, parses: Parses) -> None:
    if fix is not None and mends(fix, tokens.source, parses):
        problem.fixes = [fix]


def misspelt_partner(
    problem: Problem, tokens: Tokens, region: Span, parses: Parses
) -> Problem | None:
    """For a keyword that lacks its partner, the word that was meant to be that partner."""
    is_unclosed = problem.variant == "unclosed"
    keyword = problem.facts["closer" if is_unclosed else "opener"]
    if not keyword.isalpha():
        return None
    candidates: list[Problem] = []
    for token in tokens.within(region):
        if is_misspelling(token.text, keyword):
            candidates.append(misspelt_keyword(token, token.text, keyword))
        elif token.text in _ELSE_IF:
            candidates.append(misspelt_keyword(token, token.text, "else if"))
    for candidate in candidates[:_MOST_TRIED]:
        if mends(candidate.fixes[0], tokens.source, parses):
            return candidate
    return None


def extra_comma(problem: Problem, tokens: Tokens) -> Fix | None:
    """The comma before a closer or another comma at which the parser stopped."""
    index = tokens.index(problem.span.start)
    if problem.facts.get("found") not in (")", "]", "}", ",") or index == 0:
        return None
    return remove(tokens.all[index - 1]) if tokens.all[index - 1].text == "," else None
