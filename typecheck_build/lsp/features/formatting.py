"""Formatting Elm, through the project's own `elm-format`."""

from __future__ import annotations

import asyncio
import os
import shutil
import subprocess
from pathlib import Path

from lsprotocol import types

from typecheck_build.languages.editing.difference import difference
from typecheck_build.lsp.server import Server
from typecheck_build.lsp.text import Text
from typecheck_build.lsp.uris import path_of
from typecheck_build.report.editor.formatting import NO_FORMATTER, formatter_failure

_COMMAND = "elm-format"
_MOST_SECONDS = 60


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_FORMATTING)(_format)


async def _format(
    server: Server, params: types.DocumentFormattingParams
) -> list[types.TextEdit] | None:
    path = path_of(params.text_document.uri)
    if path not in server.documents or not path.endswith(".elm"):
        return None
    text, command = server.documents[path].text, _find_formatter(path)
    if command is None:
        server.warn(NO_FORMATTER)
        return None
    try:
        formatted = await asyncio.to_thread(_run, command, text)
    except subprocess.CalledProcessError as error:
        server.warn(formatter_failure(command, error.stderr.decode(errors="replace")))
        return None
    except (OSError, subprocess.TimeoutExpired, UnicodeDecodeError) as error:
        server.warn(formatter_failure(command, str(error)))
        return None
    return _edits(text, formatted)


def _find_formatter(path: str) -> str | None:
    """The nearest that npm has installed above the file, or else the one on the PATH."""
    folders = [str(folder / "node_modules" / ".bin") for folder in Path(path).parents]
    return shutil.which(_COMMAND, path=os.pathsep.join([*folders, *os.get_exec_path()]))


def _run(command: str, text: Text) -> str:
    arguments = [command, "--stdin", "--elm-version=0.19", "--yes"]
    done = subprocess.run(
        arguments, input=text.data, capture_output=True, check=True, timeout=_MOST_SECONDS
    )
    return done.stdout.decode().replace("\r\n", "\n").replace("\n", text.line_ending)


def _edits(text: Text, formatted: str) -> list[types.TextEdit]:
    """One edit of the lines that differ, so that a cursor outside them stays in place."""
    if formatted == text.string or not formatted:
        return []
    old, new = difference(text.string, formatted)
    start = formatted.rfind("\n", 0, new.start) + 1
    rest = (text.string.find("\n", old.end) + 1 or len(text.string)) - old.end
    range = types.Range(text.position(start), text.position(old.end + rest))
    return [types.TextEdit(range, formatted[start : new.end + rest])]
