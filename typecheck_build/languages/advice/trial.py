"""Checking an item again with some edits applied, to see which of its problems they remove."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.problems import Advice, Edit, Fix, Problem, RefusalError, Span
from typecheck_build.checker.substitute import Substitution
from typecheck_build.checker.symbols import (
    NOWHERE,
    VALUE,
    Environment,
    Symbol,
    Value,
)
from typecheck_build.checker.terms import Definition, Name
from typecheck_build.checker.types import App, Fun, Scheme, Type, Var, holds_error
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.tree import Tree
from typecheck_build.languages.advice.vocabulary import Questions

# Placeholders for code that is missing. Trials resolve them to polymorphic values.
ANY_VALUE: Final = "anyValue__"
ANY_STEP: Final = "anyStep__"  # of a pipeline, giving one argument to a function in a container

_A: Final = Var("a")
_B: Final = Var("b")
_F: Final = Var("f", constructor_kind(1))
_STAND_INS: Final = {
    ANY_VALUE: Value(NOWHERE, ANY_VALUE, Scheme([_A], _A)),
    ANY_STEP: Value(
        NOWHERE, ANY_STEP, Scheme([_F, _A, _B], Fun(App(_F, Fun(_A, _B)), App(_F, _B)))
    ),
}

# The trials of one item may check this many characters, or this many times its own text.
_BUDGET: Final = 400_000
_LEAST_TRIALS: Final = 8
_COST_OF_UNKNOWN_NAME: Final = 300  # in characters, since each trial looks for suggestions again
_MANY: Final = 100  # with more unknown names than this, `_LEAST_TRIALS` does not apply

Parse = Callable[[str, Environment], Definition]


@final
class Repair:
    """Edits that may remove a problem, and what to tell the user if they do.

    With an `action`, the edits are offered as a fix.
    """

    def __init__(
        self, edits: list[Edit], advice: Advice | None, action: str = "", subject: str = ""
    ) -> None:
        self.edits = edits
        self.advice = advice
        self.fix = Fix(action, subject, edits) if action else None
        # Repairs with the same key make the same change at different calls of one function.
        self.key = ""
        # A weak repair may work by luck, so it must also remove the problem's `silenced` ones.
        self.is_weak = False
        self.least_removed = 1  # of the problems, for it to count as a success


def weak(repairs: list[Repair]) -> list[Repair]:
    for repair in repairs:
        repair.is_weak = True
    return repairs


@final
class Result:
    """The outcome of one trial: the rechecked definition, and the problems removed and left."""

    def __init__(self, definition: Definition, removed: set[Problem], left: list[Problem]) -> None:
        self.definition = definition
        self.removed = removed  # of the original problems
        self.left = left  # with positions in the edited text

    def stand_in_types(self) -> list[Type]:
        """The type that each `ANY_VALUE` took, in the order of the text."""
        terms = Tree(self.definition).terms
        stand_ins = [each for each in terms if isinstance(each, Name) and each.name == ANY_VALUE]
        solution = Substitution()
        return [solution.of(each.type) for each in sorted(stand_ins, key=lambda each: each.start)]


@final
class FaultyItem:
    """An item that has been checked and has problems."""

    def __init__(
        self,
        text: str,
        definition: Definition,
        environment: Environment,
        dialect: Dialect,
        parse: Parse,
    ) -> None:
        self.text = text
        self.tree = Tree(definition)
        self.environment = environment
        self.dialect = dialect
        self.parse = parse
        self.questions = Questions(environment, definition.annotation is not None)
        self.problems = _with_silenced(environment.problems)
        unknowns = sum([problem.code == "unknown-name" for problem in self.problems])
        affordable = _BUDGET // (len(text) + unknowns * _COST_OF_UNKNOWN_NAME + 1)
        self.trials_left = affordable if unknowns > _MANY else max(affordable, _LEAST_TRIALS)
        self.used_names = {
            term.name
            for term in self.tree.terms
            if isinstance(term, Name) and (not term.binder or term.binder is definition.pattern)
        }

    def source(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def is_removed(self, problem: Problem, edits: list[Edit]) -> bool:
        result = self.attempt(edits)
        return result is not None and problem in result.removed

    def attempt(self, edits: list[Edit]) -> Result | None:
        """None if the edits cause a new problem, or no trials are left."""
        if self.trials_left <= 0:
            return None
        self.trials_left -= 1
        edited = _Edited(self.text, edits)
        environment = _TrialEnvironment(self)
        try:
            definition = self.parse(edited.text, environment)
            check_group([Member(definition, environment)], self.dialect)
        except (RefusalError, TypeTooLargeError):
            return None
        left = _with_silenced(environment.problems)
        before = [edited.identify(problem, edited.old) for problem in self.problems]
        after = {edited.identify(problem, edited.new) for problem in left}
        # Coverage is checked only once the types are right, so a repair may bring its faults out.
        is_worse = any(code != "missing-patterns" for code, _, _ in after.difference(before))
        if is_worse or environment.is_unsure:
            return None
        removed = {each for at, each in enumerate(self.problems) if before[at] not in after}
        return Result(definition, removed, left)


def _with_silenced(problems: list[Problem]) -> list[Problem]:
    return [each for problem in problems for each in [problem, *problem.silenced]]


@final
class _Edited:
    """A text after some edits, with the place of each edit in the old text and in the new."""

    def __init__(self, text: str, edits: list[Edit]) -> None:
        self.old: list[tuple[int, int]] = []
        self.new: list[tuple[int, int]] = []
        pieces: list[str] = []
        done = growth = 0
        for edit in sorted(edits, key=lambda edit: edit.span.start):
            start, end, written = edit.span.start, edit.span.end, edit.written(text, 0, "\n")
            pieces += [text[done:start], written]
            self.old.append((start, end))
            self.new.append((start + growth, start + growth + len(written)))
            growth += len(written) - (end - start)
            done = end
        self.text = "".join(pieces) + text[done:]

    def identify(self, problem: Problem, places: list[tuple[int, int]]) -> tuple[str, str, str]:
        """A key that is equal for a problem before and after the edits.

        `places` is `old` or `new`, for the text that the problem was found in.
        """
        start = problem.span.start
        count = bisect_right(places, (start + 1, 0))
        past_edit = start - places[count - 1][1] if count else start + 1
        return problem.code, problem.variant, f"{count} {max(past_edit, 0)}"


@final
class _TrialEnvironment(Environment):
    def __init__(self, item: FaultyItem) -> None:
        super().__init__()
        self.item = item
        self.is_unsure = False  # it met a new name whose type is not known

    def lookup(self, namespace: str, name: str) -> Symbol:
        item = self.item
        if namespace == VALUE and name in _STAND_INS:
            return _STAND_INS[name]
        if namespace == VALUE and name in item.used_names:
            return item.environment.lookup(VALUE, name)
        symbol = item.questions.meaning(namespace, name)
        if namespace == VALUE and (
            not isinstance(symbol, Value) or holds_error([symbol.scheme.type])
        ):
            self.is_unsure = True
        return symbol
