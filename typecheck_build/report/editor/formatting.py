"""Why a file could not be formatted."""

from __future__ import annotations

from typecheck_build.report.printable import printable, without_color

NO_FORMATTER = (
    "Formatting needs elm-format, which is neither in node_modules/.bin nor on the PATH. "
    "`npm install --save-dev elm-format` adds it to the project."
)
_LONGEST_CAUSE = 300


def formatter_failure(command: str, output: str) -> str:
    cause = " ".join(without_color(output).split())[:_LONGEST_CAUSE]
    return printable(f"{command} could not format this file: {cause or 'it gave no reason'}")
