"""What a run prints, as the text for stdout and the text for stderr.

A clean run takes milliseconds, so the files of `output/` import their wording only when needed.
"""

from __future__ import annotations

from importlib import import_module

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.style import Style

if TYPE_CHECKING:
    from types import ModuleType

    from typecheck_build.engine.outcome import Outcome
    from typecheck_build.project.failure import ProjectError

FORMATS = ("full", "concise", "json", "github", "sarif", "elm")


def render(
    outcome: Outcome,
    format: str,
    *,
    color: bool = False,
    explain: bool = False,
    quiet: bool = False,
    stream: bool = False,
    show_all: bool = False,
) -> tuple[str, str]:
    """`quiet` leaves out the closing summary and the warnings.

    With `stream`, more reports will follow, so each JSON format gives exactly one line.
    With `show_all`, `full` does not fold the errors that have one cause.
    """
    style = Style(color, explain, quiet, stream, show_all)
    streams: tuple[str, str] = _output(format).render(outcome, style)
    return streams


def render_failure(error: ProjectError, format: str, *, color: bool = False) -> tuple[str, str]:
    """A format without its own `render_failure` prints the failure as plain text on stderr."""
    from typecheck_build.report.summary import failure_lines

    own = getattr(_output(format), "render_failure", None)
    return ("", failure_lines(error, Style(color))) if own is None else own(error)


def _output(format: str) -> ModuleType:
    if format not in FORMATS:
        raise ValueError(f"the formats are {', '.join(FORMATS)}, not {format!r}")
    return import_module(f"{__package__}.output.{format}")
