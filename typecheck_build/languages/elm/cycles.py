"""Cycles of top-level values. One must pass through a function, and none may include `main`."""

from __future__ import annotations

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.problems import Problem
from typecheck_build.languages.elm.syntax.contents import Contents
from typecheck_build.languages.protocol import Uses


def value_cycles(contents: Contents, uses: list[Uses]) -> list[Problem]:
    names = [item.name for item in contents.items]
    numbers = {name: number for number, name in enumerate(names)}
    edges = [[numbers[name] for name in use.needed if name in numbers] for use in uses]
    problems: list[Problem] = []
    for component in components(edges) if any(edges) else []:
        if is_cycle(component, edges):
            cycle = [names[number] for number in shortest_cycle(component[0], edges)]
            span = contents.values[cycle[0]].name_span()
            problems.append(Problem("cyclic-definition", "value", span, names=cycle))
    main = numbers.get("main")
    if main is None or problems:
        return problems
    edges = [[numbers[name] for name in use.names() if name in numbers] for use in uses]
    for component in components(edges):
        if main in component and is_cycle(component, edges):
            cycle = [names[number] for number in shortest_cycle(main, edges)]
            span = contents.values["main"].name_span()
            problems.append(Problem("bad-main", "cycle", span, names=cycle))
    return problems
