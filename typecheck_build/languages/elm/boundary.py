"""The types that may cross between Elm and JavaScript: in ports, in flags, and as `main`."""

from __future__ import annotations

from typecheck_build.checker.instantiate import expand, unfold
from typecheck_build.checker.problems import Problem, Span
from typecheck_build.checker.solver.records import flatten
from typecheck_build.checker.types import ERROR, Alias, Con, Fun, Row, Type, Var, spine
from typecheck_build.hints import Final

_PLAIN: Final = frozenset(
    [
        "elm/core:Basics.Int",
        "elm/core:Basics.Float",
        "elm/core:Basics.Bool",
        "elm/core:String.String",
        "elm/core:List.List",
        "elm/core:Maybe.Maybe",
        "elm/core:Array.Array",
        "elm/json:Json.Encode.Value",
        ":.()",
        ":.(,)",
        ":.(,,)",
    ]
)


def _shape(type: Type) -> tuple[str, list[Type]]:
    """The full name of the constructor at the head of a type, and its arguments."""
    head, arguments = spine(unfold(type))
    return f"{head.package}:{head.module}.{head.name}" if isinstance(head, Con) else "", arguments


def _obstacle(payload: Type, may_extend: bool) -> Type | None:
    """The first part of a type that JSON cannot carry."""
    stack = [payload]
    seen: set[tuple[object, ...]] = set()
    while stack:
        type = stack.pop()
        if may_extend and isinstance(type, Row):
            type = flatten(type)
        if isinstance(type, Alias):
            use = (type.definition, *type.arguments)
            if use not in seen:
                seen.add(use)
                stack.append(expand(type))
        elif isinstance(type, Row) and (type.tail is None or type.tail is ERROR):
            stack.extend(reversed(type.fields.values()))
        elif type is not ERROR:
            name, arguments = _shape(type)
            if name not in _PLAIN:
                return type
            stack.extend(reversed(arguments))
    return None


def _payload_problem(code: str, payload: Type, span: Span) -> Problem | None:
    # The compiler flattens extended records in flags, but not in the payload of a port.
    obstacle = _obstacle(payload, may_extend=code == "bad-flags")
    return None if obstacle is None else Problem(code, "payload", span, types=[payload, obstacle])


def port_problem(type: Type, span: Span) -> Problem | None:
    """A port is `payload -> Cmd msg` or `(payload -> msg) -> Sub msg`."""
    function = unfold(type)
    if function is ERROR:
        return None
    if isinstance(function, Fun):
        name, arguments = _shape(function.result)
        parameter = unfold(function.parameter)
        if unfold(function.result) is ERROR:
            return None
        if name == "elm/core:Platform.Cmd.Cmd" and isinstance(unfold(arguments[0]), Var):
            return _payload_problem("bad-port", function.parameter, span)
        if name == "elm/core:Platform.Sub.Sub" and isinstance(parameter, Fun):
            message = unfold(arguments[0])
            if isinstance(message, Var) and unfold(parameter.result) is message:
                return _payload_problem("bad-port", parameter.parameter, span)
    return Problem("bad-port", "shape", span, types=[type])


def main_problem(type: Type, span: Span) -> Problem | None:
    name, arguments = _shape(type)
    if name == "elm/core:Platform.Program":
        return _payload_problem("bad-flags", arguments[0], span)
    if name == "elm/virtual-dom:VirtualDom.Node" or unfold(type) is ERROR:
        return None
    return Problem("bad-main", "type", span, types=[type])
