"""Trying mutants one after another, and keeping those on which the tools disagree."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from difflib import unified_diff
from pathlib import Path
from random import Random

from .checkers import run_elm, run_tcb
from .fixes import try_fixes
from .mutators import Mutator, mutate
from .sandbox import Sandbox
from .source import Source
from .trial import Trial


def trials(
    sandbox: Sandbox, elm: list[str], tcb: list[str], mutators: list[Mutator], count: int, seed: int
) -> Iterator[Trial]:
    random = Random(seed)
    sources = sandbox.sources
    # Large files get more mutants, but not so many more that the small ones get none.
    weights = [len(source.tokens) ** 0.5 for source in sources.values()]
    shares = Counter(random.choices(list(sources), weights, k=count))
    # A file at a time, so that each run has one changed module to compile.
    for path, share in sorted(shares.items()):
        source = sources[path]
        for _ in range(share):
            mutator, edit = mutate(source, random, mutators)
            mutant = Source(edit.apply(source.text))
            sandbox.write(path, mutant.text)
            verdict = run_tcb(tcb, sandbox.root, sandbox.entries)
            yield Trial(
                mutator,
                path,
                source.text.count("\n", 0, edit.start) + 1,
                {**sources, path: mutant},
                run_elm(elm, sandbox.root, sandbox.entries),
                verdict,
                list(try_fixes(sandbox, verdict, elm, tcb)),
            )
        sandbox.write(path, source.text)


def save(trial: Trial, original: Source, stem: Path) -> None:
    """Writes a patch that makes the mutant, and what each tool said of it."""
    before = original.text.splitlines(keepends=True)
    after = trial.sources[trial.path].text.splitlines(keepends=True)
    stem.parent.mkdir(parents=True, exist_ok=True)
    patch = "".join(unified_diff(before, after, trial.path, trial.path))
    stem.with_suffix(".patch").write_bytes(patch.encode())
    verdicts = {"mutator": trial.mutator, "elm": asdict(trial.elm), "tcb": asdict(trial.tcb)}
    stem.with_suffix(".json").write_text(json.dumps(verdicts, indent=2), encoding="utf-8")
