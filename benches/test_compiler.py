"""`tcb check` and `elm make --output=/dev/null` in turn, on one copy, after the same edits."""

import shutil
from statistics import median

import pytest
from harness.measure import CommandError, run
from harness.subject import RUNS


def compile_elm(subject, elm, is_cold):
    command = [*elm, "make", "--output=/dev/null", *subject.entries]
    while True:
        if is_cold:
            shutil.rmtree(subject.root / "elm-stuff", ignore_errors=True)
        try:
            return run(command, subject.root)
        except CommandError as error:
            # 0.19.3 now and then trips over its own files.
            if "file is locked" not in str(error):
                raise


@pytest.mark.parametrize("kind", ["cold", "no-change", "body-edit", "new-export"])
def test_against_compiler(benchmark, subject, kind, options, note):
    if not options.elm or not (subject.root / "elm.json").exists():
        pytest.skip("needs --elm and an Elm project")
    is_cold, is_heavy = kind == "cold", kind in ("cold", "new-export")
    their_rounds = (is_heavy and options.elm_rounds) or options.rounds
    if not is_cold:
        compile_elm(subject, options.elm, False)
        run(subject.command(), subject.root)
    theirs = []

    def prepare():
        RUNS[kind](subject)
        if len(theirs) < their_rounds:
            theirs.append(compile_elm(subject, options.elm, is_cold))

    benchmark.pedantic(run, (subject.command(), subject.root), setup=prepare, rounds=options.rounds)
    ours, elm = benchmark.stats["median"], median(theirs)
    benchmark.extra_info.update(elm_seconds=elm, ratio=ours / elm)
    note(f"tcb {ours:.3f} s, elm {elm:.3f} s, ratio {ours / elm:.3g}")
    assert len(theirs) == min(their_rounds, options.rounds)
