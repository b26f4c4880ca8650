"""Batches on a Dask cluster. Its workers get the sources in a message, and open no file."""

from __future__ import annotations

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, Final

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

from typecheck_build.engine.cache.build import VERSION, source_fingerprint
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workers.batches import run_batch
from typecheck_build.engine.workers.executor import Answer, Executor
from typecheck_build.engine.workers.shipping import pack, unpack
from typecheck_build.project.failure import ProjectError

_CONNECT_SECONDS: Final = 5
_WORKERLESS_SECONDS: Final = 15  # long enough for a nanny to replace a worker that died


def describe_build() -> str:
    """Every version must keep this name, since it is how one asks another."""
    return f"{VERSION}+{source_fingerprint():x}"


class _Sources(WorkerPlugin):
    """The scheduler hands a plugin to every worker, even one that replaces another mid-run."""

    def __init__(self, packed: bytes, build: str) -> None:
        self.packed = packed
        self.build = build

    def setup(self, worker: Any) -> None:
        self.program: Program | None = None
        self.lock = threading.Lock()  # a program fills its tables as it goes

    def run(self, batch: bytes) -> bytes:
        with self.lock:
            if self.program is None:
                self.program = unpack(self.packed)
            return run_batch(self.program, batch)


def _run_on_worker(plugin: str, batch: bytes) -> tuple[str, str, bytes]:
    worker = get_worker()
    sources = worker.plugins[plugin]
    assert isinstance(sources, _Sources)
    build = describe_build()
    answer = with_deep_stack(lambda: sources.run(batch)) if build == sources.build else b""
    return worker.address, build, answer


class Cluster(Executor):
    shares_clock = False

    def __init__(self, address: str, verbose: bool) -> None:
        self.address = address
        self.name = f"tcb-{uuid.uuid4().hex}"
        self.futures: dict[int, Any] = {}
        self.done: SimpleQueue[int] = SimpleQueue()
        self.lanes: dict[str, int] = {}
        self.is_loaded = False
        if not verbose:
            logging.getLogger("distributed").setLevel(logging.CRITICAL)
        with self.failing_as("no-scheduler"):
            self.client: Any = Client(  # type: ignore[no-untyped-call]
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        try:
            self.workers = self.await_workers()
            with self.failing_as("cluster-failure"):
                builds = self.client.run(describe_build, on_error="return")
            for worker, build in sorted(builds.items()):
                self.require_build(worker, build if isinstance(build, str) else repr(build))
        except BaseException:
            self.close()
            raise

    @contextmanager
    def failing_as(self, variant: str) -> Iterator[None]:
        """Dask has no common class for what can go wrong on a cluster."""
        try:
            yield
        except Exception as error:
            cause = str(error) or type(error).__name__
            raise ProjectError(variant, address=self.address, cause=cause) from None

    def await_workers(self) -> int:
        deadline = time.monotonic() + _WORKERLESS_SECONDS
        while time.monotonic() < deadline:
            with self.failing_as("cluster-failure"):
                count = len(self.client.nthreads())
            if count:
                return count
            time.sleep(0.1)
        raise ProjectError("no-workers", address=self.address)

    def require_build(self, worker: str, build: str) -> None:
        if build != describe_build():
            raise ProjectError("worker-version", worker=worker, found=build, ours=describe_build())

    def load(self, program: Program) -> None:
        sources = _Sources(pack(program), describe_build())
        self.is_loaded = True
        with self.failing_as("cluster-failure"):
            self.client.register_plugin(sources, name=self.name)

    def submit(self, ticket: int, batch: bytes) -> None:
        key = f"{self.name}-{ticket}"
        with self.failing_as("cluster-failure"):
            future = self.client.submit(_run_on_worker, self.name, batch, key=key, priority=-ticket)
        self.futures[ticket] = future
        future.add_done_callback(lambda _: self.done.put(ticket))

    def wait(self) -> Answer:
        ticket = self.next_done()
        with self.failing_as("cluster-failure"):
            try:
                worker, build, data = self.futures.pop(ticket).result()
            except KilledWorker:
                return Answer(ticket, 0, None)
        self.require_build(worker, build)  # it may have joined since the start
        return Answer(ticket, self.lanes.setdefault(worker, len(self.lanes) + 1), data)

    def next_done(self) -> int:
        while True:
            with suppress(Empty):
                return self.done.get(timeout=1)
            self.await_workers()

    def close(self) -> None:
        client, self.client = self.client, None
        if client is not None:
            with suppress(Exception):  # a cluster that is gone needs no tidying
                if self.is_loaded and client.status == "running":
                    client.unregister_worker_plugin(self.name)
            with suppress(Exception):
                client.close(timeout=1)
