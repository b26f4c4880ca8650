"""The text of hovers, signature help, inlay hints and the action that adds an annotation."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.symbols import Constructor, Symbol, TypeName, Value
from typecheck_build.checker.typed_tree import Node, Use
from typecheck_build.checker.types import Fun, Scheme, Type, scheme_parts
from typecheck_build.report.phrases import listed
from typecheck_build.report.printable import printable
from typecheck_build.report.types.text import TypePrinter, show_scheme, show_type

_NAMED = ("name", "binder", "definition", "field")
_BRIEF_LENGTH = 120


def hover_lines(node: Node | None, symbol: Symbol | None, suffix: str) -> list[str]:
    """The code in a hover: the declaration, and then its instantiation at this place."""
    if node is None:
        return _declaration(symbol, suffix)
    name = _operand(node.text)
    if node.use is not None:
        return _use(name, node.type, node.use, symbol, suffix)
    type = show_scheme(node.scheme, suffix) if node.scheme else show_type(node.type, suffix)
    if isinstance(symbol, Constructor):
        return [*_declaration(symbol, suffix), "-- here it matches", type]
    return [f"{name} : {type}" if name and node.kind in _NAMED else type]


def _declaration(symbol: Symbol | None, suffix: str) -> list[str]:
    if isinstance(symbol, (Value, Constructor)):
        return [f"{_qualified(symbol)} : {show_scheme(symbol.scheme, suffix)}"]
    if not isinstance(symbol, TypeName):
        return []
    head = " ".join([_qualified(symbol), *(printable(each.name) for each in symbol.parameters)])
    if symbol.is_alias:
        return [f"type alias {head} = {show_type(symbol.body, suffix)}"]
    return [f"type {head}"]


def _use(name: str, type: Type, use: Use, symbol: Symbol | None, suffix: str) -> list[str]:
    title = name if symbol is None else _qualified(symbol)
    lines = [f"{title} : {show_scheme(use.scheme, suffix)}"]
    if use.arguments and use.arguments != list(use.scheme.variables):
        printer = TypePrinter([type, *use.arguments], suffix)
        pairs = zip(use.scheme.variables, use.arguments, strict=True)
        choices = ", ".join(f"{each.name} = {printer.show(chosen)}" for each, chosen in pairs)
        lines.append(f"-- here, with {choices}")
        lines += [f"-- and {printer.evidence(equation)}" for equation in use.evidence]
        lines.append(f"{name} : {printer.show(type)}")
    return lines


def _qualified(symbol: Symbol) -> str:
    name = _operand(symbol.name)
    return printable(f"{symbol.home.module}.{name}") if symbol.home.module else name


def _operand(name: str) -> str:
    return printable(name if not name or name[0].isalpha() else f"({name})")


def as_markdown(lines: list[str], suffix: str) -> str:
    return "\n".join([f"```{suffix[1:]}", *lines, "```"])


def brief_scheme(scheme: Scheme, suffix: str) -> str:
    """The scheme, shortened to fit on one line."""
    text = TypePrinter(scheme_parts(scheme), suffix, brief=True).scheme(scheme)
    return text if len(text) <= _BRIEF_LENGTH else f"{text[:_BRIEF_LENGTH].rstrip()} ..."


def signature(name: str, scheme: Scheme, suffix: str) -> tuple[str, list[tuple[int, int]]]:
    """A function with its type, and where each parameter starts and ends in that text."""
    printer, parameters = TypePrinter(scheme_parts(scheme), suffix), []
    equations = ", ".join(printer.evidence(each) for each in scheme.evidence)
    text, type = f"{_operand(name)} : {equations and f'{equations} => '}", scheme.type
    while isinstance(function := unfold(type), Fun):
        parameter = printer.show(function.parameter)
        parameter = f"({parameter})" if isinstance(function.parameter, Fun) else parameter
        parameters.append((len(text), len(text) + len(parameter)))
        text, type = f"{text}{parameter} -> ", function.result
    return text + printer.show(type), parameters


def annotation_title(name: str, imports: list[str]) -> str:
    title = f"Add the type annotation of `{name}`"
    return printable(f"{title}, and import {listed(imports)}" if imports else title)
