"""Parsing one top-level definition."""

from __future__ import annotations

from typecheck_build.checker.problems import RefusalError
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Definition
from typecheck_build.languages.elm.syntax.parser import Parser


def parse_item(source: str, environment: Environment) -> Definition:
    """Syntax errors go to the environment, and leave holes in the tree."""
    try:
        return Parser(source, environment).item()
    except RefusalError as refusal:
        if refusal.problem.code != "syntax-error":
            raise
        from typecheck_build.languages.elm.recovery.parser import recover

        return recover(source, environment, refusal)
