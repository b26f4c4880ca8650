"""Expressions, types and declarations that stand in no file: for `tcb type` and the API."""

from __future__ import annotations

from functools import cache

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.kind_inference import KindTooLargeError, UnknownKind, settled
from typecheck_build.checker.kinds import STAR, Kind
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.checker.terms import Annotation, Definition
from typecheck_build.checker.types import (
    ERROR_SCHEME,
    Scheme,
    holds_error,
    scheme_from,
    scheme_parts,
)
from typecheck_build.hints import Final, final
from typecheck_build.languages.protocol import Context, Scope, Unrecorded
from typecheck_build.languages.qualify import BrokenError, Speller, avoiding
from typecheck_build.languages.tcb.kinding import Kinding, too_large
from typecheck_build.languages.tcb.lexer import END, Lexer
from typecheck_build.languages.tcb.offers import spell_offers
from typecheck_build.languages.tcb.outline import TcbOutline
from typecheck_build.languages.tcb.parser import Parser
from typecheck_build.languages.tcb.prelude import BOOL, LIST, PRELUDE_IMPORT, prelude_file
from typecheck_build.languages.tcb.scope import TcbScope
from typecheck_build.languages.tcb.type_syntax import parse_type
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile

_DIALECT: Final = Dialect(BOOL, LIST)


@final
class _OnlyPrelude(Context):
    def imported(self, module: str) -> Scope | None:
        return _prelude() if module == PRELUDE_IMPORT else None

    def inferred(self, item: str) -> Scheme:
        return ERROR_SCHEME


@cache
def _prelude() -> TcbScope:
    file = prelude_file()
    return TcbScope(
        file, TcbOutline(Files().read(file.location).decode()), _OnlyPrelude(), _DIALECT
    )


def lone_scope(text: str = "") -> TcbScope:
    """The scope of a module that sees only the prelude."""
    return TcbScope(ModuleFile("", "", "", "", True), TcbOutline(text), _OnlyPrelude(), _DIALECT)


def fragment_lexer(text: str) -> Lexer:
    return Lexer(text, 0, len(text), has_layout=False)


def infer_expression(text: str, scope: Scope, dialect: Dialect) -> tuple[Scheme, list[Problem]]:
    """The scheme is spelled for `scope`, where the expression checks against it."""
    try:
        member, implicit = _check_expression(text, None, scope, dialect)
    except RefusalError as refusal:
        return ERROR_SCHEME, [refusal.problem]
    scheme, environment = member.scheme, member.environment
    spell_offers(environment)
    if environment.problems or holds_error(scheme_parts(scheme)):
        return ERROR_SCHEME, environment.problems or [_broken_name(text)]
    if any(variable.name in implicit for variable in scheme.variables):
        again, _ = _check_expression(text, Annotation(0, 0, scheme), scope, dialect)
        if again.environment.problems:
            scheme = avoiding(scheme, implicit)
    speller = Speller(environment)
    try:
        return scheme_from([speller.spelled(part) for part in scheme_parts(scheme)]), []
    except (BrokenError, TypeTooLargeError):
        return scheme, []  # an alias that cannot be opened keeps its own name


def _check_expression(
    text: str, annotation: Annotation | None, scope: Scope, dialect: Dialect
) -> tuple[Member, set[str]]:
    parser = Parser(fragment_lexer(text), Unrecorded(scope))
    if annotation is not None:
        parser.type_variables = {each.name: each for each in annotation.scheme.variables}
    term = parser.expression()
    parser.lexer.expect(END)
    member = Member(Definition(Binder(0, len(text), ""), [], term, annotation), parser.environment)
    check_group([member], dialect)
    return member, parser.implicit_variables


def infer_kind(text: str, scope: Scope) -> tuple[Kind, list[Problem]]:
    """The kind of a type expression, which may have free variables."""
    environment = Unrecorded(scope)
    kinding = Kinding(environment, {}, is_open=True)
    kind = UnknownKind()
    lexer = fragment_lexer(text)
    try:
        syntax = parse_type(lexer)
        lexer.expect(END)
        kinding.check(syntax, kind)
        kinding.settle_units()
        if kinding.faulty and not environment.problems:
            environment.report(_broken_name(text))
        return settled(kind), environment.problems
    except KindTooLargeError as error:
        return STAR, [too_large(error, Span(0, len(text)))]
    except RefusalError as refusal:
        return STAR, [refusal.problem]


def _broken_name(text: str) -> Problem:
    """The error for a `BROKEN` name. A check suppresses it, but a query must say why it failed."""
    return Problem("unknown-name", "broken", Span(0, len(text)))
