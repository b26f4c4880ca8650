"""The type checker. It imports no other part of the package and does no I/O."""
