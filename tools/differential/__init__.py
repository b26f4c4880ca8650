"""Compares `tcb check` with `elm make` on mutants of an Elm project. docs/elm.md has the method."""
