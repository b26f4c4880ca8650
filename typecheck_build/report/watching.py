"""What watch mode adds to a report."""

CLEAR_SCREEN = "\x1b[H\x1b[2J"


def watching_line(clock: str) -> str:
    return f"[{clock}] Watching for changes; Ctrl-C stops.\n"
