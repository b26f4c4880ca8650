"""`-v` with a pool, under the start methods and the warnings of Python 3.12 and later."""

import os
import re
import subprocess
import sys

import pytest
from support.platforms import START_METHODS, on_linux

# From 3.14, the default start method is forkserver.
NEW_DEFAULT = """
from multiprocessing import context
context._default_context._default_context = context.ForkServerContext()
"""
HOST_CHOSE_SPAWN = "import multiprocessing; multiprocessing.set_start_method('spawn')"
# From 3.12, a fork warns if the process has other threads, which a check always has.
WARNING_FORK = """
import os, sys, types, warnings
from typecheck_build.engine.workers import processes
processes.sys = types.SimpleNamespace(**{**vars(sys), "version_info": (3, 12)})
def fork(plain=os.fork):
    warnings.warn("this process is multi-threaded", DeprecationWarning)
    return plain()
os.fork = fork
"""


def stderr_of(project, prelude, method, *flags):
    """It is read to its end, so it also has what the resource tracker says after the exit."""
    project.module("Main", "".join(f"x{n} : Int\nx{n} = {n}\n" for n in range(900)))
    script = f"{prelude}\nfrom typecheck_build.cli.main import run\nrun()"
    run = subprocess.run(
        [sys.executable, "-P", "-W", "always", "-c", script, "check", "-j2", *flags],
        cwd=project.root,
        env={**os.environ, "TCB_START_METHOD": method},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    return run.stderr


def assert_only_logs(text):
    sources = {re.sub(r": .*, \d+ ms$", "", line) for line in text.splitlines()}
    assert sources == {"MainProcess", "worker-1", "worker-2"}


@pytest.mark.parametrize("method", [*START_METHODS, pytest.param("forkserver", marks=on_linux)])
def test_verbose_shows_the_logs_of_workers_and_no_warning(tcb, method):
    assert_only_logs(stderr_of(tcb, "", method, "-v"))


@on_linux
@pytest.mark.parametrize(
    ("prelude", "method"),
    [(NEW_DEFAULT, ""), (HOST_CHOSE_SPAWN, "fork"), (WARNING_FORK, "")],
    ids=["new-default", "host-chose-spawn", "warning-fork"],
)
def test_verbose_with_forked_workers(tcb, prelude, method):
    assert_only_logs(stderr_of(tcb, prelude, method, "-v"))


@on_linux
def test_forking_does_not_warn(tcb):
    assert stderr_of(tcb, WARNING_FORK, "") == ""
