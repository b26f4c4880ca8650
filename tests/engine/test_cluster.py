"""`--scheduler`, against a Dask cluster on loopback."""

import json
import os
import platform
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from distributed import Client, LocalCluster
from support.front_ends import TREACHEROUS_TCB, wait_until

from typecheck_build.engine.cache.build import is_compiled
from typecheck_build.engine.workers import cluster as tcb_cluster
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render

TESTS = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as running:
        yield running


@pytest.fixture
def large(elm):
    elm.module("Base", "type alias Size = Int\n\nunit = 1\n")
    for module in range(12):
        bodies = ["Base.unit" if n % 50 else "True" for n in range(200)]
        items = [f"item{n} : Base.Size\nitem{n} = {body}\n" for n, body in enumerate(bodies)]
        elm.module(f"Part{module}", "import Base\nimport Nowhere\n\n" + "\n".join(items))
    return elm


def report(outcome):
    return render(outcome, "full", color=False, explain=True, quiet=False)


def test_cluster_reports_what_the_pool_does(large, cluster):
    outcome = large.check(scheduler=cluster.scheduler_address, use_cache=False)
    assert (outcome.workers, len(outcome.diagnostics)) == (2, 60)
    assert report(outcome) == report(large.check(jobs=2, use_cache=False))


def test_report_survives_a_killed_worker_and_needs_no_files(large, cluster):
    expected = report(large.check(jobs=2, use_cache=False))
    with Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:1]

    def after_first_batch(done, total):
        if victims:
            psutil.Process(victims.pop()).kill()
            (large.root / "src").rename(large.root / "elsewhere")

    address = cluster.scheduler_address
    outcome = large.check(scheduler=address, use_cache=False, progress=after_first_batch)
    assert not victims
    assert report(outcome) == expected


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (tcb_cluster, "VERSION", "0.0.0"),
        (tcb_cluster, "source_fingerprint", lambda: 0),
        (tcb_cluster, "is_compiled", lambda: not is_compiled()),
        (platform, "python_version_tuple", lambda: ("3", "99", "0")),
    ],
    ids=["version", "source", "compiled", "python"],
)
def test_worker_with_another_build(large, cluster, monkeypatch, module, name, value):
    monkeypatch.setattr(module, name, value)
    with pytest.raises(ProjectError) as failure:
        large.check(scheduler=cluster.scheduler_address)
    assert failure.value.variant == "worker-version"


def test_unreachable_scheduler(large, monkeypatch):
    monkeypatch.setattr(tcb_cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ProjectError) as failure:
            large.check(scheduler=address)
    assert (failure.value.variant, failure.value.facts["address"]) == ("no-scheduler", address)


@pytest.fixture
def start():
    """Starts processes, and ends them after the test."""
    with ExitStack() as stack:

        def start(*command, **options):
            process = stack.enter_context(subprocess.Popen(command, **options))
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def busy(tcb, tmp_path, monkeypatch, start):
    """A cluster that the test may break, and a `tcb check` whose batch waits there."""
    signs, file = tmp_path / "signs", tmp_path / "scheduler.json"
    signs.mkdir()
    monkeypatch.setenv("SIGNS", str(signs))
    flags = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    dask = [sys.executable, "-P", "-m", "dask"]
    scheduler = start(*dask, "scheduler", *flags, "--port=0", f"--scheduler-file={file}")
    wait_until(lambda: file.exists() and file.read_text().endswith("}"))
    address = json.loads(file.read_text())["address"]
    preload = f"--preload=import sys; sys.path.append({str(TESTS)!r})"
    start(*dask, "worker", address, *flags, "--no-nanny", "--nthreads=1", preload)
    tcb.module("Main", "waits : Int\nwaits = 1\n")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    run = start(*TREACHEROUS_TCB, "check", "--scheduler", address, cwd=tcb.root, **pipes)
    wait_until(lambda: os.listdir(signs))
    return SimpleNamespace(scheduler=scheduler, address=address, run=run, sign=signs / "waiting")


def test_a_terminated_run_leaves_nothing_on_the_cluster(busy):
    def on_scheduler(dask_scheduler):
        return [*dask_scheduler.tasks, *dask_scheduler.worker_plugins.keys() - {"shuffle"}]

    with Client(busy.address, set_as_default=False) as client:
        assert client.run_on_scheduler(on_scheduler)
        busy.run.terminate()
        wait_until(lambda: not client.run_on_scheduler(on_scheduler))
        busy.sign.unlink()
        wait_until(lambda: not any(client.run(lambda dask_worker: len(dask_worker.data)).values()))


@pytest.mark.parametrize("ending", ["kill", "terminate"])
def test_losing_the_scheduler_is_one_error(busy, ending):
    getattr(busy.scheduler, ending)()
    out, err = busy.run.communicate(timeout=60)
    assert (busy.run.returncode, out, err.count("\n")) == (2, "", 1), err
    assert f"lost the connection to the Dask scheduler at {busy.address}" in err
