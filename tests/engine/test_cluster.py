"""`--scheduler`, against a Dask cluster on loopback."""

import os
import signal
import socket

import pytest
from distributed import Client, LocalCluster

from typecheck_build.engine.workers import cluster as tcb_cluster
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render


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
            os.kill(victims.pop(), signal.SIGKILL)
            (large.root / "src").rename(large.root / "elsewhere")

    address = cluster.scheduler_address
    outcome = large.check(scheduler=address, use_cache=False, progress=after_first_batch)
    assert not victims
    assert report(outcome) == expected


def test_worker_with_another_version(large, cluster, monkeypatch):
    monkeypatch.setattr(tcb_cluster, "VERSION", "0.0.0")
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
