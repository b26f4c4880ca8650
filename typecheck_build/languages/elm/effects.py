"""What the runtime requires of an effect module: its effect types, and the functions it calls."""

from __future__ import annotations

from typecheck_build.checker.instantiate import instantiate
from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.problems import Problem, duplicate
from typecheck_build.checker.solver.generalize import close
from typecheck_build.checker.solver.unify import Unification
from typecheck_build.checker.symbols import TYPE, VALUE, TypeName, Value
from typecheck_build.checker.types import App, Con, Fun, Type, Unifier, applied, function_of
from typecheck_build.hints import Final
from typecheck_build.languages.elm.builtins import CORE, LIST
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.syntax.contents import UNION
from typecheck_build.languages.elm.syntax.header import Header

_NEVER: Final = Con("Never", "Basics", CORE)
_TASK: Final = Con("Task", "Platform", CORE, constructor_kind(2))
_ROUTER: Final = Con("Router", "Platform", CORE, constructor_kind(2))
_MAPS: Final = {"command": "cmdMap", "subscription": "subMap"}


def manager_problems(header: Header, declared: Declared) -> list[Problem]:
    problems: list[Problem] = []
    effects: dict[str, TypeName] = {}
    for role, exposed in sorted(header.effects.items()):
        name = exposed.name
        declaration, symbol = declared.contents.types.get(name), declared.symbol(TYPE, name)
        if role in declared.contents.values:
            second = declared.contents.values[role].name_span()
            problems.append(duplicate("value", role, second, exposed))
        if declaration is None or declaration.kind != UNION:
            problems.append(Problem("unknown-name", "type", exposed, {"name": name}))
        elif isinstance(symbol, TypeName) and len(symbol.parameters) != 1:
            problems.append(Problem("bad-module", "effect-type", exposed, {"name": name}))
        elif isinstance(symbol, TypeName):
            effects[role] = symbol
    if len(effects) < len(header.effects):
        return problems
    unification = Unification()
    for name, expected in _required(effects).items():
        value, facts = declared.symbol(VALUE, name), {"name": name}
        if value is None:
            problems.append(Problem("bad-module", "manager-lacks", header, facts))
        elif isinstance(value, Value):
            found = instantiate(value.scheme, 1).apply(value.scheme.type)
            if unification.unify(expected, found) is not None:
                span = declared.contents.values[name].name_span()
                types = [close(_required(effects)[name], []).type]
                problems.append(Problem("bad-module", "manager-type", span, facts, types=types))
    return problems


def _required(effects: dict[str, TypeName]) -> dict[str, Type]:
    """The required type of each manager function. They share the state and self-message types."""
    state, own, message = Unifier(1), Unifier(1), Unifier(1)
    task = applied(_TASK, [_NEVER, state])
    queues: list[Type] = [App(LIST, effect.apply([message])) for effect in effects.values()]
    required = {
        "init": task,
        "onEffects": function_of([applied(_ROUTER, [message, own]), *queues, state], task),
        "onSelfMsg": function_of([applied(_ROUTER, [Unifier(1), own]), own, state], task),
    }
    for role, effect in effects.items():
        before, after = Unifier(1), Unifier(1)
        parameters = [Fun(before, after), effect.apply([before])]
        required[_MAPS[role]] = function_of(parameters, effect.apply([after]))
    return required
