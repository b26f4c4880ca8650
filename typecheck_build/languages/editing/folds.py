"""The stretches of lines that an editor can fold."""

from __future__ import annotations

from bisect import bisect_right

from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.trivia import Trivia

CODE: Final = "code"
COMMENT: Final = "comment"
IMPORTS: Final = "imports"


@final
class Fold:
    """Lines count from 0, and the last one is folded too. `depth` counts the folds around it."""

    def __init__(self, kind: str, first: int, last: int, depth: int = 0) -> None:
        self.kind = kind
        self.first = first
        self.last = last
        self.depth = depth


def folds_of(trivia: Trivia) -> list[Fold]:
    """Comments, the imports, and each line with the more indented lines under it."""
    lines = trivia.text.split("\n")
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + len(line) + 1)
    folds: list[Fold] = []
    hidden: set[int] = set()  # the lines that continue a comment or a literal
    for block in trivia.blocks():
        first, last = bisect_right(starts, block.start) - 1, bisect_right(starts, block.end - 1) - 1
        hidden.update(range(first + 1, last + 1))
        if trivia.text.startswith("{-", block.start):
            folds.append(Fold(COMMENT, first, last))
    code = _by_indentation(lines, hidden)
    imports = [each for each in code if lines[each.first].startswith("import ")]
    if len(imports) > 1:
        folds.append(Fold(IMPORTS, imports[0].first, imports[-1].last))
    # An editor has room for one fold on a line, so the first kind here wins.
    by_line = {fold.first: fold for fold in code + folds if fold.first < fold.last}
    return [by_line[number] for number in sorted(by_line)]


def _by_indentation(lines: list[str], hidden: set[int]) -> list[Fold]:
    folds: list[Fold] = []
    enclosing: list[Fold] = []
    margins: list[int] = []
    last = 0
    for number, line in enumerate(lines):
        content = line.lstrip()
        if number in hidden:
            last = number
        elif content and not content.startswith("--"):
            margin = len(line) - len(content)
            while margins and margins[-1] >= margin:
                margins.pop()
                enclosing.pop().last = last
            folds.append(Fold(CODE, number, number, len(enclosing)))
            enclosing.append(folds[-1])
            margins.append(margin)
            last = number
    for fold in enclosing:
        fold.last = last
    return folds
