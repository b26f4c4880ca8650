"""Writing to stdout and stderr, whatever they lead to."""

from __future__ import annotations

import io
import os
import sys

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.project.failure import ProjectError

if TYPE_CHECKING:
    from argparse import Namespace
    from typing import TextIO


def prepare_streams() -> None:
    """A locale that cannot spell a character must not turn a report into a crash."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ascii = stream.encoding.lower() in ("ascii", "us-ascii", "ansi_x3.4-1968")
            stream.reconfigure(encoding="utf-8" if is_ascii else None, errors="backslashreplace")


def wants_color(choice: str, stream: TextIO | None) -> bool:
    if choice != "auto":
        return choice == "always"
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return not is_plain and stream is not None and stream.isatty()


def write(out: str, err: str = "") -> None:
    for stream, text in ((sys.stderr, err), (sys.stdout, out)):
        try:
            if stream is not None:
                stream.write(text)
                stream.flush()
        except BrokenPipeError:
            pass  # a reader such as `head` has seen enough
        except OSError as error:
            if text and stream is sys.stdout:
                raise ProjectError("unwritable", path="stdout", cause=str(error.strerror)) from None


def write_verbatim(text: str) -> None:
    """To stdout as UTF-8, whatever the locale, and with its line endings as they are."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    write(text)


def write_failure(error: ProjectError, arguments: Namespace | None) -> None:
    from typecheck_build.report.formats import FORMATS, render_failure

    format = getattr(arguments, "output_format", "full")
    color = wants_color(getattr(arguments, "color", "auto"), sys.stderr)
    out, err = render_failure(error, format if format in FORMATS else "full", color=color)
    write(out, err)
