"""Workers change how long a run takes, and nothing else."""

import errno
import os
import sys

import pytest
from support.platforms import START_METHODS, on_linux, on_posix

from typecheck_build.engine.cache.build import is_compiled
from typecheck_build.engine.cache.database import Database
from typecheck_build.engine.workers.sizing import Sizing
from typecheck_build.report.formats import render


@pytest.fixture
def large(project):
    project.module("Base", "type alias Size = Int\n\nunit : Size\nunit = 1\n")
    items = [
        f"item{n} : Base.Size\nitem{n} = {'Base.unit' if n % 100 else 'True'}\n" for n in range(400)
    ]
    project.module("Main", "import Base\n\n" + "\n".join(items))
    return project


def report(outcome):
    return render(outcome, "full", color=False, explain=False, quiet=True)


@pytest.mark.parametrize("method", START_METHODS)
def test_pool_reports_what_one_process_does(large, method, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", method)
    alone, pooled = (large.check(jobs=jobs, use_cache=False) for jobs in (1, 2))
    assert (alone.workers, pooled.workers) == (0, 2)
    assert len(alone.diagnostics) == 4
    assert report(pooled) == report(alone)


def test_one_module_spreads_over_the_workers(large):
    events = large.check(jobs=2).trace.events
    assert {event.lane for event in events if event.name == "batch"} == {1, 2}


def test_little_work_needs_no_pool(large):
    large.check(jobs=2)
    large.edit("Base", "unit = 1", "unit = 2")
    assert large.check(jobs=2).workers == 0


@pytest.mark.parametrize("method", START_METHODS)
def test_workers_see_inferred_schemes(elm, method, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", method)
    elm.module("Util", "type alias Point = { x : Int }\n\norigin = Point 0\n")
    elm.module("Main", "import Util\n\nx : Int\nx = Util.origin.x\n")
    assert elm.errors() == []
    elm.edit("Main", "origin.x", "origin.y")
    assert elm.errors(jobs=2, pool_threshold=0) == [("Main.x", "type-mismatch")]


@pytest.mark.parametrize("method", START_METHODS)
def test_workers_read_the_files_while_imports_are_found(project, method, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", method)
    for number in range(12):
        project.module(f"Part{number}", f"import Part{number + 1}\n\none : Int\none = 1\n")
    project.module("Part12", "one : Int\none = 1\n")
    events = project.check(f"src/Part0{project.suffix}", jobs=2, pool_threshold=0).trace.events
    (discovery,) = [event for event in events if event.name == "discover"]
    lanes = {each.lane for each in events if each.name == "batch" and each.start < discovery.end}
    assert lanes
    assert 0 not in lanes


def test_workers_see_unsaved_text(large):
    text = large.file("Base").read_bytes().replace(b"unit = 1", b"unit = True")
    workspace = large.workspace(jobs=2, pool_threshold=0)
    outcome = workspace.check([], {str(large.file("Base")): text})
    assert (outcome.workers, outcome.diagnostics[0].item) == (2, "Base.unit")


def test_a_rerun_spreads_the_stale_items_of_one_module(large):
    large.check(jobs=2)
    large.edit("Base", "Size = Int", "Size = Bool")
    outcome = large.check(jobs=2)
    assert (outcome.workers, len(outcome.checked)) == (2, 401)
    assert report(outcome) == report(large.check(jobs=1, use_cache=False))


@on_posix
def test_a_pool_leaves_no_descriptor_open(large):
    large.check(jobs=2, use_cache=False)
    before = len(os.listdir("/dev/fd"))
    large.check(jobs=2, use_cache=False)
    assert len(os.listdir("/dev/fd")) == before


def many_modules(project):
    """Enough results for several writes. Every tenth module has an error."""
    for number in range(40):
        imports = f"import Part{number - 1}\n\n" if number else ""
        items = [f"item{n} : Int\nitem{n} = {n}\n" for n in range(60)]
        items.append(f"last : Int\nlast = {'True' if number % 10 == 0 else 1}\n")
        project.module(f"Part{number}", imports + "\n".join(items))
    return project


def check_and_discard(project):
    workspace = project.workspace(jobs=2, pool_threshold=0)
    workspace.options.discards_results = True
    return workspace, workspace.check([])


@pytest.mark.parametrize("method", START_METHODS)
def test_results_that_bypass_the_parent_are_all_stored(project, method, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", method)
    workspace, outcome = check_and_discard(many_modules(project))
    assert report(outcome) == report(project.check(use_cache=False, jobs=1))
    in_memory = [module for module in workspace.program.own_modules() if module.state.result]
    assert len(in_memory) == (4 if method == "fork" and sys.platform == "linux" else 40)
    assert project.check(verify_cache=True).stale == []


def test_an_edit_after_results_were_parked_rechecks_one_item(project):
    check_and_discard(many_modules(project))
    for number in range(40):
        project.edit(f"Part{number}", "item7 = 7", "item7 = 8")
    assert project.rechecked() == sorted(f"Part{number}.item7" for number in range(40))


@on_linux
@pytest.mark.parametrize("fault", ["write", "shared file"])
def test_results_are_stored_though_a_worker_cannot_pass_them_on(project, fault, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", "fork")
    parent, put = os.getpid(), Database.put

    def refuse(*arguments):
        if os.getpid() == parent and fault == "write":
            return put(*arguments)
        raise OSError(errno.ENOSPC, "no space")

    with monkeypatch.context() as patch:
        patch.setattr(*((Database, "put") if fault == "write" else (os, "pwrite")), refuse)
        _, outcome = check_and_discard(many_modules(project))
    assert (len(outcome.diagnostics), outcome.notices) == (4, [])
    for number in range(40):
        project.edit(f"Part{number}", "item7 = 7", "item7 = 8")
    assert len(project.rechecked()) == 40


@on_linux
def test_the_parent_reads_parked_interfaces_when_it_takes_over(project, monkeypatch):
    monkeypatch.setenv("TCB_START_METHOD", "fork")
    parent, pwrite, writes = os.getpid(), os.pwrite, []

    def fail_late(*arguments):
        writes.append(arguments)
        if os.getpid() != parent and len(writes) > 8:
            raise RuntimeError("so the worker refuses its batch")
        return pwrite(*arguments)

    monkeypatch.setattr(os, "pwrite", fail_late)
    workspace, outcome = check_and_discard(many_modules(project))
    assert 0 in {event.lane for event in outcome.trace.events if event.name == "batch"}
    assert all(module.source._decoded is None for module in workspace.program.own_modules())
    assert report(outcome) == report(project.check(use_cache=False, jobs=1))


def test_a_cache_limit_beyond_64_bits(large):
    large.write("tcb.toml", f'sources = ["src"]\nmax-cache-mb = {10**30}\n')
    outcome = large.check(jobs=2)
    assert (outcome.workers, len(outcome.diagnostics), outcome.notices) == (2, 4, [])


def test_default_workers_grow_with_the_work_and_more_slowly_beyond_sixteen():
    sizing = Sizing(None, None)
    sizing.most = 32
    share = 300_000 if is_compiled() else 40_000
    counts = [sizing.workers_for(shares * share) for shares in (0, 1, 2, 16, 50, 60, 999)]
    assert counts == [1, 1, 2, 16, 16, 20, 32]
