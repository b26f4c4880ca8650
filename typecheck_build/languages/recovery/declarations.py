"""What a damaged declaration was meant to be, so that its names cause no further errors."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.recovery.pairs import Token, Tokens
from typecheck_build.languages.recovery.repairs import insert, is_misspelling, misspelt_keyword

_FOREIGN_TYPE_WORDS: Final = ("data", "enum", "newtype")
_INNER_KEYWORDS: Final = ("if", "then", "else", "case", "of", "let", "in", "end", "forall", "where")
_IN_HEADS: Final = ("=", ":", "_", ",", "(", ")", "{", "}", "<", ">")  # besides names
_WIDEST_MARGIN: Final = 4  # of a line that may be meant as a declaration


@final
class Meant:
    """A guess at a damaged declaration: `name` should follow `keyword`, such as `alias`."""

    def __init__(self, keyword: str, name: Token, problem: Problem) -> None:
        self.keyword = keyword
        self.name = name
        self.problem = problem


def meant_declaration(tokens: list[Token], bodiless: str, may_be_sound: bool) -> Meant | None:
    """For a declaration whose keyword is misspelt or lost.

    `bodiless` is the language's keyword for a signature without a definition. `may_be_sound` says
    that `tpye Id = ...` could really be a function of the pattern `Id`.
    """
    words = [token.text for token in tokens] + ["", "", ""]
    first, second, third = words[0], words[1], words[2]
    if _is_type_name(third):
        if first == "type" and is_misspelling(second, "alias"):
            return _misspelt("alias", tokens[2], tokens[1], "alias")
        if second == "alias" and is_misspelling(first, "type"):
            return _misspelt("alias", tokens[2], tokens[0], "type")
    if third == ":" and second[:1].islower() and is_misspelling(first, bodiless):
        return _misspelt(bodiless, tokens[1], tokens[0], bodiless)
    if second == "module" and is_misspelling(first, bodiless):
        return _misspelt("module", tokens[1], tokens[0], bodiless)
    if "=" not in words:
        for keyword in ("import", "module", "type"):
            if second[:1].istitle() and is_misspelling(first, keyword):
                return _misspelt(keyword, tokens[1], tokens[0], keyword)
        return None
    if _is_type_name(second) and not may_be_sound:
        if first in _FOREIGN_TYPE_WORDS or is_misspelling(first, "type"):
            return _misspelt("type", tokens[1], tokens[0], "type")
        if first == "typealias":
            return _misspelt("alias", tokens[1], tokens[0], "type alias")
        if first == "alias":
            return _lost("alias", tokens[1], tokens[0], "type")
    body = words.index("=") + 1
    if _is_type_name(first) and all(word[:1].islower() for word in words[1 : body - 1]):
        if words[body] == "{" and ":" in words:
            return _lost("alias", tokens[0], tokens[0], "type alias")
        if words[body][:1].istitle() and "|" in words and "case" not in words:
            return _lost("type", tokens[0], tokens[0], "type")
    return None


def _is_type_name(word: str) -> bool:
    return word[:1].istitle() and "." not in word


def _misspelt(kind: str, name: Token, word: Token, keyword: str) -> Meant:
    return Meant(kind, name, misspelt_keyword(word, word.text, keyword))


def _lost(kind: str, name: Token, first: Token, keyword: str) -> Meant:
    fixes = [insert(first.start, f"{keyword} ")]
    problem = Problem("syntax-error", "lost-keyword", first, {"keyword": keyword}, fixes=fixes)
    return Meant(kind, name, problem)


def swallowed_declarations(tokens: Tokens) -> list[Token]:
    """The first tokens of indented lines that can only be declarations of their own.

    Outside every bracket and `let`, a declaration has no `=` or `:` but that of its own head.
    """
    found: list[Token] = []
    depth = 0
    is_past_head = bool(tokens.all) and tokens.all[0].text in ("import", "module")
    previous = ""
    line: Token | None = None  # the last name that started a line
    openers = ["let", *[opener for opener, _ in tokens.pairs if not opener.isalpha()]]
    closers = ["in", *[closer for _, closer in tokens.pairs if not closer.isalpha()]]
    for token in tokens.all[1:]:
        if token.starts_line and token.column == 0:
            is_past_head, line = False, None
        elif token.starts_line and depth == 0 and token.text[0].isalpha():
            may_declare = token.column <= _WIDEST_MARGIN and token.text not in _INNER_KEYWORDS
            line = token if may_declare and previous not in ("=", ":") else None
        elif token.text in _INNER_KEYWORDS or not (
            token.text[0].isalpha() or token.text in _IN_HEADS
        ):
            line = None
        previous = token.text
        depth += (token.text in openers) - (token.text in closers)
        if token.text in ("=", ":") and depth == 0:
            is_foreign = token.text == ":" and tokens.all[0].text == "type"
            if (is_past_head or is_foreign) and line is not None:
                found.append(line)
            is_past_head, line = True, None
    return found if depth == 0 else []


def swallowed_names(tokens: Tokens) -> list[str]:
    """The names that the swallowed declarations may have been meant to give."""
    names: list[str] = []
    for first in swallowed_declarations(tokens):
        is_type = first.text in ("type", "alias") or first.text[0].istitle()
        rest = tokens.within(Span(first.start, len(tokens.source)))
        names += [token.text for token in rest[:2]]  # the second, in case the first is a keyword
        if is_type:
            names += [token.text for token in rest if token.text[0].istitle()]
    return names


def indented_declaration(problem: Problem, tokens: Tokens) -> Problem | None:
    """A better problem, if the parser stopped in a declaration that it took for part of another."""
    swallowed = swallowed_declarations(tokens)
    if not swallowed or tokens.all[0].column or swallowed[0].start > problem.span.start:
        return None
    first = swallowed[0]
    if first.text == "alias" or first.text[0].istitle():
        return Problem("syntax-error", "indented-type", first)
    return Problem("syntax-error", "indented-declaration", first)
