"""Which worker gets which task. These decide only how long a run takes."""

from typecheck_build.engine.outcome import Options
from typecheck_build.engine.trace import Trace
from typecheck_build.engine.workers.dispatcher import Dispatcher
from typecheck_build.engine.workers.executor import Executor
from typecheck_build.engine.workers.sizing import Sizing
from typecheck_build.engine.workers.tasks import Read


class Silent(Executor):
    """Its workers never answer."""

    def __init__(self):
        super().__init__(True, None)
        self.lanes = []

    def start(self, lane):
        return True

    def send(self, lane, batch):
        self.lanes.append(lane)


def two_workers(project):
    project.module("Main", "one : Int\none = 1\n")
    workspace = project.workspace()
    workspace.check([])
    dispatcher = Dispatcher(workspace.program, Options(), Trace(), Sizing(2, 0), None)
    dispatcher.open(Silent())
    dispatcher.expect(1)
    return dispatcher


def add_tasks(dispatcher, sizes):
    for size in sizes:
        dispatcher.queue.add(Read(dispatcher.program.modules[0].source, size, False))


def test_no_batch_is_queued_behind_one_that_outlasts_the_other_work(tcb):
    dispatcher = two_workers(tcb)
    dispatcher.workload.remaining = 10_000_000
    add_tasks(dispatcher, [2_000_000] + [100_000] * 30)
    dispatcher.fill()
    assert dispatcher.executor.lanes == [1, 2, 2]


def test_the_worker_that_has_outlined_least_reads_next(tcb):
    dispatcher = two_workers(tcb)
    add_tasks(dispatcher, [4_000])
    dispatcher.new_lanes()
    dispatcher.new_lanes()
    dispatcher.note_outlined(1, 50_000)
    dispatcher.fill()
    assert dispatcher.executor.lanes == [2]


def test_a_module_that_is_mostly_one_item_is_not_split(tcb):
    small = "".join(f"x{n} : Int\nx{n} = {n}\n" for n in range(100))
    tcb.module("Main", f"large : Int\nlarge = {{- {'.' * 40_000} -}} 1\n{small}")
    events = tcb.check(jobs=2).trace.events
    sizes = [event.facts["characters"] for event in events if event.name == "batch"]
    assert len([size for size in sizes if 41_000 < size < 50_000]) == 1
