"""`tcb kind`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from typecheck_build.checker.kinds import show_kind
from typecheck_build.cli.question import add_scope_flags, chosen_scope, show_problems
from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.languages.tcb.fragments import infer_kind

EXAMPLE = """
tcb kind 'Either Int'       * -> *
tcb kind Fix --in Data.Fix  (* -> *) -> *
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("type", metavar="TYPE", help="a type of the .tcb language")
    add_scope_flags(parser)


def run(arguments: Namespace) -> int:
    scope, _ = chosen_scope(arguments)
    kind, problems = with_deep_stack(lambda: infer_kind(arguments.type, scope))
    if problems:
        return show_problems(problems, "<type>", arguments.type, arguments)
    write(f"{with_deep_stack(lambda: show_kind(kind))}\n")
    return CLEAN
