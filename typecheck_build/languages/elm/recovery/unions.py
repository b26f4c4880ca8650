"""A constructor that has lost its `|` parses as an argument of the constructor before it."""

from __future__ import annotations

from typecheck_build.checker.problems import Edit, Fix, Problem, Span
from typecheck_build.languages.elm.recovery.diagnosis import tokens_of
from typecheck_build.languages.elm.syntax.type_parser import TypeParser, Variant
from typecheck_build.languages.recovery.pairs import Token


def find_lost_bars(parser: TypeParser, variants: list[Variant]) -> tuple[list[str], list[str]]:
    """The constructors with a faulty argument that may be a constructor, and those arguments.

    Where layout shows that it is one, its problem is replaced with one that says so.
    """
    problems = parser.environment.problems
    faulty = {problem.span.start: index for index, problem in enumerate(problems)}
    starts = {variant.start for variant in variants}
    doubtful: list[str] = []
    suspects: list[str] = []
    depth = 0
    bar: Token | None = None  # the `=` or `|` before the current constructor
    constructor: Token | None = None
    previous: Token | None = None
    for token in tokens_of(parser.text[: parser.size]).all:
        depth += (token.text in ("(", "{")) - (token.text in (")", "}"))
        is_bare_name = depth == 0 and token.text[0].istitle() and "." not in token.text
        if token.start in starts:
            bar, constructor = previous, token
        elif is_bare_name and token.start in faulty and bar and constructor:
            doubtful.append(constructor.text)
            suspects.append(token.text)
            if token.starts_line and bar.starts_line and token.column <= constructor.column:
                problems[faulty[token.start]] = _lost_bar(token, bar.column)
        previous = token
    return doubtful, suspects


def _lost_bar(name: Token, column: int) -> Problem:
    margin = Span(name.start - name.column, name.start)
    fixes = [Fix("insert", "|", [Edit(margin, " " * column + "| ")])]
    return Problem("syntax-error", "lost-bar", name, {"name": name.text}, fixes=fixes)
