"""Messages for missing, redundant and malformed patterns."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.report.message import Message, Table, Template
from typecheck_build.report.phrases import counted, listed


def _examples(problem: Problem) -> str:
    if "more" in problem.facts:
        return ", ".join(f"`{example}`" for example in problem.names) + " and more"
    return listed(problem.names, "or")


def _missing_arms(problem: Problem, suffix: str) -> Message:
    if problem.names == ["_"]:
        message = Message("this `case` lists some values, and has no arm for all the others")
        message.help.append("add a last arm with the pattern `_`")
    else:
        message = Message(f"this `case` has no arm for {_examples(problem)}")
        which = "that" if len(problem.names) == 1 else "each"
        message.help.append(f"add an arm for {which}, or a last arm with the pattern `_`")
    return message


def _refutable(problem: Problem, suffix: str) -> Message:
    missed = "every value" if problem.names == ["_"] else _examples(problem)
    message = Message(f"this pattern does not match {missed}", label="no other pattern follows it")
    message.help.append("bind a plain name here, and take it apart with a `case`")
    return message


def pattern_arity(problem: Problem, suffix: str) -> Message:
    name, expected, found = (problem.facts[key] for key in ("name", "expected", "found"))
    holds = counted(int(expected), "value")
    message = Message(f"`{name}` holds {holds}, but this pattern gives it {found}")
    if int(found) < int(expected):
        message.help.append("write `_` for each value that you do not need")
    elif int(expected):
        message.help.append("a constructor inside a pattern needs parentheses around its own parts")
    return message


def _hidden_variable(problem: Problem, suffix: str) -> Message:
    name, hidden = problem.facts["name"], listed(problem.names)
    message = Message(f"no pattern can match `{name}`, whose result type lacks {hidden}")
    message.notes.append("nothing would say what types its fields have")
    message.help.append("make each variable of its fields a parameter of its type")
    return message


MESSAGES: Table = {
    ("missing-patterns", "case"): _missing_arms,
    ("missing-patterns", "irrefutable"): _refutable,
    ("redundant-pattern", ""): Template(
        "no value can reach this arm",
        label="the arms above match all that this does",
        help="remove it, or move it above the arm that takes its values",
    ),
    ("type-mismatch", "hidden-variable"): _hidden_variable,
    ("type-mismatch", "pattern-arity"): pattern_arity,
}
