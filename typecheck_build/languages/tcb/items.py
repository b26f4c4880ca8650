"""Parsing one top-level definition with its signature."""

from __future__ import annotations

from typecheck_build.checker.problems import RefusalError
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Definition
from typecheck_build.checker.types import Type
from typecheck_build.languages.arity import takes_fewer
from typecheck_build.languages.tcb.declaration import Declaration
from typecheck_build.languages.tcb.lexer import Lexer
from typecheck_build.languages.tcb.outline import TcbItem
from typecheck_build.languages.tcb.parser import Parser


def has_extra_parameters(definition: Declaration, type: Type) -> bool:
    """Whether a definition has more parameters than the type in its signature has arrows."""
    text, start = definition.text, definition.name_span.end
    end = text.find("=", start, definition.end)
    # Counting spaces clears nearly every definition without parsing its patterns.
    if end < 0 or not takes_fewer(type, text.count(" ", start, end - 1)):
        return False
    try:
        parser = Parser(Lexer(text, start, definition.end), Environment())
        return takes_fewer(type, len(parser.pattern_atoms()))
    except RefusalError:
        return False


def parse_item(text: str, item: TcbItem, environment: Environment) -> tuple[Definition, set[str]]:
    """The definition, and the variables that the signatures inside it quantify implicitly.

    Syntax errors go to the environment, and leave holes in the tree.
    """
    source = text[item.start : item.end]
    body_start = item.definition.start - item.start
    signature_end = 0 if item.signature is None else item.signature.end - item.start
    parser = Parser(Lexer(source, body_start, len(source)), environment)
    try:
        return parser.item(signature_end), parser.implicit_variables
    except RefusalError as refusal:
        if refusal.problem.code != "syntax-error":
            raise
        from typecheck_build.languages.tcb.recovery.parser import recover

        return recover(source, signature_end, body_start, environment, refusal), set()
