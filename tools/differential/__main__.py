"""Mutate an Elm project, and compare `tcb check` with `elm make` on each mutant."""

from __future__ import annotations

import argparse
import json
import shlex
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from .campaign import save, trials
from .checkers import run_elm, run_tcb
from .mutators import MUTATORS, SYNTAX_MUTATORS
from .sandbox import Sandbox

_DISAGREEMENTS = ["verdict-differs", "fix-fails", "flood", "blame-differs", "elm-crashed"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.differential", description=__doc__)
    parser.add_argument("project", type=Path, help="the folder with elm.json; it is only read")
    parser.add_argument("entries", nargs="*", help="files, from that folder; none for a package")
    parser.add_argument("--elm", type=shlex.split, default="elm", help="the compiler's command")
    parser.add_argument("--tcb", type=shlex.split, default="tcb", help="the command under test")
    parser.add_argument("--offline", action="store_true", help="run elm under `unshare -n`")
    parser.add_argument("--count", type=int, default=200, help="mutants (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--syntax", action="store_true", help="damage only keywords and brackets")
    parser.add_argument("--out", type=Path, required=True, help="the folder for disagreements")
    parser.add_argument(
        "--keep-further",
        action="store_true",
        help="also save the mutants in which tcb blames more declarations than elm",
    )
    return parser.parse_args()


def compare(sandbox: Sandbox, arguments: argparse.Namespace) -> Counter[str]:
    elm = ["unshare", "-n", *arguments.elm] if arguments.offline else arguments.elm
    for name, verdict in (
        ("elm", run_elm(elm, sandbox.root, sandbox.entries)),
        ("tcb", run_tcb(arguments.tcb, sandbox.root, sandbox.entries)),
    ):
        if verdict.word != "passed":
            raise ValueError(f"{name} does not pass the project as it is:\n{verdict.output}")
    tally: Counter[str] = Counter()
    mutators = SYNTAX_MUTATORS if arguments.syntax else MUTATORS
    kept = [*_DISAGREEMENTS, *(["blames-further"] if arguments.keep_further else [])]
    campaign = trials(sandbox, elm, arguments.tcb, mutators, arguments.count, arguments.seed)
    for number, trial in enumerate(campaign):
        marks = trial.marks()
        tally.update(marks)
        reason = next((mark for mark in kept if mark in marks), None)
        if reason is not None:
            stem = arguments.out / f"{reason}-{arguments.seed}-{number}"
            save(trial, sandbox.sources[trial.path], stem)
            print(f"{stem}: {trial.mutator} at {trial.path}:{trial.line}", file=sys.stderr)
    return tally


def main() -> int:
    """Exits with 1 if a verdict differs or a fix fails, and with 2 if it cannot compare."""
    arguments = parse_arguments()
    try:
        with TemporaryDirectory() as place:
            tally = compare(Sandbox(arguments.project, Path(place), arguments.entries), arguments)
    except (OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(json.dumps(tally, sort_keys=True))
    return 1 if tally["verdict-differs"] or tally["fix-fails"] else 0


if __name__ == "__main__":
    sys.exit(main())
