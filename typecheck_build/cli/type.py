"""`tcb type`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from typecheck_build.cli.question import add_scope_flags, chosen_scope, show_problems
from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.tcb.fragments import infer_expression
from typecheck_build.report.types.text import show_scheme

EXAMPLE = r"""
tcb type '\f x -> f (f x)'        (a -> a) -> a -> a
tcb type '\p -> p.x'              (x : a) + s ~ r => {r} -> a
tcb type 'area' --in Data.Shape   with the names of a module
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPR", help="an expression of the .tcb language")
    add_scope_flags(parser)


def run(arguments: Namespace) -> int:
    scope, dialect = chosen_scope(arguments)
    text = arguments.expression
    scheme, problems = with_deep_stack(lambda: infer_expression(text, scope, dialect))
    if problems:
        return show_problems(problems, "<expression>", text, arguments)
    write(f"{show_scheme(scheme)}\n")
    return CLEAN
