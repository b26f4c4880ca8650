"""`Message`, the words of one error, and `Template`, which makes one from a problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.types import Type
from typecheck_build.report.phrases import cycle, listed
from typecheck_build.report.printable import printable
from typecheck_build.report.types.names import spell_from
from typecheck_build.report.types.text import MarkedText, TypePrinter

_LONGEST_FACT = 200


class Detail(NamedTuple):
    """A type under a heading, such as "expected"."""

    heading: str
    type: MarkedText


class Message:
    """The words of one error, before any output format lays them out.

    A sentence starts in lower case, has no full stop, and puts code in backticks. `label` is shown
    under the error's region and `origin` under its related region, so both appear only with source
    lines.
    """

    def __init__(self, summary: str, *, label: str = "", origin: str = "") -> None:
        self.summary = summary
        self.label = label
        self.origin = origin
        self.details: list[Detail] = []
        self.near: list[str] = []  # names that may have been meant
        self.notes: list[str] = []  # facts
        self.help: list[str] = []  # advice

    def remarks(self) -> list[tuple[str, str]]:
        """What follows the details, each under its heading."""
        notes = [("note", note) for note in self.notes]
        return notes + [("help", advice) for advice in [*self._question(), *self.help]]

    def text(self) -> str:
        """The whole message without source lines."""
        details = [(detail.heading, detail.type.text) for detail in self.details]
        lines = [f"{heading}: {text}" for heading, text in details + self.remarks()]
        return "\n".join(printable(line) for line in [self.summary, *lines])

    def line(self) -> str:
        """The facts on one line, without the advice."""
        text = self.summary
        if self.details:
            text += ": " + ", ".join(f"{each.heading} `{each.type.text}`" for each in self.details)
        return printable("; ".join([text, *self.notes, *self._question()]))

    def _question(self) -> list[str]:
        return [f"did you mean {listed(self.near, 'or')}?"] if self.near else []


class Template:
    """A message whose sentences have only blanks to fill.

    | blank        | filled with                      |
    |--------------|----------------------------------|
    | `{key}`      | `problem.facts[key]`             |
    | `{names}`    | `problem.names`, as a list       |
    | `{cycle}`    | `problem.names`, as a cycle      |
    | `{0}`, `{1}` | `problem.types[0]`, and so on    |

    With `suggests`, the problem's names are offered as what may have been meant.
    """

    def __init__(
        self,
        summary: str,
        *,
        label: str = "",
        origin: str = "",
        note: str = "",
        help: str = "",
        suggests: bool = False,
    ) -> None:
        self.sentences = (summary, label, origin, note, help)
        self.suggests = suggests

    def __call__(self, problem: Problem, suffix: str) -> Message:
        printer = printer_for(problem, suffix)
        types = [printer.show(type) for type in problem.types]
        blanks = {"names": listed(problem.names), "cycle": cycle(problem.names)}
        blanks.update((key, _shortened(fact)) for key, fact in problem.facts.items())
        summary, label, origin, note, help = [
            sentence.format(*types, **blanks) for sentence in self.sentences
        ]
        message = Message(summary, label=label, origin=origin)
        message.notes = [note] if note else []
        message.help = [help] if help else []
        message.near = problem.names if self.suggests else []
        return message


def printer_for(problem: Problem, suffix: str, types: list[Type] | None = None) -> TypePrinter:
    """Prints the problem's types, or `types`, as the module at fault would write them."""
    shown = problem.types if types is None else types
    return TypePrinter(shown, suffix, spell=spell_from(problem.spellings), brief=True)


def _shortened(fact: str) -> str:
    return fact if len(fact) <= _LONGEST_FACT else f"{fact[:_LONGEST_FACT]}..."


# A `Template` or a function that makes a problem's message, given its language's suffix.
Wording = Callable[[Problem, str], Message]
# By code and variant. The variant "" is the fallback for its code.
Table = dict[tuple[str, str], Wording]
