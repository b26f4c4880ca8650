"""Guessing, from two types that do not fit, which common mistake was made."""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.kinds import ROW, show_kind
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.solver.generalize import trait_name
from typecheck_build.checker.solver.unify import ESCAPE, KIND, TRAITS
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.types import (
    APPENDABLE,
    COMPARABLE,
    NUMERIC,
    SUM,
    App,
    Con,
    Fun,
    Row,
    Type,
    Var,
    kind_of,
    spine,
    variables_in,
)
from typecheck_build.report.message import Message
from typecheck_build.report.phrases import counted, listed
from typecheck_build.report.types.difference import (
    Difference,
    lacking_traits,
    row_of,
    surplus_labels,
)
from typecheck_build.report.types.names import is_unknown
from typecheck_build.report.types.text import TypePrinter

_MOST_PARAMETERS = 30

# By the type that is expected, then the type that is found.
_ELM_CONVERSIONS = {
    ("Float", "Int"): "an `Int` never becomes a `Float` by itself; use `toFloat`",
    ("Int", "Float"): "make an `Int` of a `Float` with `round`, `floor`, `ceiling` or `truncate`",
    ("String", "Int"): "turn the number into text with `String.fromInt`",
    ("String", "number"): "turn the number into text with `String.fromInt` or `String.fromFloat`",
    ("String", "Float"): "turn the number into text with `String.fromFloat`",
    ("String", "Char"): "a `String` stands in double quotes; `String.fromChar` converts a `Char`",
    ("Char", "String"): "a `Char` stands in single quotes, as in `'a'`",
    ("Int", "String"): "`String.toInt` reads a number from text",
    ("Float", "String"): "`String.toFloat` reads a number from text",
    ("Bool", "String"): "text is never true or false by itself; test it, as with `String.isEmpty`",
    ("Bool", "List"): "a list is never true or false by itself; test it, as with `List.isEmpty`",
    ("Bool", "Maybe"): "a `Maybe` is never true or false by itself; use `/= Nothing` or a `case`",
    ("Bool", "Int"): "a number is never true or false by itself; compare it, as with `/= 0`",
    ("Bool", "Float"): "a number is never true or false by itself; compare it, as with `/= 0`",
    ("Bool", "number"): "a number is never true or false by itself; compare it, as with `/= 0`",
    ("number", "String"): "`String.toInt` and `String.toFloat` read a number from text",
}
_MESSAGE_MAPPERS = {"Cmd": "Cmd.map", "Sub": "Sub.map", "Node": "Html.map"}
_TCB_CONVERSIONS = {("Text", "Int"): "turn the number into text with `toText`"}
# By the operator, then the type of its operand.
_OPERATOR_MIX_UPS = {
    ("+", "String"): "`+` adds numbers; join strings with `++`",
    ("+", "List"): "`+` adds numbers; join lists with `++`",
    ("/", "Int"): "`/` divides `Float`s; use `//` for `Int`s, or convert with `toFloat`",
    ("//", "Float"): "`//` divides `Int`s; use `/` for `Float`s",
    ("++", "Int"): "`++` joins strings or lists; use `String.fromInt`, or add with `+`",
    ("++", "number"): "`++` joins strings or lists; use `String.fromInt`, or add with `+`",
    ("++", "Float"): "`++` joins strings or lists; use `String.fromFloat`, or add with `+`",
}


class Mismatch:
    """The whole types, and the innermost parts of them that clash, with aliases unfolded."""

    def __init__(self, problem: Problem, printer: TypePrinter) -> None:
        self.printer = printer
        self.expected, self.found = (unfold(type) for type in problem.types[:2])
        self.expected_part, self.found_part = (unfold(type) for type in problem.types[-2:])
        self.cause = problem.facts.get("cause", "")
        self.operator = problem.facts.get("name", "") if "operator" in problem.facts else ""
        self.is_pattern = problem.variant in ("pattern", "constructor-argument")


def guess(mismatch: Mismatch, message: Message) -> None:
    """Adds the notes and help of the first guess that applies."""
    of_the_whole = (_scope, _operator, _fields, _out_of_sight, _arguments, _wrapping, _messages)
    for attempt in (*of_the_whole, _conversion, _rigid, _traits):
        attempt(mismatch, message)
        if message.notes or message.help:
            return


def is_maybe(type: Type) -> bool:
    return isinstance(type, App) and _name(type) == "Maybe"


def _scope(mismatch: Mismatch, message: Message) -> None:
    show, parts = mismatch.printer.show, (mismatch.expected_part, mismatch.found_part)
    if mismatch.cause == ESCAPE:
        variable = show(mismatch.expected_part)
        message.notes.append(
            f"the annotation lets `{variable}` be any type, but here it is tied to a type from "
            "outside that definition"
        )
        message.help.append("annotate the outer definition too, and use its variable in both")
    elif mismatch.cause == KIND:
        kinds = [f"`{show(part)}` has kind `{show_kind(kind_of(part))}`" for part in parts]
        message.notes.append(", but ".join(kinds))


def _operator(mismatch: Mismatch, message: Message) -> None:
    advice = _OPERATOR_MIX_UPS.get((mismatch.operator, _name(mismatch.found)))
    # If the left operand is already a string, `++` is the right operator.
    if advice and (mismatch.operator != "++" or is_unknown(mismatch.expected)):
        message.help.append(advice)


def _fields(mismatch: Mismatch, message: Message) -> None:
    expected, found = row_of(mismatch.expected_part), row_of(mismatch.found_part)
    if expected is None or found is None:
        return
    is_sum = isinstance(mismatch.expected, App) and mismatch.expected.head is SUM
    noun = "variant" if is_sum else "field"
    missing, extra = surplus_labels(expected, found), surplus_labels(found, expected)
    for labels, fault in ((missing, "missing"), (extra, "unexpected")):
        if labels:
            message.notes.append(f"{fault} {noun}{'s' * (len(labels) > 1)} {listed(labels)}")
    # If one record is open, only the other has surplus labels, so look for a misspelling both ways.
    for labels, row, other in ((extra, found, expected), (missing, expected, found)):
        for label in labels[:3]:
            near = near_names(label, sorted(other.fields.keys() - row.fields.keys()))
            if near:
                message.help.append(f"`{label}` may be a misspelling of `{near[0]}`")
        if message.help:
            return


def _out_of_sight(mismatch: Mismatch, message: Message) -> None:
    """Names the clashing parts if they lie under more aliases than a problem stores."""
    if _fits(mismatch.expected, mismatch.found):
        one, other = map(mismatch.printer.show, (mismatch.expected_part, mismatch.found_part))
        message.notes.append(f"further in, `{one}` and `{other}` would have to be one type")


def _arguments(mismatch: Mismatch, message: Message) -> None:
    if mismatch.is_pattern:
        return
    if lacking := _parameters_beyond(mismatch.found, mismatch.expected):
        message.help.append(f"this is a function that still needs {counted(lacking, 'argument')}")
    elif spare := _parameters_beyond(mismatch.expected, mismatch.found):
        more = counted(spare, "more parameter" if isinstance(mismatch.found, Fun) else "parameter")
        message.help.append(
            f"a function of {more} is expected; look for a missing parameter or an extra argument"
        )
    elif lacking := _parameters_beyond(mismatch.found_part, mismatch.expected_part):
        message.help.append(f"a function in here still needs {counted(lacking, 'argument')}")


def _wrapping(mismatch: Mismatch, message: Message) -> None:
    whole, part = (mismatch.expected, mismatch.found), (mismatch.expected_part, mismatch.found_part)
    if mismatch.is_pattern:
        if _wraps("Maybe", *whole):
            message.help.append("the value is a `Maybe`, so match it with `Just` and `Nothing`")
        return
    if _differ_in_parameter(mismatch):
        return
    for (expected, found), value in ((whole, "the value"), (part, "the marked part")):
        if advice := _wrapper_advice(expected, found, value, mismatch.printer.is_elm):
            message.help.append(advice)
            return


def _wrapper_advice(expected: Type, found: Type, value: str, is_elm: bool) -> str:
    if _wraps("Maybe", expected, found):
        return f"wrap {value} in `Just`"
    if _wraps("Maybe", found, expected):
        default = " or `Maybe.withDefault`" if is_elm else ""
        return f"{value} may be `Nothing`; handle that with a `case`{default}"
    if is_elm and _wraps("Result", found, expected):
        return f"{value} may be an `Err`; handle that with a `case` or `Result.withDefault`"
    if _wraps("List", expected, found):
        return f"for a list of one, put {value} in `[` and `]`"
    return ""


def _messages(mismatch: Mismatch, message: Message) -> None:
    """Suggests a new message constructor, since the advice has already tried those in scope."""
    expected, found = mismatch.expected, mismatch.found
    mapper = _MESSAGE_MAPPERS.get(_name(expected)) if mismatch.printer.is_elm else None
    if mapper and _name(found) == _name(expected) and isinstance(mismatch.found_part, Con):
        one, other = map(mismatch.printer.show, (mismatch.expected_part, mismatch.found_part))
        if isinstance(mismatch.expected_part, Con) and not mismatch.expected_part.package:
            message.help.append(
                f"give `{one}` a constructor that holds a `{other}`, and use it with `{mapper}`"
            )


def _conversion(mismatch: Mismatch, message: Message) -> None:
    conversions = _ELM_CONVERSIONS if mismatch.printer.is_elm else _TCB_CONVERSIONS
    advice = conversions.get((_name(mismatch.expected_part), _name(mismatch.found_part)))
    if advice and not mismatch.is_pattern and not _differ_in_parameter(mismatch):
        message.help.append(advice)


def _differ_in_parameter(mismatch: Mismatch) -> bool:
    """Whether two functions differ in a parameter, in which case no value can be converted."""
    expected, found = mismatch.expected, mismatch.found
    while isinstance(expected, Fun) and isinstance(found, Fun):
        if not _fits(expected.parameter, found.parameter):
            return row_of(found.parameter) is None  # a record may get its type from an update
        expected, found = unfold(expected.result), unfold(found.result)
    return False


def _rigid(mismatch: Mismatch, message: Message) -> None:
    pair = (mismatch.expected_part, mismatch.found_part)
    for type, other in (pair, pair[::-1]):
        variable = spine(type)[0]
        if isinstance(variable, Var) and not is_unknown(variable):
            name = mismatch.printer.show(variable)
            message.notes.append(f"the annotation leaves the choice of `{name}` to the caller")
            if variable is type:
                message.help.append(_narrowing(variable, other, mismatch.printer))
            return


def _narrowing(variable: Var, other: Type, printer: TypePrinter) -> str:
    """How an annotation could say that `variable` is `other`."""
    name, wanted = printer.show(variable), printer.show(other)
    if isinstance(other, Var):
        if not is_unknown(other):
            return f"if `{name}` and `{wanted}` are always one type, give them one name"
        wanted = trait_name(variable.traits | other.traits)
    elif variable in variables_in([other]):
        return f"no type is both `{name}` and `{wanted}`; look for a missing or extra wrapper"
    elif isinstance(other, Row) and (not other.fields or variable.kind is ROW):
        return f"if the fields are always the same, list them in the annotation without `{name}`"
    return f"if it is always `{wanted}`, write that in the annotation"


def _traits(mismatch: Mismatch, message: Message) -> None:
    pair = (mismatch.expected_part, mismatch.found_part)
    for variable, other in (pair, pair[::-1]):
        if mismatch.cause != TRAITS or not isinstance(variable, Var) or not variable.traits:
            continue
        name = mismatch.printer.show(variable)
        message.help.append(f"`{name}` stands for {_members(variable.traits)}")
        obstacle = lacking_traits(variable.traits, other)
        if obstacle is not None and obstacle is not other:
            message.notes.append(f"`{mismatch.printer.show(obstacle)}` cannot be compared")
        return


def _members(traits: int) -> str:
    if traits & NUMERIC:
        return "`Int` or `Float`"
    if traits & APPENDABLE:
        return f"`String` or a list{' of comparable values' if traits & COMPARABLE else ''}"
    return "`Int`, `Float`, `Char`, `String`, or a list or tuple of those"


def _name(type: Type) -> str:
    """The outermost constructor's name, or `number` for a literal whose type is still open."""
    while isinstance(type, App):
        type = type.head
    if isinstance(type, Var) and is_unknown(type) and type.traits & NUMERIC:
        return "number"
    return type.name if isinstance(type, Con) else ""


def _fits(one: Type, other: Type) -> bool:
    return not Difference(one, other).exists


def _wraps(name: str, outer: Type, inner: Type) -> bool:
    if not isinstance(outer, App) or _name(outer) != name:
        return False
    return not is_unknown(outer.argument) and _fits(outer.argument, inner)


def _parameters_beyond(function: Type, result: Type) -> int:
    """How many arguments would turn `function` into `result`. Zero if no number would."""
    for count in range(1, _MOST_PARAMETERS):
        if not isinstance(function, Fun):
            break
        function = unfold(function.result)
        if isinstance(function, Fun) == isinstance(result, Fun) and _fits(function, result):
            return count
    return 0
