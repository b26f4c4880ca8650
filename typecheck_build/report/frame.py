"""A whole diagnostic laid out for reading: the source lines, the types, then the remarks."""

from __future__ import annotations

import re
from itertools import groupby
from textwrap import wrap

from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.report.message import Detail, Message
from typecheck_build.report.printable import printable, width
from typecheck_build.report.snippet import gutter_width, snippet
from typecheck_build.report.style import FAULT, FRAME, MARKED, PLAIN, STRONG, Line

_TEXT_WIDTH = 86  # beside a heading, so that a line stays under 100 columns
_CODE = re.compile("`[^`]*`")


def heading(diagnostic: Diagnostic, message: Message) -> list[Line]:
    title = f"error[{printable(diagnostic.problem.code)}]"
    item = f" (in {printable(diagnostic.item)})" if diagnostic.item else ""
    margin = " " * gutter_width(diagnostic)
    return [
        [(FAULT, title), (STRONG, f": {printable(message.summary)}")],
        [(FRAME, f"{margin}--> "), (PLAIN, location(diagnostic) + item)],
        [(FRAME, f"{margin} |")],
    ]


def location(diagnostic: Diagnostic) -> str:
    return f"{printable(diagnostic.path)}:{diagnostic.region.line}:{diagnostic.region.column}"


def body(diagnostic: Diagnostic, message: Message) -> list[Line]:
    margin = " " * (gutter_width(diagnostic) + 1)
    below: list[Line] = []
    longest = max((len(detail.heading) for detail in message.details), default=0)
    for detail in message.details:
        below += _under_heading(margin + detail.heading.rjust(longest), _type_lines(detail))
    for title, remark in message.remarks():
        rows = _wrapped(printable(remark))
        below += _under_heading(margin + title, [[(PLAIN, row)] for row in rows])
    lines = snippet(diagnostic, message)
    return [*lines, [(FRAME, f"{margin}|")], *below] if below else lines


def _wrapped(text: str) -> list[str]:
    """Code in backticks stays on one line, ready to paste."""
    glued = _CODE.sub(lambda code: code[0].replace(" ", "\0"), text)
    rows = wrap(glued, _TEXT_WIDTH, break_long_words=False, break_on_hyphens=False)
    return [row.replace("\0", " ") for row in rows]


def _under_heading(title: str, lines: list[Line]) -> list[Line]:
    first, rest = (STRONG, f"{title}: "), (PLAIN, " " * (len(title) + 2))
    return [[rest if index else first, *line] for index, line in enumerate(lines)]


def _type_lines(detail: Detail) -> list[Line]:
    """The type, wrapped. A row of `~` underlines the marked parts, so they show without colour."""
    text, marks = detail.type
    roles = [PLAIN] * len(text)
    for start, end in marks:
        roles[start:end] = [MARKED] * (end - start)
    lines: list[Line] = []
    start = 0
    for row in _wrapped(text):
        start = text.index(row, start)
        runs = groupby(range(start, start + len(row)), roles.__getitem__)
        line = [(role, "".join(text[index] for index in run)) for role, run in runs]
        start += len(row)
        lines.append(line)
        strokes = "".join(("~" if role else " ") * width(part) for role, part in line).rstrip()
        if strokes and PLAIN in roles:
            lines.append([(MARKED, strokes)])
    return lines
