"""This `tcb` and the one that `--against` names, in turn, each with a cache of its own."""

from statistics import median

import pytest
from harness.measure import run
from harness.subject import RUNS, Subject

KINDS = {**{kind: (kind, []) for kind in RUNS}, "cold-one-worker": ("cold", ["-j", "1"])}


@pytest.mark.parametrize("kind", KINDS)
def test_against_other_build(benchmark, subject, kind, options, note):
    if not options.against:
        pytest.skip("needs --against")
    preparation, flags = KINDS[kind]
    other = Subject(subject.root, subject.entries, options.against, "other")
    for each in (subject, other, subject, other):  # the second run records trusted timestamps
        run(each.command(), each.root)
    theirs = []

    def prepare():
        RUNS[preparation](subject)
        if preparation == "cold":
            other.forget()
        theirs.append(run(other.command(*flags), other.root))

    command = subject.command(*flags)
    benchmark.pedantic(run, (command, subject.root), setup=prepare, rounds=options.rounds)
    ours, others = benchmark.stats["median"], median(theirs)
    benchmark.extra_info.update(other_seconds=others, ratio=ours / others)
    note(f"this {ours:.3f} s, other {others:.3f} s, ratio {ours / others:.2f}")
    assert len(theirs) == options.rounds
