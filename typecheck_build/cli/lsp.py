"""`tcb lsp`."""

from __future__ import annotations

import os
import signal
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import BinaryIO

from typecheck_build.cli.extras import require_extra
from typecheck_build.cli.parser import add_cache_flags, add_jobs_flag
from typecheck_build.engine.outcome import Options

EXAMPLE = """
tcb lsp             the command for an editor to run
tcb lsp --no-cache  write nothing into the project
"""


def configure(parser: ArgumentParser) -> None:
    add_jobs_flag(parser)
    add_cache_flags(parser)
    # Some clients always pass this flag.
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)


def run(arguments: Namespace) -> int:
    require_extra("pygls", "tcb lsp")
    reader, writer = _take_stdio()
    # The server has threads, and a fork would copy whatever locks they hold.
    os.environ["TCB_START_METHOD"] = "spawn"
    # Let Ctrl-C kill the process: on KeyboardInterrupt, pygls would block on its stdin reader.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A request passes through several threads, and during a check each must wait this long for the
    # GIL.
    sys.setswitchinterval(0.0005)
    from typecheck_build.lsp.app import make_server

    server = make_server(
        Options(
            is_indexed=True,
            jobs=arguments.jobs,
            cache_dir=arguments.cache_dir,
            use_cache=not arguments.no_cache,
        )
    )
    server.start_io(reader, writer)
    return 0 if server.is_shut_down else 1  # as the protocol asks


def _take_stdio() -> tuple[BinaryIO, BinaryIO]:
    """Moves the protocol to private descriptors, so that no `print` or worker can corrupt it."""
    stdin, stdout = sys.stdin.fileno(), sys.stdout.fileno()
    streams = os.fdopen(os.dup(stdin), "rb"), os.fdopen(os.dup(stdout), "wb")
    with open(os.devnull, "r+b") as nothing:
        os.dup2(nothing.fileno(), stdin)
        os.dup2((sys.stderr or nothing).fileno(), stdout)
    return streams
