"""A small evaluator for typed trees of .tcb. It raises `StuckError` where no rule applies.

`project` and `branch` read their labels from the instantiation, so it tests the evidence too.
"""

from typing import NamedTuple

from typecheck_build.checker.types import Row


class StuckError(Exception):
    pass


class Tagged(NamedTuple):
    """A constructor's value, or a variant."""

    label: str
    parts: tuple


def of(kind, value):
    if type(value) is not kind:
        raise StuckError(f"{value!r} is no {kind.__name__}")
    return value


def apply(function, argument):
    if not callable(function):
        raise StuckError(f"{function!r} is no function")
    return function(argument)


def field(record, label):
    if label not in of(dict, record):
        raise StuckError(f"{record!r} lacks {label}")
    return record[label]


def concat(left, right):
    if of(dict, left).keys() & of(dict, right).keys():
        raise StuckError(f"{left!r} and {right!r} overlap")
    return left | right


def item(node):
    if node.use.evidence:
        side = node.use.evidence[0].left
        labels = side.fields if isinstance(side, Row) else {}
    return {
        "True": Tagged("True", ()),
        "False": Tagged("False", ()),
        "Nothing": Tagged("Nothing", ()),
        "Just": lambda value: Tagged("Just", (value,)),
        "add": lambda a: lambda b: of(int, a) + of(int, b),
        "toText": lambda a: str(of(int, a)),
        "concat": lambda a: lambda b: concat(a, b),
        "project": lambda whole: {label: field(whole, label) for label in labels},
        "inject": lambda value: of(Tagged, value),
        "branch": lambda f: lambda g: lambda v: apply(f if of(Tagged, v).label in labels else g, v),
    }[node.text]


def match(pattern, value):
    """The variables that it binds, or None."""
    if pattern.kind in ("binder", "wildcard"):
        return {pattern.text: value}
    if pattern.kind == "tuple-pattern":
        parts = of(tuple, value)
    elif of(Tagged, value).label == pattern.text:
        parts = value.parts
    else:
        return None
    if len(parts) != len(pattern.children):
        raise StuckError(f"{value!r} has the wrong size")
    found = [match(*pair) for pair in zip(pattern.children, parts, strict=True)]
    return None if None in found else {key: each[key] for each in found for key in each}


def choose(arms, value, scope):
    for pattern, proceed in arms:
        if (bound := match(pattern, value)) is not None:
            return proceed(scope | bound)
    raise StuckError(f"nothing matches {value!r}")


def abstract(parts, scope):
    """`parts` are any parameters, then a body."""
    if len(parts) == 1:
        return evaluate(parts[0], scope)
    return lambda value: choose(
        [(parts[0], lambda inner: abstract(parts[1:], inner))], value, scope
    )


def evaluate(node, scope):
    first, *rest = node.children or [None]
    match node.kind:
        case "literal":
            return int(node.text) if node.text.isdigit() else node.text
        case "name":
            return scope[node.text] if node.text in scope else item(node)
        case "lambda":
            return abstract(node.children, scope)
        case "definition":
            return abstract(rest, scope)
        case "call":
            value = evaluate(first, scope)
            for argument in rest:
                value = apply(value, evaluate(argument, scope))
            return value
        case "let":
            for definition in node.children[:-1]:
                scope = scope | {definition.text: evaluate(definition, scope)}
            return evaluate(node.children[-1], scope)
        case "if":
            label = of(Tagged, evaluate(first, scope)).label
            if label not in ("True", "False"):
                raise StuckError(f"{label} is no Bool")
            return evaluate(rest[label == "False"], scope)
        case "case":
            arms = [(a.children[0], lambda s, a=a: evaluate(a.children[1], s)) for a in rest]
            return choose(arms, evaluate(first, scope), scope)
        case "tuple":
            return tuple(evaluate(part, scope) for part in node.children)
        case "record":
            return {each.text: evaluate(each.children[0], scope) for each in node.children}
        case "access":
            return field(evaluate(first, scope), node.text)
        case "variant":
            return Tagged(node.text, (evaluate(first, scope),))
    assert node.kind == "ascription"
    return evaluate(first, scope)
