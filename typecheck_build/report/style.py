"""Colours and output options. A line is a list of chunks, and a chunk's role sets its colour."""

PLAIN = ""
STRONG = "strong"
FAULT = "fault"
ORIGIN = "origin"
FRAME = "frame"
MARKED = "marked"
WARNING = "warning"
SUCCESS = "success"

_ANSI = {
    STRONG: "1",
    FAULT: "1;31",
    ORIGIN: "1;36",
    FRAME: "1;34",
    MARKED: "1;33",
    WARNING: "1;33",
    SUCCESS: "1;32",
}

Chunk = tuple[str, str]  # a role, and printable text
Line = list[Chunk]


class Style:
    """The flags that shape a report. `formats.render` describes them."""

    def __init__(
        self,
        color: bool = False,
        explain: bool = False,
        quiet: bool = False,
        stream: bool = False,
        show_all: bool = False,
    ) -> None:
        self.color = color
        self.explain = explain
        self.quiet = quiet
        self.stream = stream
        self.show_all = show_all

    def paint(self, role: str, text: str) -> str:
        return f"\x1b[{_ANSI[role]}m{text}\x1b[0m" if self.color and role and text else text

    def lines(self, lines: list[Line]) -> str:
        return "".join("".join(self.paint(*chunk) for chunk in line) + "\n" for line in lines)
