"""Messages that differ for a front end from outside this package."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.report.message import Message, Table


def _exception(problem: Problem, suffix: str) -> Message:
    message = Message(f"the front end failed while checking this, with {problem.facts['cause']}")
    message.notes = ["Traceback (most recent call last):", *problem.names]
    return message


MESSAGES: Table = {("internal-error", "exception"): _exception}
