"""From a file's bytes to its text."""

from __future__ import annotations

from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE

from typecheck_build.hints import Final, final
from typecheck_build.project.failure import ProjectError

BYTE_ORDER_MARK: Final = "\ufeff"


@final
class Decoded:
    """A file's text. `fault` is the offset in it of the first invalid bytes, or -1."""

    def __init__(self, text: str, encoding: str, fault: int, variant: str = "encoding") -> None:
        self.text = text
        self.encoding = encoding
        self.fault = fault
        self.variant = variant  # of the syntax error there

    def sound_text(self, path: str) -> str:
        """The text, or a `ProjectError` if it had invalid bytes. For settings and manifests."""
        if self.fault >= 0:
            line = str(self.text.count("\n", 0, self.fault) + 1)
            raise ProjectError("undecodable", path=path, encoding=self.encoding, line=line)
        return self.text


def decode(data: bytes, encoding: str = "UTF-8") -> Decoded:
    try:
        return Decoded(data.decode(encoding), encoding, -1)
    except UnicodeDecodeError as error:
        fault = len(data[: error.start].decode(encoding))
        return Decoded(data.decode(encoding, "replace"), encoding, fault)


def detect_encoding(data: bytes) -> tuple[str, int]:
    """The encoding that a file marks, and the length of the mark."""
    if data.startswith(BOM_UTF8):
        return "UTF-8", len(BOM_UTF8)
    if data.startswith(BOM_UTF16_LE):
        return "UTF-16LE", 2
    if data.startswith(BOM_UTF16_BE):
        return "UTF-16BE", 2
    # No source starts with NUL, so one beside the first character is half of a UTF-16 unit.
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "UTF-16BE" if data[0] == 0 else "UTF-16LE", 0
    return "UTF-8", 0


def decode_as_marked(data: bytes) -> Decoded:
    encoding, mark = detect_encoding(data)
    decoded = decode(data[mark:], encoding)
    decoded.text = with_line_feeds(decoded.text)
    return decoded


def with_line_feeds(text: str) -> str:
    """Editors end a line at a lone CR too, and a comment must not run on past it."""
    if "\r" not in text:
        return text
    return "\r\n".join([part.replace("\r", "\n") for part in text.split("\r\n")])
