"""Runs a .tcb program from its typed trees alone.

    python examples/interpreter.py . Main.main

No label survives to run time. A record is a flat tuple and a variant is a position with a payload,
both in the order of the sorted labels. The evidence for `left + right ~ goal` is a `Layout`. A
definition receives one for each of its givens, and each use computes them from its proofs.
"""

import ast
import operator
import sys
from bisect import bisect_left
from functools import cache, partial
from typing import NamedTuple

from typecheck_build import CannotCheckError, Project, trees, types

LEFT, RIGHT, GOAL = trees.LEFT, trees.RIGHT, trees.GOAL


class Data(NamedTuple):
    constructor: str
    fields: tuple


class Variant(NamedTuple):
    position: int
    payload: object


class Layout(NamedTuple):
    """The fields of `side` stand at `positions` in the goal. The other side fills the gaps."""

    side: int
    positions: tuple[int, ...]

    def commuted(self):
        return Layout(other(self.side), self.positions)

    def in_goal(self, side, index):
        if side == self.side:
            return self.positions[index]
        for position in self.positions:
            index += position <= index
        return index

    def in_side(self, position):
        """The side that a field of the goal comes from, and its index there."""
        before = bisect_left(self.positions, position)
        if position in self.positions:
            return self.side, before
        return other(self.side), position - before


def other(side):
    return RIGHT if side == LEFT else LEFT


def labels(row):
    return sorted(types.unfold(row).fields)


def layout(proof, scope):
    """`scope` holds the layouts of each enclosing signature's givens, under its scheme."""
    equation = proof.equation
    side = equation.right if proof.is_commuted else equation.left
    if proof.rule == "given":
        found = scope[proof.given.scheme][proof.given.index]
    elif proof.rule in ("closed", "empty"):
        found = Layout(LEFT, tuple(labels(equation.goal).index(each) for each in labels(side)))
    else:
        # The goal may be a remainder, in which the labels that it lacks leave no gap.
        found_at = {label: follow(label, steps, scope) for label, steps in proof.routes.items()}
        taken = [found_at.pop(label) for label in labels(side)]
        gaps = sorted(found_at.values())
        found = Layout(LEFT, tuple(position - bisect_left(gaps, position) for position in taken))
    return found.commuted() if proof.is_commuted else found


def follow(label, steps, scope):
    """The position of a field at the end of its route."""
    position = labels(steps[0].given.places[steps[0].source]).index(label)
    for step in steps:
        given = scope[step.given.scheme][step.given.index]
        if step.target == GOAL:
            position = given.in_goal(step.source, position)
        else:
            _, position = given.in_side(position)
    return position


def position_of(node, scope):
    """Of the label of a field read or a variant pattern."""
    [proof] = node.proofs
    return layout(proof, scope).in_goal(LEFT, labels(proof.equation.left).index(node.text))


def concat(layout, left, right):
    places = map(layout.in_side, range(len(left) + len(right)))
    return tuple((left, right)[side][index] for side, index in places)


def project(layout, record):
    return tuple(field for at, field in enumerate(record) if layout.in_side(at)[0] == LEFT)


def inject(layout, variant):
    return Variant(layout.in_goal(LEFT, variant.position), variant.payload)


def branch(layout, on_left, on_right, variant):
    side, index = layout.in_side(variant.position)
    return (on_left, on_right)[side](Variant(index, variant.payload))


PRELUDE = {
    "Prelude.add": operator.add,
    "Prelude.sub": operator.sub,
    "Prelude.mul": operator.mul,
    "Prelude.equal": lambda a, b: Data(str(a == b), ()),
    "Prelude.less": lambda a, b: Data(str(a < b), ()),
    "Prelude.append": operator.add,
    "Prelude.toText": str,
    "Prelude.concat": concat,
    "Prelude.project": project,
    "Prelude.inject": inject,
    "Prelude.branch": branch,
}


def curried(function, type):
    """Takes one argument for each arrow of `type`, and then calls `function`."""
    if not isinstance(type, types.Fun):
        return function()
    return lambda argument: curried(partial(function, argument), type.result)


def literal(text):
    return ast.literal_eval(text) if text.startswith('"') else int(text)


class Interpreter:
    """`foreign` implements the project's foreign items, by their qualified names.

    A scope maps each binder to a function from layouts to its value.
    """

    def __init__(self, project, foreign=None):
        self.tree = cache(project.tree)
        self.foreign = PRELUDE | (foreign or {})

    def run(self, item, *layouts):
        return self.define(self.tree(item), {}, *layouts)

    def define(self, definition, scope, *layouts):
        binder, *rest = definition.children
        return self.function(rest, scope | {binder.scheme: layouts})

    def function(self, parts, scope):
        """`parts` are any parameters, then a body."""
        first, *rest = parts
        if not rest:
            return self.evaluate(first, scope)
        return lambda value: self.function(rest, self.match(first, value, scope))

    def evaluate(self, node, scope):
        first, *rest = node.children or [None]
        match node.kind:
            case "literal":
                return literal(node.text)
            case "name":
                return self.reference(node, scope)
            case "lambda":
                return self.function(node.children, scope)
            case "call":
                value = self.evaluate(first, scope)
                for argument in rest:
                    value = value(self.evaluate(argument, scope))
                return value
            case "let":
                *definitions, body = node.children
                inner = dict(scope)
                for each in definitions:
                    inner[each.children[0]] = cache(partial(self.define, each, inner))
                return self.evaluate(body, inner)
            case "if":
                is_true = self.evaluate(first, scope).constructor == "True"
                return self.evaluate(rest[0] if is_true else rest[1], scope)
            case "case":
                value = self.evaluate(first, scope)
                for pattern, body in (arm.children for arm in rest):
                    if (inner := self.match(pattern, value, scope)) is not None:
                        return self.evaluate(body, inner)
            case "tuple":
                return tuple(self.evaluate(part, scope) for part in node.children)
            case "list":
                value = Data("Nil", ())
                for element in reversed(node.children):
                    value = Data("Cons", (self.evaluate(element, scope), value))
                return value
            case "record":
                fields = sorted(node.children, key=lambda field: field.text)
                return tuple(self.evaluate(field.children[0], scope) for field in fields)
            case "access":
                return self.evaluate(first, scope)[position_of(node, scope)]
            case "variant":
                return Variant(0, self.evaluate(first, scope))
            case "ascription":
                return self.evaluate(first, scope)
        raise AssertionError(f"a checked `{node.kind}` always has a value")

    def reference(self, node, scope):
        layouts = [layout(proof, scope) for proof in node.proofs]
        if node.binder is not None:
            return scope[node.binder](*layouts)
        item, type = node.use.item, node.use.scheme.type
        name = item.rpartition(".")[2]
        if name[0].istitle():
            return curried(lambda *fields: Data(name, fields), type)
        if item in self.foreign:
            return curried(partial(self.foreign[item], *layouts), type)
        return self.run(item, *layouts)

    def match(self, pattern, value, scope):
        """`scope` with the pattern's variables, or None if it does not match."""
        match pattern.kind:
            case "binder":
                return scope | {pattern: lambda: value}
            case "wildcard":
                return scope
            case "literal-pattern":
                return scope if value == literal(pattern.text) else None
            case "tuple-pattern":
                parts = value
            case "variant-pattern" if value.position == position_of(pattern, scope):
                parts = [value.payload]
            case "constructor-pattern" if value.constructor == pattern.text.rpartition(".")[2]:
                parts = value.fields
            case _:
                return None
        for inner, part in zip(pattern.children, parts, strict=True):
            scope = None if scope is None else self.match(inner, part, scope)
        return scope


def main(folder, item):
    try:
        project = Project(folder)
        report = project.check()
        if report.diagnostics:
            sys.exit(report.render())
        if project.scheme(item).evidence:
            sys.exit(f"{item} has evidence, so only another item can use it")
        print(Interpreter(project).run(item))
    except CannotCheckError as error:
        sys.exit(str(error))
    except KeyError as error:
        sys.exit(f"the project has no definition of {error}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(f"usage: {sys.argv[0]} FOLDER MODULE.item")
    main(*sys.argv[1:])
