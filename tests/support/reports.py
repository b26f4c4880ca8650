"""Outcomes made by hand, for problems that no source text gives."""

import os

from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import LineIndex, place
from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.trace import Trace


def outcome_of(problem, text, path="src/Main.tcb"):
    outcome = Outcome("/project", os.path.splitext(path)[1], Trace())
    outcome.diagnostics = [place(encode_problem(problem), 0, LineIndex(text), path, "Main", "")]
    outcome.files = 1
    return outcome
