"""Messages for type mismatches. `checker/solver/blame.py` says what these problems hold."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.types import Con, Fun, Var
from typecheck_build.engine.cache.type_encoding import ELIDED
from typecheck_build.report.message import Detail, Message, Table, Template, Wording, printer_for
from typecheck_build.report.phrases import counted, listed, ordinal
from typecheck_build.report.types.difference import Difference, may_grow, row_of
from typecheck_build.report.types.text import ELM, MarkedText, TypePrinter, show_type
from typecheck_build.report.wording.hints import Mismatch, guess, is_maybe


def contrast(message: Message, problem: Problem, suffix: str) -> TypePrinter:
    """Adds the expected and found types, with their difference marked, and returns the printer."""
    expected, found, *others = problem.types
    difference = Difference(expected, found)
    shown = [difference.expected, difference.found]
    opened = [type for pair in difference.opened for type in pair]
    printer = printer_for(problem, suffix, [*shown, *opened, *others])
    for heading, type in zip(("expected", "found"), shown, strict=True):
        message.details.append(Detail(heading, printer.marked(type)))
    for alias, meaning in difference.opened:
        start = f"{printer.show(alias)} = "
        text, marks = printer.marked(meaning)
        marks = tuple((first + len(start), last + len(start)) for first, last in marks)
        message.details.append(Detail("where", MarkedText(start + text, marks)))
    return printer


def _compared(opening: Wording) -> Wording:
    """Extends a wording with the two types, and a guess at the mistake."""

    def wording(problem: Problem, suffix: str) -> Message:
        message = opening(problem, suffix)
        printer = contrast(message, problem, suffix)
        guess(Mismatch(problem, printer), message)
        return message

    return wording


def _callee(problem: Problem, anonymous: str) -> str:
    return f"`{problem.facts['name']}`" if "name" in problem.facts else anonymous


def _argument(problem: Problem, suffix: str) -> Message:
    callee = _callee(problem, "this function")
    index, count = int(problem.facts["index"]), int(problem.facts["count"])
    if "operator" in problem.facts and count == 2:
        place = f"on the {'left' if index == 1 else 'right'} of {callee}"
    elif count == 1:
        place = f"in the argument of {callee}"
    else:
        place = f"in the {ordinal(index)} argument of {callee}"
    return Message(f"wrong type {place}", origin="expected by this")


def _wrong_argument(problem: Problem, suffix: str) -> Message:
    """In `x |> f`, blames `x` as the argument of `f`, and not `f` as an operand of `|>`."""
    wanted, function = unfold(problem.types[0]), unfold(problem.types[1])
    is_piped = "operator" in problem.facts and problem.facts.get("name") == "|>"
    if is_piped and isinstance(wanted, Fun) and isinstance(function, Fun):
        types = [function.parameter, wanted.parameter, problem.types[3], problem.types[2]]
        if Difference(types[0], types[1]).exists:
            turned = Problem(problem.code, "", problem.span, problem.facts, types=types)
            turned.advice, turned.spellings = problem.advice, problem.spellings
            opening = Template("this function does not take what `|>` passes to it")
            return _compared(opening)(turned, suffix)
    return _compared(_argument)(problem, suffix)


def _too_many_arguments(problem: Problem, suffix: str) -> Message:
    callee = _callee(problem, "this expression")
    taken, given = int(problem.facts["index"]) - 1, int(problem.facts["count"])
    result = printer_for(problem, suffix).show(problem.types[1])
    if taken:
        message = Message(f"{callee} takes {counted(taken, 'argument')}, but is given {given}")
        message.label = "one too many" if given == taken + 1 else "too many from here on"
        message.notes.append(f"after {counted(taken, 'argument')} its type is `{result}`")
    else:
        message = Message(f"{callee} is not a function, but is given {counted(given, 'argument')}")
        message.label = "read as an argument"
        message.notes.append(f"its type is `{result}`")
    message.origin = "called here"
    message.help.append("look for a missing comma or missing parentheses")
    return message


def _no_field(problem: Problem, suffix: str) -> Message:
    label, record = problem.facts["name"], problem.types[0]
    printer = printer_for(problem, suffix)
    shown = printer.show(record)
    row = row_of(record)
    if unfold(record) is ELIDED:  # behind more aliases than a problem keeps
        return Message(f"`{shown}` has no field `{label}`")
    if row is None:
        message = Message(f"`{shown}` is not a record, so it has no field `{label}`")
        shape = unfold(record)
        if is_maybe(shape):
            message.help.append("take the record out of the `Maybe` first, with a `case`")
        elif isinstance(shape, Fun):
            message.help.append("it is a function, so an argument may be missing")
        elif isinstance(shape, Con) and shape.module and not shape.package:
            message.help.append("if its constructor holds the record, take that out with a pattern")
        elif isinstance(shape, Var) and not shape.traits and suffix == ELM:
            wanted = f"{{ {shown} | {label} : ... }}"
            message.help.append(
                f"for any record with this field, write `{wanted}` in the annotation"
            )
        return message
    message = Message(f"`{shown}` has no field `{label}`")
    message.near = near_names(label, list(row.fields))
    if message.near or may_grow(row):
        return message
    if row.fields and shown != show_type(unfold(record), suffix, spell=printer.names.spell):
        message.notes.append(f"it has {listed(sorted(row.fields))}")
    if row.tail is not None:
        message.help.append("only the fields that the annotation lists can be used")
    return message


def _infinite(problem: Problem, suffix: str) -> Message:
    printer = printer_for(problem, suffix)
    variable, type = (printer.show(part) for part in problem.types[2:])
    message = Message(f"this needs a type that contains itself: `{variable} = {type}`")
    message.origin = "the other use of that type"
    if problem.variant == "callee" or isinstance(unfold(problem.types[3]), Fun):
        message.help.append("look for a missing or extra argument, or a function given to itself")
    else:
        message.help.append("look for a value that is used both as a whole and as a part of itself")
    return message


MESSAGES: Table = {
    ("type-mismatch", ""): _compared(Template("wrong type", origin="expected because of this")),
    ("type-mismatch", "annotation"): _compared(
        Template("this does not match the annotation", origin="expected because of this")
    ),
    ("type-mismatch", "argument"): _wrong_argument,
    ("type-mismatch", "branch"): _compared(
        Template("this branch differs in type from the first", origin="the first branch")
    ),
    ("type-mismatch", "element"): _compared(
        Template("this element differs in type from the first", origin="the first element")
    ),
    ("type-mismatch", "condition"): _compared(Template("this condition is not a `Bool`")),
    ("type-mismatch", "pattern"): _compared(
        Template(
            "this pattern does not fit the value it matches", origin="expected because of this"
        )
    ),
    ("type-mismatch", "constructor-argument"): _compared(
        Template("this pattern does not fit what `{name}` holds")
    ),
    ("type-mismatch", "field"): _compared(
        Template("this field is used at another type than it has", origin="the record")
    ),
    ("type-mismatch", "update"): _compared(
        Template("this update would change the type of `{name}`", origin="keeps its type")
    ),
    ("type-mismatch", "recursion"): _compared(
        Template("this is used in its own definition at another type than it has")
    ),
    ("type-mismatch", "parameters"): Template(
        "this definition has more parameters than its annotation",
        label="no type is left for this one",
        origin="the annotation",
        note="what is left of the annotation here is `{0}`, which is not a function",
    ),
    ("type-mismatch", "callee"): _too_many_arguments,
    ("type-mismatch", "no-field"): _no_field,
    ("infinite-type", ""): _infinite,
}
