"""The query for one item: check it and record what it read, or find that its old result holds."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.limits import TYPE_SIZE, TypeTooLargeError
from typecheck_build.checker.problems import Problem, RefusalError, Span, too_complex
from typecheck_build.checker.symbols import (
    IN_GROUP,
    NOWHERE,
    VALUE,
    Environment,
    Input,
    Symbol,
    Unresolved,
)
from typecheck_build.checker.types import ERROR_SCHEME
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.cache.results import ItemResult
from typecheck_build.engine.cache.type_encoding import encode_problem, encode_scheme
from typecheck_build.engine.checked import Checked
from typecheck_build.engine.outcome import INTERNAL_ERROR
from typecheck_build.hints import Final, final
from typecheck_build.languages.origin import outside_frames
from typecheck_build.languages.protocol import Item, Lookup, Scope
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError

_UNANSWERED: Final = Symbol(NOWHERE, "", -1)  # for a lookup that raised
# These end or restart the whole run. Any other exception stays in its item.
_BEYOND_AN_ITEM: Final = (ProjectError, SourceChangedError, DamagedError, MemoryError)


@final
class Recorder(Environment):
    """The environment of one item. Failed lookups are inputs like any other."""

    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope
        self.group: dict[str, Lookup] = {}  # the items that are checked together with this one
        self.lookups: dict[Input, None] = {}

    def lookup(self, namespace: str, name: str) -> Symbol:
        found = self.group.get(name) if namespace == VALUE else None
        if found is None:
            try:
                found = self.scope.remembered_lookup(namespace, name)
            except Exception:
                self.lookups[Lookup(namespace, name, _UNANSWERED)] = None
                raise
        self.lookups[found] = None
        return found.symbol


def meaning_if_any(scope: Scope, group: set[str], namespace: str, name: str) -> Symbol:
    """What a recorded name means now, to an item that is checked together with `group`.

    If the lookup raises, the item counts as stale, and checking it reports the exception.
    """
    if namespace == VALUE and name in group:
        return IN_GROUP
    try:
        return scope.remembered_lookup(namespace, name).symbol
    except _BEYOND_AN_ITEM:
        raise
    except Exception:
        return _UNANSWERED


@final
class Attempt:
    """An item on its way from text to result. It has no member if it did not parse."""

    def __init__(self, scope: Scope, item: Item) -> None:
        self.item = item
        self.recorder = Recorder(scope)
        self.member: Member | None = None
        try:
            self.member = Member(scope.lower(item, self.recorder), self.recorder)
        except Exception as error:
            # What was noticed on the way may be a misreading that the fault explains.
            self.recorder.problems = [problem_for(error)]

    def result(self, group: int) -> ItemResult:
        item, member, recorder = self.item, self.member, self.recorder
        result = ItemResult(item.name, item_digest(recorder.scope, item), list(recorder.lookups))
        result.problems = [encode_problem(problem) for problem in recorder.problems]
        if member is not None:
            result.needed = member.needed
        if not item.is_annotated:
            result.group = group
            result.scheme = encode_scheme(ERROR_SCHEME if member is None else member.scheme)
        return result


def problem_for(error: Exception) -> Problem:
    """Turns an exception into a problem of one item, unless it must end the whole run."""
    if isinstance(error, _BEYOND_AN_ITEM):
        raise error
    if isinstance(error, RefusalError):
        return error.problem
    if isinstance(error, TypeTooLargeError):
        return too_complex("type", Span(0, 1), TYPE_SIZE)
    facts = {"cause": repr(error)}
    return Problem(INTERNAL_ERROR, "exception", Span(0, 1), facts, names=outside_frames(error))


def item_digest(scope: Scope, item: Item) -> int:
    return hash_text(scope.outline.text[item.start : item.end])


def monomorphic_names(items: list[Item], dialect: Dialect) -> set[str]:
    """The names that items checked together use at one type only."""
    if items[0].is_annotated and dialect.polymorphic_recursion:
        return set()
    return {item.name for item in items}


def check_together(
    scope: Scope, dialect: Dialect, attempts: list[Attempt], is_reviewed: bool = True
) -> None:
    """A review may try many repairs, so a caller that wants only the types can skip it."""
    names = monomorphic_names([attempt.item for attempt in attempts], dialect)
    group = {name: Lookup(VALUE, name, IN_GROUP) for name in names}
    members: list[Member] = []
    for attempt in attempts:
        attempt.recorder.group = group
        if attempt.member is not None:
            members.append(attempt.member)
    # An item that does not parse uses nothing, so it is always alone.
    if not members:
        return
    try:
        check_group(members, dialect)
        for member in members if is_reviewed else []:
            scope.review(member.definition, member.scheme, member.environment)
    except Exception as error:
        members[0].environment.report(problem_for(error))


def attempt_annotated(scope: Scope, dialect: Dialect, item: Item) -> Attempt:
    attempt = Attempt(scope, item)
    check_together(scope, dialect, [attempt])
    return attempt


def check_annotated(scope: Scope, dialect: Dialect, item: Item) -> ItemResult:
    return attempt_annotated(scope, dialect, item).result(0)


def why_stale(scope: Scope, item: Item, old: ItemResult | None, group: set[str]) -> Checked | None:
    """The reason to check `item` again, or None if `old` still holds."""
    name = qualified(scope, item.name)
    if old is None:
        return Checked(name, "new")
    if old.digest != item_digest(scope, item):
        return Checked(name, "edited")
    for input in old.inputs:
        symbol = meaning_if_any(scope, group, input.namespace, input.name)
        if symbol is _UNANSWERED or symbol.fingerprint != input.fingerprint:
            if isinstance(symbol, Unresolved):
                return Checked(name, "gone", input.namespace, input.name)
            return Checked(name, "input", input.namespace, symbol.qualified() or input.name)
    return None


def holds_apart_from(scope: Scope, item: Item, old: ItemResult, values: set[str]) -> bool:
    """Whether `old` holds, as far as that can be told without looking up `values`."""
    if old.digest != item_digest(scope, item):
        return False
    for input in old.inputs:
        symbol = meaning_if_any(scope, values, input.namespace, input.name)
        if symbol is not IN_GROUP and symbol.fingerprint != input.fingerprint:
            return False
    return True


def qualified(scope: Scope, name: str) -> str:
    return f"{scope.home.module}.{name}" if scope.home.module else name
