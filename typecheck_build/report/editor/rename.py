"""Why a rename is refused."""

from __future__ import annotations

from typecheck_build.report.printable import printable

NOTHING_TO_RENAME = "There is no value, variable, type, constructor or import alias here to rename."
_REASONS = {
    "package": "it belongs to the package {package}",
    "language": "this language's front end does not report where its names are",
    "module": "a module is named by its file",
    "operator": "it is an operator",
    "main": "`main` is where a program starts",
    "field": "a record pattern binds it, so it is also the name of a field",
    "capitalised": "`{new}` is not a name that starts with a capital letter",
    "lower-case": "`{new}` is a keyword, or is not a name that starts with a small letter",
    "errors": "an error in {place} may hide some of its uses",
    "tests": "{place} may use it, and the tests cannot be checked",
    "declared": "it would clash with the `{new}` declared at {place}",
    "variable": "it would clash with the variable `{new}` at {place}, or shadow it",
    "shadows": "it would shadow the `{new}` declared at {place}",
    "captures": "it would shadow the `{new}` used at {place}",
    "qualifier": "it would clash with another import that goes by `{new}` in {place}",
    "in-scope": "it would clash with another `{new}` that is in scope in {place}",
}


def refusal(reason: str, old: str, new: str, place: str, package: str) -> str:
    why = _REASONS[reason].format(new=new, place=place, package=package)
    return printable(f"Cannot rename `{old}`: {why}.")
