"""An editor's side of a session with the language server."""

import asyncio

import pytest

types = pytest.importorskip("lsprotocol.types")


class Buffer:
    def __init__(self, client, file, text=None, uri=None):
        self.client = client
        self.uri = uri or file.as_uri()
        self.id = types.TextDocumentIdentifier(self.uri)
        self.version = 1
        self.text = file.read_bytes().decode() if text is None else text
        item = types.TextDocumentItem(self.uri, file.suffix[1:], self.version, self.text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def position(self, offset):
        lines = self.text[:offset].split("\n")
        return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    def range(self, text):
        start = self.text.index(text)
        return types.Range(self.position(start), self.position(start + len(text)))

    def type(self, old, new):
        change = types.TextDocumentContentChangePartial(self.range(old), new)
        self.text = self.text.replace(old, new, 1)
        self.version += 1
        id = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(id, [change]))

    def caret(self, old, new):
        """Types `new` in place of `old`, and gives the position of the `‸` in it."""
        offset = self.text.index(old) + new.index("‸")
        self.type(old, new.replace("‸", ""))
        return self.position(offset)

    def offset(self, position):
        lines = self.text.split("\n")
        before = lines[position.line].encode("utf-16-le")[: 2 * position.character]
        return sum(len(line) + 1 for line in lines[: position.line]) + len(
            before.decode("utf-16-le")
        )

    def apply(self, edits):
        text = self.text
        for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        self.type(self.text, text)

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    async def hover(self, text):
        params = types.HoverParams(self.id, self.range(text).start)
        return await self.client.text_document_hover_async(params)

    async def shows(self, *codes):
        """Waits until these are the errors of the present text."""
        await self.actions("")  # which is answered only after a check
        return await shows(self.client, self.uri, *codes)

    async def actions(self, text):
        params = types.CodeActionParams(self.id, self.range(text), types.CodeActionContext([]))
        return await self.client.text_document_code_action_async(params)


async def shows(client, file, *codes):
    """Waits until these are the diagnostics of a file, or of a URI."""
    uri = file if isinstance(file, str) else file.as_uri()
    async with asyncio.timeout(60):
        while uri not in client.diagnostics or [d.code for d in client.diagnostics[uri]] != [
            *codes
        ]:
            await asyncio.sleep(0.005)
    return client.diagnostics[uri]
