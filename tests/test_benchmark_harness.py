"""The benchmarks are only as true as their projects, edits and arithmetic."""

import pytest
from harness.generate import IMPORT_SHAPES, Shape, generate
from harness.schedule import Batch, Schedule, read_schedule
from harness.subject import RUNS, Subject
from support.project import Project


def generated(root, **shape):
    entries = generate(Shape(**{"items": 30, "items_a_module": 5, **shape}), root)
    return Subject(root, entries), Project(root, "." + shape["language"])


@pytest.mark.parametrize("language", ["elm", "tcb"])
@pytest.mark.parametrize("imports", IMPORT_SHAPES)
def test_entry_reaches_every_module_and_all_are_right(tmp_path, language, imports):
    subject, project = generated(tmp_path, language=language, imports=imports)
    outcome = project.check(*subject.entries)
    assert (outcome.files, outcome.diagnostics) == (7, [])


@pytest.mark.parametrize("language", ["elm", "tcb"])
def test_each_edit_rechecks_what_its_name_says(tmp_path, language):
    subject, project = generated(tmp_path, language=language)
    project.check()
    counts = []
    for kind in ["body-edit", "body-edit", "new-export", "signature-edit"]:
        RUNS[kind](subject)
        outcome = project.check()
        assert outcome.diagnostics == []
        counts.append(len(outcome.checked))
    assert counts[:3] == [1, 1, 1]
    assert counts[3] > 1


def test_replay():
    schedule = Schedule({}, 1, [[Batch(n, work) for n, work in enumerate([4, 2, 1, 1])]])
    assert [schedule.replay(workers) for workers in (1, 2, 64)] == [9, 5, 5]
    assert (schedule.work, schedule.critical_path) == (9, 5)


def test_replay_waits_for_answers_the_parent_and_the_stage_before():
    chain = [Batch(1, 2, collect=1), Batch(2, 2, collect=3), Batch(3, 5, after=(1,))]
    assert Schedule({}, 0, [chain]).replay(8) == 8
    assert Schedule({}, 0, [chain[:2], [Batch(4, 1, after=(1,))]]).replay(8) == 7


def test_reads_the_trace_that_the_command_writes(tmp_path):
    _, project = generated(tmp_path, language="elm", items=200)
    assert project.tcb("check", "-j2", "--trace", "trace.json").returncode == 0
    schedule = read_schedule(tmp_path / "trace.json")
    assert {"discover", "plan", "check", "store"} <= set(schedule.phases)
    assert any(batch.after for batch in schedule.stages[1])
