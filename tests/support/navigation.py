"""Asking the language server about names, and applying the edits that it answers with."""

from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from support.editor import Buffer

types = pytest.importorskip("lsprotocol.types")


@contextmanager
def opened(client, file):
    buffer = Buffer(client, file)
    try:
        yield buffer
    finally:
        buffer.close()


def caret(buffer, marked):
    """The position of the `^` in a piece of the buffer's text."""
    return buffer.position(buffer.text.index(marked.replace("^", "")) + marked.index("^"))


def file_of(uri):
    return Path(unquote(urlparse(uri).path))


def _offset(text, position):
    lines = text.split("\n")
    before = lines[position.line].encode("utf-16-le")[: 2 * position.character]
    return sum(len(line) + 1 for line in lines[: position.line]) + len(before.decode("utf-16-le"))


def edited(text, edits):
    spans = [(_offset(text, e.range.start), _offset(text, e.range.end), e.new_text) for e in edits]
    for start, end, new in sorted(spans, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def apply(edit):
    """Writes a `WorkspaceEdit` to the disk."""
    for uri, edits in edit.changes.items():
        file = file_of(uri)
        file.write_bytes(edited(file.read_bytes().decode(), edits).encode())


def shown(uri, range):
    """A place as `Module: its line`, with brackets round the range."""
    file = file_of(uri)
    marks = [(range.start, "["), (range.end, "]")]
    edits = [types.TextEdit(types.Range(at, at), mark) for at, mark in marks]
    line = edited(file.read_bytes().decode(), edits).split("\n")[range.start.line]
    return f"{file.stem}: {line.strip()}"
