"""What watch mode adds to a report, and leaves out of it."""

from typecheck_build.report.phrases import counted
from typecheck_build.report.printable import width, without_color

CLEAR_SCREEN = "\x1b[H\x1b[2J"


def watching_line(clock: str) -> str:
    return f"[{clock}] Watching for changes; Ctrl-C stops.\n"


def shortened(out: str, err: str, columns: int, rows: int, has_verdict: bool) -> str:
    """The start of `out` that fits on the screen with `err`. A verdict on its last line is kept."""

    def height(text: str) -> int:
        widths = [width(line) for line in without_color(text).splitlines()]
        return sum(max(1, -(-each // columns)) for each in widths)

    # The cursor takes a row too.
    room = rows - height(err + watching_line("00:00:00")) - 1
    if height(out) <= room:
        return out
    lines = out.splitlines(keepends=True)
    verdict = lines.pop() if has_verdict else ""
    room -= height(_cut_line(len(lines)) + verdict)
    count = 0
    while count < len(lines) and (room := room - height(lines[count])) >= 0:
        count += 1
    # Cut at the blank line that ends an error, so that no later error is shown in part.
    count = max((at + 1 for at in range(count) if lines[at] == "\n"), default=max(count, 1))
    return "".join(lines[:count]) + _cut_line(len(lines) - count) + verdict


def _cut_line(count: int) -> str:
    return f"... {counted(count, 'more line')}, which `--show-all` prints\n"
