"""Writing to stdout and stderr: encodings, colour, and closed pipes."""

from __future__ import annotations

import errno
import io
import os
import sys

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.project.failure import ProjectError

if TYPE_CHECKING:
    from argparse import Namespace
    from typing import TextIO

_ESCAPE_CODES_MODE = 0x4  # ENABLE_VIRTUAL_TERMINAL_PROCESSING, of a Windows console
_BROKEN_STREAMS: list[TextIO] = []


def prepare_streams() -> None:
    """Makes the streams escape any character that they cannot encode, instead of raising."""
    # Windows would write a pipe or a file in a legacy code page, which few readers expect.
    is_legacy = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ascii = stream.encoding.lower() in ("ascii", "us-ascii", "ansi_x3.4-1968")
            encoding = "utf-8" if is_ascii or is_legacy else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def wants_color(choice: str, stream: TextIO | None) -> bool:
    if choice == "never":
        return False
    is_screen = enable_escape_codes(stream)
    return choice == "always" or (is_screen and not os.environ.get("NO_COLOR"))


def enable_escape_codes(stream: TextIO | None) -> bool:
    """Turns escape codes on in a Windows console, and returns whether the stream supports them."""
    if stream is None or not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        console = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        is_console = kernel.GetConsoleMode(console, ctypes.pointer(mode))
        return bool(is_console and kernel.SetConsoleMode(console, mode.value | _ESCAPE_CODES_MODE))
    return True


def write(out: str, err: str = "") -> None:
    for stream, text in ((sys.stderr, err), (sys.stdout, out)):
        if stream is None or stream in _BROKEN_STREAMS:
            continue
        try:
            stream.write(text)
            stream.flush()
        except OSError as error:
            is_windows_pipe = sys.platform == "win32" and error.errno == errno.EINVAL
            if isinstance(error, BrokenPipeError) or is_windows_pipe:
                _BROKEN_STREAMS.append(stream)  # a reader such as `head` has seen enough
            elif text and stream is sys.stdout:
                raise ProjectError("unwritable", path="stdout", cause=str(error.strerror)) from None


def has_lost_reader(stream: TextIO | None) -> bool:
    """Whether the stream's reader has gone. Without `poll`, only a failed write reveals that."""
    import select

    if stream in _BROKEN_STREAMS:
        return True
    if stream is None or not hasattr(select, "poll"):
        return False
    poll = select.poll()
    poll.register(stream, select.POLLOUT)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0))


def write_verbatim(text: str) -> None:
    """Writes to stdout as UTF-8, whatever the locale, without translating line endings."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    write(text)


def write_failure(error: ProjectError, arguments: Namespace | None) -> None:
    from typecheck_build.report.formats import FORMATS, render_failure

    format = getattr(arguments, "output_format", "full")
    color = wants_color(getattr(arguments, "color", "auto"), sys.stderr)
    out, err = render_failure(error, format if format in FORMATS else "full", color=color)
    write(out, err)
