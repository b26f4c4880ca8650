"""What the text of a module says of its imports and exports, and how to add to either."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Edit, insertion
from typecheck_build.hints import Final, final

_ALIAS_CLAUSE: Final = re.compile(r"\s+as\s+\w+")


@final
class Listing:
    """How an `exposing` list names a declared name: `Shape(..)` for a constructor, in Elm."""

    def __init__(self, entry: str, is_exposed: bool) -> None:
        self.entry = entry
        self.is_exposed = is_exposed


class Surface:
    """A module's import and export lists. Positions count from the start of the file."""

    def __init__(self, qualifiers: list[tuple[str, str]]) -> None:
        self.qualifiers = qualifiers  # each import's module, with its qualifier

    def listing(self, name: str, is_type: bool) -> Listing | None:
        """None if the module does not declare the name."""
        raise NotImplementedError

    def would_receive(self, module: str, entry: str) -> bool:
        """Whether an import would give the name unqualified, if `module` exposed it."""
        return False

    def add_export(self, entry: str) -> list[Edit]:
        return []

    def extend_import(self, module: str, entries: list[str]) -> list[Edit]:
        """Adds to the `exposing` list of an import. It has no edits if none is written."""
        raise NotImplementedError


def import_line(module: str, qualifier: str, entries: list[str]) -> str:
    alias = "" if qualifier == module else f" as {qualifier}"
    return f"import {module}{alias}{_exposing_clause(entries)}"


def add_exposing(text: str, name_end: int, entries: list[str]) -> Edit:
    """Adds an `exposing` list to an import without one, whose module name ends at `name_end`."""
    alias = _ALIAS_CLAUSE.match(text, name_end)
    return insertion(name_end if alias is None else alias.end(), _exposing_clause(entries))


def _exposing_clause(entries: list[str]) -> str:
    return f" exposing ({', '.join(entries)})" if entries else ""
