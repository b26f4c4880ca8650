"""Messages for an Elm module's header, imports, declarations, ports and flags."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.suggestions import near_names
from typecheck_build.report.message import Message, Table, Template
from typecheck_build.report.phrases import counted
from typecheck_build.report.wording.patterns import pattern_arity

_JSON_TYPES = (
    "JavaScript can exchange `Int`, `Float`, `Bool`, `String` and `Json.Encode.Value`, "
    "and a `Maybe`, `List`, `Array`, tuple or closed record of those"
)
# Operators of other languages, and of earlier versions of Elm.
_FOREIGN_OPERATORS = {
    "!=": "test for a difference with `/=`",
    "!==": "test for a difference with `/=`",
    "===": "compare with `==`",
    "**": "raise to a power with `^`",
    "%": "use `modBy` or `remainderBy`, with the divisor first",
    "=>": "write a pair as `( a, b )`",
}
_UNKNOWN_VALUE = Template("`{name}` is not in scope", suggests=True)


def _unknown_value(problem: Problem, suffix: str) -> Message:
    message = _UNKNOWN_VALUE(problem, suffix)
    module, _, bare = problem.facts["name"].rpartition(".")
    if advice := _FOREIGN_OPERATORS.get(problem.facts["name"]):
        message.near = []
        message.help.append(advice)
    elif module[:1].isupper():
        message.summary = f"`{module}` does not expose `{bare}`"
    return message


def _unknown_qualifier(problem: Problem, suffix: str) -> Message:
    name = problem.facts["name"]
    module = name.rpartition(".")[0]
    message = Message(f"`{name}` is not in scope, since nothing is imported as `{module}`")
    message.near = problem.names
    if not message.near:
        message.help.append(f"if `{module}` is in a package, make that a direct dependency")
    return message


def _unbound_variable(problem: Problem, suffix: str) -> Message:
    name = problem.facts["name"]
    message = Message(f"the type variable `{name}` is not a parameter of this type")
    message.near = near_names(name, problem.names)
    message.help.append(f"to make it one, write `{name}` after the name of the type")
    return message


def _type_arity(problem: Problem, suffix: str) -> Message:
    name, expected, found = (problem.facts[key] for key in ("name", "expected", "found"))
    takes = counted(int(expected), "type argument")
    message = Message(f"`{name}` takes {takes}, but is given {found}")
    if int(found) < int(expected):
        message.help.append("write a type or a type variable after it for each")
    elif int(expected):
        message.help.append("a type inside another needs parentheses, as in `List (Maybe Int)`")
    return message


MESSAGES: Table = {
    # The header
    ("bad-module", "no-header"): Template(
        "this file has no `module` line", help="start it with `module {name} exposing (..)`"
    ),
    ("bad-module", "name"): Template(
        "this module is called `{name}`, but its path says `{expected}`",
        help="change the name, or move the file",
    ),
    ("bad-module", "effect"): Template(
        "only packages by `elm` and `elm-explorations` may hold an effect module"
    ),
    ("bad-module", "effect-type"): Template(
        "the effect type `{name}` must have one parameter, for its messages"
    ),
    ("bad-module", "manager-lacks"): Template("an effect module must define `{name}`"),
    ("bad-module", "manager-type"): Template(
        "in this effect module, `{name}` must have the type `{0}`"
    ),
    ("unknown-name", "export"): Template(
        "this module exposes `{name}`, but does not declare it", suggests=True
    ),
    ("duplicate-name", "export"): Template(
        "`{name}` is exposed twice", label="again here", origin="first here"
    ),
    # Imports and names
    ("unknown-module", ""): Template(
        "there is no module `{name}`",
        help="a module must lie in a source folder, or be exposed by a direct dependency",
        suggests=True,
    ),
    ("unknown-name", "import"): Template("`{module}` does not expose `{name}`", suggests=True),
    ("unknown-name", "value"): _unknown_value,
    ("unknown-name", "qualifier"): _unknown_qualifier,
    ("unknown-name", "record-constructor"): Template(
        "`{name}` is a record alias, so no pattern can start with it",
        help="match a record by its fields, as in `{{ x, y }}`",
    ),
    ("bad-exposing", "open-alias"): Template(
        "`{name}` is an alias, so it has no constructors to expose", help="remove the `(..)`"
    ),
    ("bad-exposing", "constructor"): Template(
        "`{name}` is a constructor, so it cannot be imported alone",
        help="write `{type}(..)` for all the constructors of its type",
    ),
    # Declarations
    ("missing-definition", ""): Template(
        "`{name}` has an annotation, but no definition directly below it",
        help="the two must have the same name",
    ),
    ("unknown-name", "type-variable"): _unbound_variable,
    ("unused-parameter", ""): Template(
        "the alias `{alias}` does not use its parameter `{name}`",
        help="remove it; only a custom type may have a parameter that it does not use",
    ),
    ("recursive-alias", ""): Template(
        "this alias would expand without end: {cycle}",
        help="make one of these a custom type, with `type` and a constructor",
    ),
    ("wrong-arity", "type-arity"): _type_arity,
    ("wrong-arity", "pattern-arity"): pattern_arity,
    # Ports, flags and `main`
    ("bad-port", "in-package"): Template("only an application may have ports, not a package"),
    ("bad-port", "plain-module"): Template(
        "this module has a port, so its first line must say `port module`", origin="the port"
    ),
    ("bad-port", "no-ports"): Template(
        "this `port module` has no port", help="remove the word `port`"
    ),
    ("bad-port", "shape"): Template(
        "a port cannot have the type `{0}`",
        help="to send, write `data -> Cmd msg`; to receive, write `(data -> msg) -> Sub msg`",
    ),
    ("bad-port", "payload"): Template("a port cannot carry `{1}`", help=_JSON_TYPES),
    ("bad-flags", "payload"): Template("the flags of `main` cannot hold `{1}`", help=_JSON_TYPES),
    ("bad-main", "type"): Template(
        "`main` must be a `Program`, `Html` or `Svg`, but its type is `{0}`"
    ),
    ("bad-main", "cycle"): Template("`main` cannot be recursive: {cycle}"),
}
