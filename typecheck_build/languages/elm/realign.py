"""Keeping a block's lines aligned when an edit moves the token that sets their column."""

from __future__ import annotations

from typecheck_build.checker.problems import Edit, Span
from typecheck_build.languages.elm.syntax.lexer import END, KEYWORD, Lexer


def may_move_block(text: str, edit: Edit) -> bool:
    """Whether a block may start later on the edited line, which is rare in formatted code."""
    end = text.find("\n", edit.span.end)
    rest = text[edit.span.end : max(end, 0)].rstrip()
    return "let" in rest or "of" in rest.removesuffix("of")


def realign(text: str, declaration: Span, edits: list[Edit]) -> list[Edit]:
    """The changes of indentation that must go with `edits`, each of which stays within a token."""
    growth = {edit.span.end: len(edit.text) - (edit.span.end - edit.span.start) for edit in edits}
    lexer, found = Lexer(text[declaration.start : declaration.end]), []
    blocks = [(0, 0)]  # the column of each open block, and how far it moves
    line, shift, opens_block = 0, 0, False
    while lexer.advance_leniently() != END:
        start, end = declaration.start + lexer.start, declaration.start + lexer.end
        if lexer.start - lexer.column != line:
            line = lexer.start - lexer.column
            while lexer.column < blocks[-1][0]:
                blocks.pop()
            # Behind a string or a comment of several lines, there is no indentation to change.
            shift = 0 if text[start - lexer.column : start].strip() else blocks[-1][1]
            if shift:
                margin = Span(start - lexer.column, start - lexer.column + max(-shift, 0))
                found.append(Edit(margin, " " * shift))
        is_let = lexer.kind == KEYWORD and lexer.word == "let"
        if opens_block or is_let:
            blocks.append((lexer.column, shift))
        opens_block = is_let or (lexer.kind == KEYWORD and lexer.word == "of")
        shift += sum([growth.get(position, 0) for position in range(start + 1, end + 1)])
    return found
