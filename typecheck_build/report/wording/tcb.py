"""Messages for .tcb: its syntax, its declarations, kinds and row equations."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.checker.suggestions import near_names
from typecheck_build.checker.types import Row, evidence_of, scheme_from
from typecheck_build.report.message import Message, Table, Template
from typecheck_build.report.phrases import counted, listed
from typecheck_build.report.types.text import TypePrinter, show_scheme
from typecheck_build.report.wording.types import contrast

# What the parser may expect, other than a list of marks and keywords.
_EXPECTED = {
    "a type": "a type",
    "declaration": "a declaration",
    "end of text": "nothing more",
    "expression": "an expression",
    "kind": "a kind, such as `*`, `Row` or `* -> *`",
    "label": "a label",
    "lower name": "a name that starts in lower case, without a dot",
    "module": "the name of a module",
    "name": "a name",
    "pattern": "a pattern",
    "row": "a row, such as `r` or `(x : Int)`",
    "upper name": "a name that starts in upper case, without a dot",
}
_NEEDS_PARENTHESES = ("\\", "let", "if", "case")


def _expected(problem: Problem) -> str:
    expected = problem.facts["expected"]
    return _EXPECTED.get(expected) or listed(expected.split(), "or")


def _unexpected(problem: Problem, suffix: str) -> Message:
    found = problem.facts["found"]
    message = Message(f"expected {_expected(problem)}, but found `{found}`")
    if found in _NEEDS_PARENTHESES and problem.facts["expected"] not in ("lower name", "pattern"):
        message.help.append("as an argument, this must stand in parentheses")
    elif found in tuple("+-*/") and problem.facts["expected"] != "declaration":
        message.help.append("there are no infix operators; write `add 1 2`, for example")
    return message


def _unfinished(problem: Problem, suffix: str) -> Message:
    message = Message(f"expected {_expected(problem)}, but nothing follows")
    if problem.variant == "unfinished":
        message.help.append("the later lines of a declaration must be indented")
    return message


def _subject(problem: Problem) -> str:
    return f"`{problem.facts['name']}`" if "name" in problem.facts else "this"


def _kind(problem: Problem, suffix: str) -> Message:
    expected, found = problem.facts["expected"], problem.facts["found"]
    message = Message(f"{_subject(problem)} has kind `{found}`, but `{expected}` is expected")
    if found.endswith(f"-> {expected}"):
        message.help.append("it needs more arguments")
    elif (expected, found) == ("*", "Row"):
        message.help.append("a row is no type; put it in `{` `}` for a product, `<` `>` for a sum")
    return message


def _argument_count(problem: Problem, suffix: str) -> Message:
    takes = counted(int(problem.facts["expected"]), "type argument")
    message = Message(f"{_subject(problem)} takes {takes}, but is given {problem.facts['found']}")
    if problem.variant == "partial-alias":
        message.notes.append("an alias cannot be applied partially")
    return message


def _equations(problem: Problem, brief: bool) -> str:
    printer = TypePrinter(problem.types, ".tcb", brief=brief)
    return ", ".join(printer.evidence(each) for each in evidence_of(problem.types))


def _with_imports(message: Message, problem: Problem) -> Message:
    modules = problem.facts.get("imports", "").split()
    if modules:
        message.help.append(f"it needs {listed([f'import {module}' for module in modules])}")
    return message


def _missing_annotation(problem: Problem, suffix: str) -> Message:
    name = problem.facts["name"]
    message = Message(f"`{name}` has no signature")
    if problem.types:
        scheme = scheme_from(problem.types)
        message.notes.append(f"write this directly above it: `{name} : {show_scheme(scheme)}`")
    return _with_imports(message, problem)


def _missing_evidence(problem: Problem, suffix: str) -> Message:
    message = Message(f"{_subject(problem)} needs a row equation that no signature gives")
    message.origin = "the signature"
    if problem.types:
        message.notes.append(f"add `{_equations(problem, False)}` to the signature's evidence")
        if problem.names:
            names = listed(problem.names, most=len(problem.names))
            message.help.append(f"if the signature has a `forall`, list {names} there too")
    return _with_imports(message, problem)


def _ambiguous_row(problem: Problem, suffix: str) -> Message:
    message = Message(f"nothing decides which rows {_subject(problem)} works on")
    message.notes.append(f"`{_equations(problem, True)}` is left unsolved")
    message.help.append("say which rows you mean, with a signature or `(value : type)`")
    return message


def _absent_label(problem: Problem, suffix: str) -> Message:
    printer = TypePrinter(problem.types, suffix, brief=True)
    goal = problem.types[1]
    lacking = listed(problem.names)
    message = Message(f"{_subject(problem)} needs {lacking}, which `{printer.show(goal)}` lacks")
    if isinstance(goal, Row):
        message.near = near_names(problem.names[0], list(goal.fields))
    return message


def _shared_label(problem: Problem, suffix: str) -> Message:
    printer = TypePrinter(problem.types, suffix, brief=True)
    left, right = (printer.show(row) for row in problem.types)
    message = Message(f"{_subject(problem)} combines rows that both have {listed(problem.names)}")
    message.notes.append(f"`{left}` and `{right}` must share no label")
    return message


def _rows_differ(problem: Problem, suffix: str) -> Message:
    label = problem.facts.get("label")
    what = "these rows" if label is None else f"these types for `{label}`"
    message = Message(f"the evidence of {_subject(problem)} makes {what} equal, but they differ")
    contrast(message, problem, suffix)
    return message


MESSAGES: Table = {
    ("syntax-error", "unexpected"): _unexpected,
    ("syntax-error", "unfinished"): _unfinished,
    ("syntax-error", "unfinished-fragment"): _unfinished,
    ("syntax-error", "not-indented"): Template(
        "this line continues a declaration, so it must be indented"
    ),
    ("syntax-error", "late-import"): Template("imports must come before all declarations"),
    ("syntax-error", "open-comment"): Template(
        "this comment never ends", help="close it with `-}}`; comments nest"
    ),
    ("syntax-error", "open-text"): Template(
        "this text has no closing quote on its line", help="write a line break as `\\n`"
    ),
    ("syntax-error", "escape"): Template(
        "`{found}` is not an escape", help='the escapes are `\\n`, `\\r`, `\\t`, `\\"` and `\\\\`'
    ),
    ("too-complex", "arity"): Template("this tuple has more than {limit} parts"),
    ("too-complex", "kind"): Template("a kind here is too large to check"),
    ("unknown-name", "exposing"): Template("`{module}` declares no `{name}`", suggests=True),
    ("unknown-name", "broken"): Template(
        "this uses a name whose declaration has an error", help="`tcb check` shows it"
    ),
    ("unknown-name", "type-variable"): Template(
        "the type variable `{name}` is not in scope",
        help="list it after `forall` in the signature, or among the parameters of the type",
        suggests=True,
    ),
    ("missing-annotation", ""): _missing_annotation,
    ("missing-definition", "item"): Template(
        "`{name}` has a signature, but no definition directly below it",
        help="for a value without a body, write `foreign {name} : ...`",
    ),
    ("missing-definition", "let"): Template("`{name}` has a signature, but no definition"),
    ("recursive-alias", ""): Template(
        "this alias expands to itself: {cycle}",
        help="a recursive type needs a constructor; declare it with `type`",
    ),
    ("kind-mismatch", "kind"): _kind,
    ("kind-mismatch", "arguments"): _argument_count,
    ("kind-mismatch", "partial-alias"): _argument_count,
    ("kind-mismatch", "infinite"): Template("this needs a kind that contains itself"),
    ("type-mismatch", "absent-label"): _absent_label,
    ("type-mismatch", "shared-label"): _shared_label,
    ("type-mismatch", "evidence"): _rows_differ,
    ("missing-evidence", ""): _missing_evidence,
    ("ambiguous-row", ""): _ambiguous_row,
}
