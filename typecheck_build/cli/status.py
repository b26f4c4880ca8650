"""Exit statuses."""

from typecheck_build.engine.outcome import BUG, CLEAN, ERRORS, UNCHECKED

__all__ = ["BUG", "CLEAN", "ERRORS", "INTERRUPTED", "UNCHECKED"]

INTERRUPTED = 130
