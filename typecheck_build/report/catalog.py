"""Looking up the message for a problem, in the tables of `wording/`."""

from __future__ import annotations

from functools import cache
from importlib import import_module

from typecheck_build.checker.problems import Problem
from typecheck_build.engine.outcome import OutsideSuffix
from typecheck_build.report.message import Message, Table
from typecheck_build.report.wording.advice import add_advice

_OUTSIDE = ""
# Each is a file of `wording` with a table called `MESSAGES`.
_SHARED_TOPICS = ("limits", "modules", "names", "patterns", "syntax", "types")
# A language's own topics may reword a shared entry.
_OWN_TOPICS: dict[str, tuple[str, ...]] = {
    ".elm": ("elm_modules", "elm_syntax"),
    ".tcb": ("tcb",),
    # An outside front end has the checker's whole type system, and so the messages of .tcb.
    _OUTSIDE: ("tcb", "outside"),
}


def word(problem: Problem, suffix: str = ".tcb") -> Message:
    """`suffix` names the language. A front end may word a problem itself, in `facts["message"]`."""
    if "message" in problem.facts:
        return Message(problem.facts["message"])
    is_outside = isinstance(suffix, OutsideSuffix)
    table = table_for(_OUTSIDE if is_outside else suffix)
    wording = table.get((problem.code, problem.variant)) or table.get((problem.code, ""))
    try:
        message = Message(problem.code) if wording is None else wording(problem, suffix)
    except (LookupError, ValueError):
        # Another front end has used one of these codes without the facts that go with it.
        return Message(problem.code)
    if is_outside:
        message.help = []  # it is written for the syntax and the libraries of Elm and .tcb
    else:
        add_advice(message, problem, suffix)
    return message


@cache
def table_for(suffix: str) -> Table:
    table: Table = {}
    for topic in (*_SHARED_TOPICS, *_OWN_TOPICS.get(suffix, _OWN_TOPICS[_OUTSIDE])):
        table.update(import_module(f"{__package__}.wording.{topic}").MESSAGES)
    return table
