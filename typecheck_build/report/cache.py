"""What `tcb cache` says."""

from __future__ import annotations

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.printable import printable

if TYPE_CHECKING:
    from typecheck_build.engine.cache.upkeep import Usage


def usage_lines(folder: str, usage: Usage, limit: int) -> str:
    unreadable = "unknown, since the database cannot be read"
    rows = {
        "folder": printable(folder),
        "size": _size(usage.size),
        "limit": _size(limit),
        "entries": unreadable if usage.entries is None else f"{usage.entries:,}",
        "snapshots": f"{usage.snapshots:,}",
    }
    return "".join(f"{name + ':':<11}{value}\n" for name, value in rows.items())


def freed_line(folder: str, freed: int, left: int) -> str:
    rest = f"; {_size(left)} is left" if left else ""
    return f"Freed {_size(freed)} in {printable(folder)}{rest}.\n"


def _size(count: int) -> str:
    if count < 1 << 10:
        return f"{count} B"
    return f"{count / (1 << 10):.1f} KiB" if count < 1 << 20 else f"{count / (1 << 20):,.1f} MiB"
