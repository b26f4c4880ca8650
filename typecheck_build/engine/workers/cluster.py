"""Batches on a Dask cluster. Each task carries its module's text, so workers need no files."""

from __future__ import annotations

import logging
import platform
import time
import uuid
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue

from distributed import Client, KilledWorker

from typecheck_build.engine.cache.build import VERSION, is_compiled, source_fingerprint
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workers.executor import Executor
from typecheck_build.engine.workers.worker import Worker
from typecheck_build.hints import Any, Final
from typecheck_build.project.failure import ProjectError

_CONNECT_SECONDS: Final = 5
_POLL_SECONDS: Final = 0.5
_WORKERLESS_SECONDS: Final = 15  # long enough for a nanny to replace a worker that died


def describe_build() -> str:
    """Every version must keep this name, since it is how one asks another."""
    python = ".".join(platform.python_version_tuple()[:2])
    kind = "compiled" if is_compiled() else "interpreted"
    return f"{VERSION}+{source_fingerprint():x}, {kind}, on Python {python}"


class _Resident:
    """A `Worker` that stays on the cluster as the result of a task.

    Dask frees a result when its client goes, however that ends, so nothing is left behind.
    """

    def __init__(self) -> None:
        self.worker = Worker()
        self.answered = 0

    def __reduce__(self) -> tuple[type[_Resident], tuple[()]]:
        return _Resident, ()  # if Dask moves it to disk it forgets all, which counts as a death


def _answer(resident: _Resident, answered: int, batch: bytes) -> bytes | None:
    """None if the resident has missed any of the `answered` batches before this one."""
    if resident.answered != answered:
        return None
    resident.answered += 1
    return with_deep_stack(lambda: resident.worker.answer(batch))


def _silence_dask() -> None:
    """Dask logs tracebacks when it loses a connection, and its loggers have levels of their own."""
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("asyncio", "distributed", "tornado"):
            logging.getLogger(name).setLevel(logging.CRITICAL)


class _Lane:
    def __init__(self, address: str, resident: Any) -> None:
        self.address = address
        self.resident = resident
        self.sent = 0
        self.future: Any = None


class Cluster(Executor):
    """Each lane keeps to one of the cluster's workers, so it is sent each interface only once."""

    def __init__(self, address: str, verbose: bool) -> None:
        super().__init__(False, None)
        self.address = address
        self.lanes: dict[int, _Lane] = {}
        self.done: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        self.vetted: set[str] = set()
        self.client: Any = None
        if not verbose:
            _silence_dask()
        with self.failing_as("no-scheduler"):
            self.client = Client(  # type: ignore[no-untyped-call]
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        try:
            addresses = self.await_workers()
            self.workers = len(addresses)
            self.require_build(addresses)
        except BaseException:
            self.close()
            raise

    @contextmanager
    def failing_as(self, variant: str) -> Iterator[None]:
        """Dask has no common class for what can go wrong on a cluster."""
        try:
            yield
        except Exception as error:
            if self.client is not None and self.client.status != "running":
                raise ProjectError("scheduler-lost", address=self.address) from None
            cause = " ".join(str(error).split()) or type(error).__name__
            raise ProjectError(variant, address=self.address, cause=cause) from None

    def await_workers(self) -> list[str]:
        deadline = time.monotonic() + _WORKERLESS_SECONDS
        while time.monotonic() < deadline:
            with self.failing_as("cluster-failure"):
                addresses = sorted(self.client.nthreads())
            if addresses:
                return addresses
            time.sleep(0.1)
        raise ProjectError("no-workers", address=self.address)

    def require_build(self, addresses: list[str]) -> None:
        unknown = [address for address in addresses if address not in self.vetted]
        if not unknown:
            return
        with self.failing_as("cluster-failure"):
            builds = self.client.run(describe_build, workers=unknown, on_error="return")
        for worker, build in sorted(builds.items()):
            if isinstance(build, OSError):
                continue  # it has just died, which its lane will find
            if build != describe_build():
                found = build if isinstance(build, str) else repr(build)
                facts = {"worker": worker, "found": found, "ours": describe_build()}
                raise ProjectError("worker-version", **facts)
            self.vetted.add(worker)

    def start(self, lane: int) -> bool:
        load = Counter(each.address for each in self.lanes.values())
        address = min(self.await_workers(), key=lambda each: load[each])
        self.require_build([address])  # it may have joined since the start
        self.lanes[lane] = _Lane(address, self.submit(address, _Resident))
        return True

    def submit(self, address: str, function: Any, *arguments: object) -> Any:
        key = f"tcb-{uuid.uuid4().hex}"
        with self.failing_as("cluster-failure"):
            return self.client.submit(function, *arguments, key=key, workers=[address])

    def send(self, lane: int, batch: bytes) -> None:
        own = self.lanes[lane]
        own.future = self.submit(own.address, _answer, own.resident, own.sent, batch)
        own.sent += 1
        own.future.add_done_callback(lambda future: self.done.put((lane, future)))

    def wait(self) -> tuple[int, bytes | None]:
        while True:
            try:
                lane, future = self.done.get(timeout=_POLL_SECONDS)
            except Empty:
                # A task that is tied to a worker waits for ever once that worker is gone.
                alive = self.await_workers()
                for lane, own in self.lanes.items():
                    if own.future is not None and own.address not in alive:
                        return self.lose(lane)
            else:
                if lane in self.lanes and self.lanes[lane].future is future:
                    return self.result(lane)

    def result(self, lane: int) -> tuple[int, bytes | None]:
        future, self.lanes[lane].future = self.lanes[lane].future, None
        while True:
            with self.failing_as("cluster-failure"):
                try:
                    answer: bytes | None = future.result(timeout=_POLL_SECONDS)
                    return self.lose(lane) if answer is None else (lane, answer)
                except KilledWorker:
                    return self.lose(lane)
                except TimeoutError:
                    pass  # an answer lies on its worker until it is fetched, and can die with it
            if self.lanes[lane].address not in self.await_workers():
                return self.lose(lane)

    def lose(self, lane: int) -> tuple[int, None]:
        del self.lanes[lane]
        return lane, None

    def close(self) -> None:
        client, self.client = self.client, None
        if client is not None:
            with suppress(Exception):  # a cluster that is gone needs no tidying
                client.close(timeout=1)
