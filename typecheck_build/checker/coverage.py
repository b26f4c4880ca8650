"""Pattern coverage: which values no arm matches, and which arms no value reaches.

The values are split by constructor until the first remaining arm matches all that are left.
"""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.limits import COVERAGE_STEPS
from typecheck_build.checker.patterns import (
    Alternatives,
    AsPattern,
    Binder,
    ConstructorPattern,
    ListPattern,
    LiteralPattern,
    Pattern,
    RecordPattern,
    TuplePattern,
    VariantPattern,
    Wildcard,
)
from typecheck_build.checker.problems import Problem, RefusalError, Span, too_complex
from typecheck_build.checker.symbols import Family
from typecheck_build.checker.types import Row
from typecheck_build.hints import Final, final

_MOST_EXAMPLES: Final = 5
_LIST: Final = Family({"[]": 0, "::": 2})


@final
class Match:
    """Patterns that must together cover their type."""

    def __init__(self, span: Span, patterns: list[Pattern], is_case: bool) -> None:
        self.span = span
        self.patterns = patterns
        self.is_case = is_case


@final
class _Shape:
    """A simplified pattern: a constructor and its subpatterns.

    A literal has no family, because no list of literals is exhaustive.
    """

    def __init__(self, name: str, parts: list[_Shape], family: Family | None) -> None:
        self.name = name
        self.parts = parts
        self.family = family


_ANY: Final = _Shape("_", [], None)
_ONLY: Final = Family({"": 0})  # of a tuple, which has no siblings


@final
class _Line:
    """A row of the pattern matrix: the cells of one arm that remain to be matched.

    `is_open` is false if another branch of the search decides whether the arm is reachable.
    """

    def __init__(self, arm: int, cells: list[_Shape], is_open: bool) -> None:
        self.arm = arm
        self.cells = cells
        self.is_open = is_open


class _UnresolvedError(Exception):
    """A constructor is unknown, so nothing can be said about the match."""


def check_coverage(match: Match) -> list[Problem]:
    if _is_plainly_exact(match.patterns):
        return []
    try:
        lines = [_Line(arm, [_shape(pattern)], True) for arm, pattern in enumerate(match.patterns)]
    except _UnresolvedError:
        return []
    search = _Search(match)
    missing = search.explore(lines, 1, True)
    problems = [
        Problem("redundant-pattern", "arm", pattern)
        for arm, pattern in enumerate(match.patterns)
        if not search.reached[arm]
    ]
    if missing:
        examples = [_show(example[0], False) for example in missing]
        variant = "case" if match.is_case else "irrefutable"
        facts = {"more": "yes"} if len(examples) > _MOST_EXAMPLES else {}
        names = examples[:_MOST_EXAMPLES]
        problems.append(Problem("missing-patterns", variant, match.span, facts, names=names))
    return problems


def _is_plainly_exact(patterns: list[Pattern]) -> bool:
    """Most matches name each constructor once and bind its fields, or end in a needed wildcard."""
    seen: set[str] = set()
    family: Family | None = None
    for pattern in patterns:
        if isinstance(pattern, (Binder, Wildcard)):
            return pattern is patterns[-1] and (family is None or len(seen) < len(family.arities))
        if not isinstance(pattern, ConstructorPattern) or pattern.constructor is None:
            return False
        family = family or pattern.constructor.family
        if pattern.constructor.family is not family or pattern.constructor.name in seen:
            return False
        for argument in pattern.arguments:
            if not isinstance(argument, (Binder, Wildcard, RecordPattern)):
                return False
        seen.add(pattern.constructor.name)
    return family is not None and len(seen) == len(family.arities)


def _shape(pattern: Pattern) -> _Shape:
    if isinstance(pattern, ConstructorPattern):
        constructor = pattern.constructor
        if constructor is None:
            raise _UnresolvedError
        parts = [_shape(argument) for argument in pattern.arguments]
        return _Shape(constructor.name, parts, constructor.family)
    if isinstance(pattern, TuplePattern):
        return _Shape("()", [_shape(part) for part in pattern.parts], _ONLY)
    if isinstance(pattern, LiteralPattern):
        return _Shape(pattern.value, [], None)
    if isinstance(pattern, ListPattern):
        shape = _Shape("[]", [], _LIST) if pattern.rest is None else _shape(pattern.rest)
        for head in reversed(pattern.heads):
            shape = _Shape("::", [_shape(head), shape], _LIST)
        return shape
    if isinstance(pattern, AsPattern):
        return _shape(pattern.pattern)
    if isinstance(pattern, VariantPattern):
        return _Shape(f"<{pattern.label}", [_shape(pattern.payload)], _labels(pattern.alternatives))
    return _ANY


def _labels(alternatives: Alternatives) -> Family | None:
    """The variants of the sum, unless its row is not known."""
    row = None if alternatives.row is None else unfold(alternatives.row)
    if alternatives.family is None and isinstance(row, Row):
        alternatives.family = Family({f"<{label}": 1 for label in row.fields})
    return alternatives.family


@final
class _Search:
    """The search through one match, which records the arms that it finds reachable."""

    def __init__(self, match: Match) -> None:
        self.span = match.span
        self.reached = [False] * len(match.patterns)
        self.steps = 0

    def explore(self, lines: list[_Line], width: int, wants_examples: bool) -> list[list[_Shape]]:
        """Marks the arms that some value reaches, and returns values that reach none."""
        if not wants_examples:
            while lines and (not lines[-1].is_open or self.reached[lines[-1].arm]):
                lines.pop()
        if not lines:
            return [[_ANY] * width] if wants_examples else []
        column = 0
        while column < width and lines[0].cells[column] is _ANY:
            column += 1
        if column == width:
            self.reached[lines[0].arm] = True
            return []
        return self.split(lines, width, column, wants_examples)

    def split(
        self, lines: list[_Line], width: int, column: int, wants_examples: bool
    ) -> list[list[_Shape]]:
        heads: dict[str, _Shape] = {}
        for line in lines:
            cell = line.cells[column]
            if cell is not _ANY and cell.name not in heads:
                heads[cell.name] = cell
        family = lines[0].cells[column].family
        is_complete = family is not None and len(heads) >= len(family.arities)

        # Where a constructor is left out, its values alone show whether a wildcard is reached and
        # whether anything is missing. The other branches need not, which avoids most blow-ups.
        branches: dict[str, list[_Line]] = {name: [] for name in heads}
        others: list[_Line] = []
        for line in lines:
            cell = line.cells[column]
            if cell is not _ANY:
                if len(cell.parts) == len(heads[cell.name].parts):
                    branches[cell.name].append(self.replace(line, column, cell.parts, True))
                continue
            others.append(self.replace(line, column, [], True))
            for name, head in heads.items():
                wildcards = [_ANY] * len(head.parts)
                branches[name].append(self.replace(line, column, wildcards, is_complete))

        examples: list[list[_Shape]] = []
        if not is_complete:
            for rest in self.explore(others, width - 1, wants_examples):
                for absent in _absent(family, heads):
                    examples.append([*rest[:column], absent, *rest[column:]])
        for name, head in heads.items():
            end = column + len(head.parts)
            wanted = wants_examples and is_complete and len(examples) <= _MOST_EXAMPLES
            for cells in self.explore(branches[name], width - 1 + len(head.parts), wanted):
                whole = _Shape(name, cells[column:end], family)
                examples.append([*cells[:column], whole, *cells[end:]])
        return examples[: _MOST_EXAMPLES + 1] if examples else examples

    def replace(self, line: _Line, column: int, parts: list[_Shape], is_open: bool) -> _Line:
        self.steps += len(line.cells)
        if self.steps > COVERAGE_STEPS:
            raise RefusalError(too_complex("patterns", self.span, COVERAGE_STEPS))
        cells = line.cells
        if len(cells) > 1:
            parts = cells[:column] + parts + cells[column + 1 :]
        return _Line(line.arm, parts, line.is_open and is_open)


def _absent(family: Family | None, present: dict[str, _Shape]) -> list[_Shape]:
    if family is None:
        return [_ANY]
    shapes: list[_Shape] = []
    for name, arity in family.arities.items():
        if name not in present and len(shapes) <= _MOST_EXAMPLES:
            shapes.append(_Shape(name, [_ANY] * arity, family))
    return shapes


def _show(shape: _Shape, is_argument: bool) -> str:
    """An example, written as the pattern that would match it."""
    if shape.name == "()":
        return f"({', '.join([_show(part, False) for part in shape.parts])})"
    if shape.name.startswith("<"):
        return f"{shape.name} = {_show(shape.parts[0], False)}>"
    if not shape.parts:
        return shape.name
    if shape.family is _LIST:
        head, rest = shape.parts
        text = f"{_show(head, head.family is _LIST)} :: {_show(rest, False)}"
    else:
        text = " ".join([shape.name, *[_show(part, True) for part in shape.parts]])
    return f"({text})" if is_argument else text
