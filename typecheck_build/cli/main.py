"""The entry point: runs a subcommand, and maps its result or exception to an exit status."""

from __future__ import annotations

import gc
import os
import sys
from importlib import import_module

from typecheck_build.cli.parser import parse_arguments
from typecheck_build.cli.status import BUG, INTERRUPTED, UNCHECKED
from typecheck_build.cli.terminal import prepare_streams, write, write_failure
from typecheck_build.hints import Callable
from typecheck_build.project.failure import ProjectError

# Each is a module here with `EXAMPLE`, `configure(parser)` and `run(arguments) -> int`. Only the
# chosen one is imported.
COMMANDS = {
    "check": "check a project",
    "cache": "show, prune or empty the cache",
    "type": "print the inferred scheme of a .tcb expression",
    "kind": "print the kind of a .tcb type",
    "show": "print the typed tree of a definition",
    "impact": "list the items that a change to a signature or a type would recheck",
    "graph": "print the module or item graph",
    "unused": "list the code that nothing reaches, or print a patch that removes it",
    "lsp": "serve the Language Server Protocol on stdio",
}


def main(argv: list[str]) -> int:
    arguments = None
    try:
        name = argv[0] if argv and argv[0] in COMMANDS else None
        command = import_module(f"typecheck_build.cli.{name}") if name else None
        arguments = parse_arguments(argv, COMMANDS, command)
        assert command is not None
        status: int = command.run(arguments)
        return status
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else UNCHECKED
    except ProjectError as error:
        write_failure(error, arguments)
        return UNCHECKED
    except MemoryError:
        write_failure(ProjectError("out-of-memory"), arguments)
        return UNCHECKED
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        from typecheck_build.languages.plugins import crash, has_plug_in

        if getattr(arguments, "verbose", False) or has_plug_in():
            sys.excepthook(type(error), error, error.__traceback__)
        write_failure(crash(error), arguments)
        return BUG


def run() -> None:
    """The console script."""
    serve(main)


def serve(command: Callable[[list[str]], int]) -> None:
    """Sets the process up, runs `command`, and exits with its status."""
    gc.disable()  # one collection costs a tenth of a run; commands that stay up collect by hand
    if sys.getfilesystemencoding() == "ascii":
        # In a C locale, Python can encode non-ASCII paths only in its UTF-8 mode.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    prepare_streams()
    status = command(sys.argv[1:])
    # Flush and skip the interpreter's shutdown, which would free millions of objects one by one.
    write("", "")
    os._exit(status)
