"""Expressions, types and declarations that stand in no file: for `tcb type` and the API."""

from __future__ import annotations

from functools import cache
from typing import final

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.kind_inference import KindTooLargeError, UnknownKind, settled
from typecheck_build.checker.kinds import Kind
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.patterns import Binder
from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.checker.symbols import Environment
from typecheck_build.checker.terms import Annotation, Definition
from typecheck_build.checker.types import ERROR_SCHEME, Scheme, Type
from typecheck_build.languages.files import Files
from typecheck_build.languages.layout import ModuleFile
from typecheck_build.languages.protocol import Context, Scope, Unrecorded
from typecheck_build.languages.tcb.kinding import Kinding, too_large
from typecheck_build.languages.tcb.lexer import END, Lexer
from typecheck_build.languages.tcb.offers import avoiding, spell_offers
from typecheck_build.languages.tcb.outline import TcbOutline
from typecheck_build.languages.tcb.parser import Parser
from typecheck_build.languages.tcb.prelude import PRELUDE_IMPORT, prelude_file
from typecheck_build.languages.tcb.scope import TcbScope
from typecheck_build.languages.tcb.type_syntax import parse_type


@final
class _OnlyPrelude(Context):
    def imported(self, module: str) -> Scope | None:
        return _prelude() if module == PRELUDE_IMPORT else None

    def inferred(self, item: str) -> Scheme:
        return ERROR_SCHEME


@cache
def _prelude() -> TcbScope:
    file = prelude_file()
    return TcbScope(file, TcbOutline(Files().read(file.location).decode()), _OnlyPrelude())


def lone_scope(text: str = "") -> TcbScope:
    """Of a module that sees only the prelude."""
    return TcbScope(ModuleFile("", "", "", "", True), TcbOutline(text), _OnlyPrelude())


def fragment_lexer(text: str) -> Lexer:
    return Lexer(text, 0, len(text), has_layout=False)


def infer_expression(text: str, scope: Scope, dialect: Dialect) -> tuple[Scheme, list[Problem]]:
    """The scheme is one that the expression checks against."""
    try:
        member, implicit = _check_expression(text, None, scope, dialect)
    except RefusalError as refusal:
        return ERROR_SCHEME, [refusal.problem]
    scheme = member.scheme
    spell_offers(member.environment)
    if any(variable.name in implicit for variable in scheme.variables):
        again, _ = _check_expression(text, Annotation(0, 0, scheme), scope, dialect)
        if again.environment.problems:
            scheme = avoiding(scheme, implicit)
    return scheme, member.environment.problems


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


def read_type(text: str, environment: Environment) -> tuple[Type, Kind]:
    """A type of any kind, whose variables are free. Raises `RefusalError` to give up."""
    lexer = fragment_lexer(text)
    syntax = parse_type(lexer)
    lexer.expect(END)
    kinding = Kinding(environment, {}, is_open=True)
    kind = UnknownKind()
    try:
        kinding.check(syntax, kind)
        kinding.settle_units()
        kinding.settle_variables()
        return kinding.build(syntax), settled(kind)
    except (KindTooLargeError, TypeTooLargeError) as error:
        raise RefusalError(too_large(error, Span(0, len(text)))) from None
