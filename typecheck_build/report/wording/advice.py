"""Messages for mistakes that a trial repair has confirmed. `languages/advice/` finds them."""

from __future__ import annotations

import re
from collections.abc import Callable

from typecheck_build.checker.problems import Advice, Problem
from typecheck_build.report.message import Detail, Message, printer_for
from typecheck_build.report.phrases import counted, listed, ordinal
from typecheck_build.report.types.text import MarkedText, TypePrinter

_CONSTRUCTOR = re.compile(r"(\w+\.)*[A-Z]\w*")
_OPERATOR_NOTES = {
    ("+", "++"): "`+` adds numbers; join strings and lists with `++`",
    ("++", "::"): "`++` joins two lists; put one value in front of a list with `::`",
    ("::", "++"): "`::` puts one value in front of a list; join two with `++`",
    ("/", "//"): "`/` divides `Float`s; use `//` for `Int`s, which drops the remainder",
    ("//", "/"): "`//` divides `Int`s; use `/` for `Float`s",
}


def add_advice(message: Message, problem: Problem, suffix: str) -> None:
    """Replaces the message's guessed hints with the problem's confirmed advice, if it has any."""
    advice = problem.advice
    if advice is not None and advice.kind in _WORDINGS:
        message.help = []
        if problem.variant != "no-field":  # whose note lists the fields
            message.notes = []
        if "moved" in advice.facts:
            message.summary, message.label = "this does not fit the code around it", ""
            message.origin = "the types clash here"
            message.details = _clash(problem, suffix)
        _WORDINGS[advice.kind](message, advice, printer_for(problem, suffix, advice.types))
    if others := int(problem.facts.get("other-uses", 0)):
        message.notes.append(f"this also explains {counted(others, 'more use')} in this file")


def _clash(problem: Problem, suffix: str) -> list[Detail]:
    """The parts that clash. The error was moved, so its whole types belong to another place."""
    printer = printer_for(problem, suffix)
    shown = [printer.show(part) for part in problem.types[2:]]
    return [Detail("clash", MarkedText(" and ".join(shown)))] if shown else []


def _is_sure(advice: Advice) -> bool:
    """Whether exactly one of the candidate repairs worked."""
    return "rivals" not in advice.facts


def _nth(advice: Advice, key: str) -> str:
    return ordinal(int(advice.facts[key]))


def _add_signature(message: Message, advice: Advice, printer: TypePrinter) -> None:
    name = advice.facts["name"]
    written = name if name[:1].isalpha() else f"({name})"
    text = f"{written} : {printer.show(advice.types[0])}"
    message.details.append(Detail("where", MarkedText(text)))


def _swapped_arguments(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = f"the arguments of `{advice.facts['name']}` are in the wrong order"
    _add_signature(message, advice, printer)
    if _is_sure(advice):
        second = "the one that `|>` passes" if "piped" in advice.facts else ""
        second = second or f"the {_nth(advice, 'second')}"
        message.help.append(f"swap the {_nth(advice, 'first')} argument and {second}")


def _swapped_parts(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = "the two parts of this tuple are in the wrong order"


def _swapped_parameters(message: Message, advice: Advice, printer: TypePrinter) -> None:
    pair = f" {listed(advice.names)}" if _is_sure(advice) else ""
    message.summary = f"the parameters{pair} are in the wrong order"


def _missing_variable(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.near = []
    name, constructor = advice.facts["name"], advice.facts["constructor"]
    if constructor:
        message.notes.append(f"the pattern gives `{constructor}` one value too few")
        message.help.append(f"add `{name}` to it")
    else:
        message.notes.append("the definition has fewer parameters than its annotation")
        message.help.append(f"add `{name}` to them")


def _missing_arguments(message: Message, advice: Advice, printer: TypePrinter) -> None:
    count = int(advice.facts["count"])
    message.summary = f"`{advice.facts['name']}` needs {counted(count, 'more argument')} here"
    _add_signature(message, advice, printer)
    if _is_sure(advice):
        first, types = int(advice.facts["position"]), advice.types[1:]
        places = listed([ordinal(first + n) for n in range(count)]).replace("`", "")
        shown = listed([printer.show(type) for type in types])
        plural = "s" * (count > 1)
        message.help.append(f"add its {places} argument{plural}, of type{plural} {shown}")


def _extra_argument(message: Message, advice: Advice, printer: TypePrinter) -> None:
    takes = int(advice.facts["takes"])
    if takes:
        given = f"{takes + 1}{', counting the piped one' * ('piped' in advice.facts)}"
        name = advice.facts["name"]
        message.summary = f"`{name}` takes {counted(takes, 'argument')}, but is given {given}"
        _add_signature(message, advice, printer)
    if _is_sure(advice):
        if message.label and int(advice.facts["position"]) <= takes:
            message.label = ""
        message.help.append(f"the types fit without the {_nth(advice, 'position')} argument")
    else:
        message.help.append("remove one, or look for a missing operator or comma")


def _operand_of_call(message: Message, advice: Advice, printer: TypePrinter) -> None:
    name, operator = advice.facts["name"], advice.facts["operator"]
    message.notes.append(f"`{name}` is applied first, and `{operator}` to its result")
    message.help.append(f"put parentheses around all that `{name}` should be given")


def _list_in_list(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.help.append("this is a list already; put it in parentheses, in place of `[` and `]`")


def _missing_parentheses(message: Message, advice: Advice, printer: TypePrinter) -> None:
    count = int(advice.facts["count"])
    arguments = "the argument" if count == 1 else f"the {count} arguments"
    message.help.append(f"put parentheses around `{advice.facts['name']}` and {arguments} after it")


def _missing_comma(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = "a comma is missing between two elements of this list"
    message.details = []
    if _is_sure(advice):
        message.help.append(f"put it before `{advice.facts['next']}`")


def _steps_out_of_order(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = "the steps of this pipeline are in the wrong order"
    step, other, side = advice.facts["step"], advice.facts["other"], advice.facts.get("side")
    if _is_sure(advice):
        move = f"move `{step}` {side} `{other}`" if side else f"swap `{step}` and `{other}`"
        message.help.append(move)


def _lacking(advice: Advice) -> str:
    """The fields that get no value."""
    if _is_sure(advice):
        return f"the field{'s' * (len(advice.names) > 1)} {listed(advice.names)}"
    count = int(advice.facts["count"])
    return f"{count} of the fields {listed(list(dict.fromkeys(advice.names)))}"


def _missing_steps(message: Message, advice: Advice, printer: TypePrinter) -> None:
    name, count = advice.facts["name"], int(advice.facts["count"])
    lacking = _lacking(advice) if advice.names else counted(count, "argument")
    message.summary = f"this pipeline has no step for {lacking} of `{name}`"
    if _is_sure(advice):
        steps = "a step" if count == 1 else f"{count} steps"
        types = listed([printer.show(type) for type in advice.types])
        message.help.append(f"add {steps} for {types}, as the {_nth(advice, 'position')}")


def _extra_step(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = f"this pipeline has one more step than `{advice.facts['name']}` has fields"
    message.help.append(f"the types fit without {listed(advice.names, 'or')}")


def _narrow_map(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.summary = f"nothing here gives {_lacking(advice)} of `{advice.facts['name']}`"
    more = counted(int(advice.facts["count"]), "more argument")
    message.help.append(f"use `{advice.facts['wider']}`, with {more}")


def _adapter(message: Message, advice: Advice, printer: TypePrinter) -> None:
    are_constructors = all(_CONSTRUCTOR.fullmatch(name) for name in advice.names)
    verb = "wrap the value in" if are_constructors else "pass the value through"
    message.help.append(f"{verb} {listed(advice.names, 'or')}")


def _unmapped_step(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.help.append(f"to apply it to what is inside, put {listed(advice.names)} before it")


def _unread_field(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.near = advice.names[:3]


def _odd_one_out(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.notes.append(f"its type is `{printer.show(advice.types[0])}`")


def _missing_import(message: Message, advice: Advice, printer: TypePrinter) -> None:
    doubt = "if it is meant to come from another module, " * ("doubtful" in advice.facts)
    message.help.append(f"{doubt}add {listed(advice.names, 'or')}")


def _unlisted(message: Message, advice: Advice, printer: TypePrinter) -> None:
    line = f"import {advice.facts['module']}"
    message.help.append(f"add {listed(advice.names)} to what `{line}` exposes")


def _not_exposed(message: Message, advice: Advice, printer: TypePrinter) -> None:
    module, entry = advice.facts["module"], advice.facts["entry"]
    message.notes.append(f"it is defined in `{module}`, but not exposed")
    message.help.append(f"add `{entry}` to the `exposing` list of `module {module}`")


def _private(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.notes.append(f"`{advice.facts['module']}` defines it, but its package keeps it private")


def _in_list(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.help.append("for a list of one, put the value in `[` and `]`")


def _with_command(message: Message, advice: Advice, printer: TypePrinter) -> None:
    message.help.append("pair the value with a command, as in `( model, Cmd.none )`")


def _sibling(message: Message, advice: Advice, printer: TypePrinter) -> None:
    written = advice.facts["written"]
    general = f"the types fit with {listed(advice.names, 'or')} in place of `{written}`"
    message.help.append(_OPERATOR_NOTES.get((written, advice.names[0]), general))


_WORDINGS: dict[str, Callable[[Message, Advice, TypePrinter], None]] = {
    "swapped-arguments": _swapped_arguments,
    "swapped-parts": _swapped_parts,
    "swapped-parameters": _swapped_parameters,
    "missing-variable": _missing_variable,
    "missing-arguments": _missing_arguments,
    "extra-argument": _extra_argument,
    "missing-parentheses": _missing_parentheses,
    "operand-of-call": _operand_of_call,
    "list-in-list": _list_in_list,
    "missing-comma": _missing_comma,
    "swapped-steps": _steps_out_of_order,
    "misplaced-step": _steps_out_of_order,
    "missing-steps": _missing_steps,
    "extra-step": _extra_step,
    "narrow-map": _narrow_map,
    "adapter": _adapter,
    "missing-import": _missing_import,
    "unlisted": _unlisted,
    "not-exposed": _not_exposed,
    "private": _private,
    "in-list": _in_list,
    "with-command": _with_command,
    "sibling": _sibling,
    "unmapped-step": _unmapped_step,
    "unread-field": _unread_field,
    "odd-one-out": _odd_one_out,
}
