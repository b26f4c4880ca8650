"""Finding the errors that have one cause, so that a report for people can fold them."""

from __future__ import annotations

from collections import Counter
from itertools import groupby
from textwrap import wrap

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.types import Alias, AliasDefinition, Con, Type
from typecheck_build.engine.diagnostics import Diagnostic
from typecheck_build.report.phrases import counted, listed
from typecheck_build.report.printable import printable
from typecheck_build.report.style import FAULT, PLAIN, STRONG, Line
from typecheck_build.report.types.difference import row_of, surplus_labels
from typecheck_build.report.types.names import nodes
from typecheck_build.report.types.text import TypePrinter

SHOWN = 3  # how many errors of a group are shown in full
_SMALLEST = SHOWN + 2  # folding one error saves nothing
_WIDTH = 96


class Group:
    """Errors that share one cause."""

    def __init__(self, cause: str, members: list[Diagnostic]) -> None:
        self.cause = cause
        self.members = members

    def rest(self) -> list[Line]:
        """The lines that list the folded errors by position."""
        folded = self.members[SHOWN:]
        title = counted(len(folded), "more error")
        cause = f" with the same cause: {printable(self.cause)}"
        lines: list[Line] = [[(FAULT, title), (STRONG, cause)]]
        for path, found in groupby(folded, lambda each: each.path):
            places = ", ".join(f"{each.region.line}:{each.region.column}" for each in found)
            rows = wrap(places, max(_WIDTH - len(path), _WIDTH // 3))
            lines += [[(PLAIN, f"  {printable(path)}:{row.rstrip(',')}")] for row in rows]
        return [*lines, [(STRONG, "  help: "), (PLAIN, "`--show-all` prints each in full")], []]


def groups_of(diagnostics: list[Diagnostic], suffix: str) -> list[Group]:
    """Groups errors by cause. One with several possible causes joins the commonest of them."""
    if len(diagnostics) < _SMALLEST:
        return []
    causes = [_causes(each.problem, suffix) for each in diagnostics]
    counts = Counter(cause for possible in causes for cause in possible)
    members: dict[str, list[Diagnostic]] = {}
    for diagnostic, possible in zip(diagnostics, causes, strict=True):
        if possible:
            members.setdefault(max(possible, key=counts.__getitem__), []).append(diagnostic)
    return [Group(cause, found) for cause, found in members.items() if len(found) >= _SMALLEST]


def _causes(problem: Problem, suffix: str) -> list[str]:
    facts = problem.facts
    name = facts.get("name", "").rpartition(".")[2]
    advice = problem.advice
    if advice is not None and advice.kind == "not-exposed":
        return [f"`{advice.facts['module']}` does not expose `{advice.facts['entry']}`"]
    if problem.code in ("unknown-name", "unknown-module", "ambiguous-name") and name:
        fault = "is ambiguous" if problem.code == "ambiguous-name" else "is not found"
        written = facts["name"] if problem.code == "unknown-module" else name
        return [f"`{written}` {fault}"]
    if problem.variant in ("pattern-arity", "type-arity") and name:
        return [f"`{name}` takes another number of arguments"]
    if problem.code == "missing-patterns" and problem.names not in ([], ["_"]):
        bare = [
            " ".join(word.rpartition(".")[2] for word in each.split()) for each in problem.names
        ]
        return [f"no arm matches {listed(bare, 'or')}"]
    if problem.code != "type-mismatch":
        return []
    suspects = facts.get("causes", "").split()
    uses = [f"the type of `{each}` does not fit its use" for each in suspects]
    return [*uses, *([] if problem.advice else _type_causes(problem, suffix))]


def _type_causes(problem: Problem, suffix: str) -> list[str]:
    if problem.variant == "no-field" and "name" in problem.facts:
        return [f"the record has no field `{problem.facts['name']}`"]
    if len(problem.types) != 4:
        return []
    expected, found = problem.types[2:]
    wanted, given = row_of(expected), row_of(found)
    if wanted is not None and given is not None:
        labels = surplus_labels(wanted, given) + surplus_labels(given, wanted)
        return [f"two records differ in {listed(sorted(labels))}"] if labels else []
    # Two errors that both confuse library types, such as `Int` and `String`, may be unrelated.
    if not any(_is_own(node) for node in nodes([expected, found])):
        return []
    # Use qualified names and not one module's spellings, so that the cause is equal across modules.
    printer = TypePrinter([expected, found], suffix, spell=_in_full, brief=True)
    one, other = sorted([printer.show(expected), printer.show(found)])
    return [f"`{one}` and `{other}` are different types"]


def _is_own(type: Type) -> bool:
    named = type.definition if isinstance(type, Alias) else type
    return isinstance(named, (Con, AliasDefinition)) and bool(named.module) and not named.package


def _in_full(named: Con | AliasDefinition) -> str:
    is_core = named.package.startswith("elm/") or named.module.rpartition(".")[2] == named.name
    return named.name if is_core else f"{named.module}.{named.name}"
