"""One mutant, both verdicts on it, and how the two compare."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field

from .checkers import Fault, Verdict
from .source import Source

Declaration = tuple[str, int]  # a path, and a number in the order of that file
# The titles of the compiler's reports that come after parsing. Its parser has far more.
_AFTER_PARSING = re.compile(
    "AMBIGUOUS|BAD (FLAGS|IMPORT|MAIN|PORT|TUPLE|EXPORT)|CYCLIC|IMPORT CYCLE|INFINITE TYPE"
    "|MISSING PATTERNS|MODULE NOT FOUND|NAME CLASH|NAMING ERROR|PORT ERROR|REDUNDANT|SHADOWING"
    "|TOO (FEW|MANY) ARGS|TYPE MISMATCH|UNBOUND|UNKNOWN (EXPORT|OPERATOR)|UNSAFE PATTERN"
    "|UNUSED TYPE|ALIAS PROBLEM|INFIX PROBLEM|NO MAIN"
)


@dataclass
class Trial:
    mutator: str
    path: str
    line: int
    sources: dict[str, Source]  # with the mutant at `path`
    elm: Verdict
    tcb: Verdict
    fixes: list[str] = field(default_factory=list)  # the outcome of each that tcb offered

    def declarations(self, faults: list[Fault]) -> set[Declaration]:
        """Those that the faults touch."""
        touched: set[Declaration] = set()
        for fault in faults:
            source = self.sources.get(fault.path)
            starts = [] if source is None else source.declaration_starts()
            first, last = bisect_right(starts, fault.line), bisect_right(starts, fault.end_line)
            touched.update((fault.path, number) for number in range(first, last + 1))
        return touched

    def outcome(self) -> str:
        if self.elm.word == "crashed":
            return "elm-crashed" if self.tcb.word != "crashed" else "verdict-differs"
        if self.elm.word != self.tcb.word:
            return "verdict-differs"
        if self.elm.word == "passed":
            return "both-pass"
        if not self.elm.faults:
            return "both-refuse-unplaced"
        is_shared = self.declarations(self.elm.faults) & self.declarations(self.tcb.faults)
        return "same-blame" if is_shared else "blame-differs"

    def has_syntax_error(self) -> bool:
        """As the compiler sees it."""
        return any(not _AFTER_PARSING.match(fault.title) for fault in self.elm.faults)

    def marks(self) -> list[str]:
        """All that the tally counts of this trial."""
        marks = ["mutants", self.outcome(), *self.fixes]
        if self.further():
            marks.append("blames-further")
        if self.has_syntax_error():
            count = len(self.tcb.faults)
            marks += ["syntax", f"syntax-gives-{count}"] + (["flood"] if count > 1 else [])
        return marks

    def further(self) -> set[Declaration]:
        """What tcb blames besides the mutated declaration and those that the compiler blames."""
        known = self.declarations([*self.elm.faults, Fault(self.path, self.line, self.line, "")])
        return {
            min(touched)
            for fault in self.tcb.faults
            if known.isdisjoint(touched := self.declarations([fault]))
        }
