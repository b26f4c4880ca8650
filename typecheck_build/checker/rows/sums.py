"""Gathering the variant patterns of a `case` into the sums that they match."""

from __future__ import annotations

from typecheck_build.checker.patterns import (
    Alternatives,
    AsPattern,
    Binder,
    ConstructorPattern,
    ListPattern,
    Pattern,
    VariantPattern,
    Wildcard,
    subpatterns,
)
from typecheck_build.hints import Final, final

# One label beside a catch-all, as in `| <A = 0> -> a | _ -> b`, may also match a sum of that label
# alone, which needs no evidence. A reading is a pattern depth: at that depth or deeper, such a sum
# is closed. An item fails only if it fails under every reading, and reports the last one's errors.
READINGS: Final = (1, 0, 1 << 30)


@final
class Sums:
    """Gives the variant patterns at each position of a `case` their shared `Alternatives`."""

    def __init__(self) -> None:
        self.reading = READINGS[0]
        self.has_other_readings = False

    def gather(self, column: list[Pattern], has_catch_all: bool = False, depth: int = 0) -> None:
        """`column` holds the patterns at one position of the arms."""
        variants: list[VariantPattern] = []
        columns: dict[tuple[str, int], list[Pattern]] = {}
        for pattern in column:
            while isinstance(pattern, AsPattern):
                pattern = pattern.pattern
            if isinstance(pattern, VariantPattern):
                variants.append(pattern)
            elif isinstance(pattern, (Binder, Wildcard)):
                has_catch_all = True
            for index, part in enumerate(subpatterns(pattern)):
                columns.setdefault(_position(pattern, index), []).append(part)
        if variants:
            alternatives = Alternatives([variant.label for variant in variants], has_catch_all)
            if has_catch_all and len(alternatives.payloads) == 1:
                self.has_other_readings = True
                alternatives.is_open = depth < self.reading
            for variant in variants:
                variant.alternatives = alternatives
        for parts in columns.values():
            self.gather(parts, has_catch_all, depth + 1)


def _position(pattern: Pattern, index: int) -> tuple[str, int]:
    """Equal for the parts of two patterns that match values of one type."""
    if isinstance(pattern, ConstructorPattern):
        return pattern.name, index
    if isinstance(pattern, VariantPattern):
        return pattern.label, index
    if isinstance(pattern, ListPattern):
        return ("head" if index < len(pattern.heads) else "rest"), 0
    return "", index
