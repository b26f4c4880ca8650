"""Messages for Elm's syntax errors: tokens, grammar and layout."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.report.message import Message, Table, Template, Wording

# What the parser may expect, other than one keyword or symbol.
_EXPECTED = {
    "annotation-end": "the end of the annotation",
    "associativity": "`left`, `right` or `non`",
    "comma-or-brace": "`,` or `}`",
    "comma-or-bracket": "`,` or `]`",
    "comma-or-paren": "`,` or `)`",
    "constructor": "the name of a constructor, in upper case",
    "declaration": "a declaration",
    "definition": "a definition",
    "effect": "`command` or `subscription`",
    "end": "the end of the declaration",
    "exposed": "a name to expose",
    "expression": "an expression",
    "field-name": "the name of a field",
    "import-end": "`as`, `exposing` or the end of the import",
    "module-alias": "a name in upper case, without a dot",
    "module-name": "the name of a module",
    "name": "a name in lower case",
    "operator": "an operator",
    "operator-end": "`)` right after the operator",
    "parameter": "a parameter or `=`",
    "pattern": "a pattern",
    "precedence": "a digit for the precedence",
    "type": "a type",
    "type-name": "the name of a type, in upper case",
}
_NEEDS_PARENTHESES = "as an argument, this must stand in parentheses"
_FOREIGN_COMMENTS = ("//", "/*", "#")
_COMMENTS = "a comment starts with `--`, or stands between `{-` and `-}`"
# By what is expected and what is found, where "" stands for anything.
_ADVICE = {
    ("=", ":"): "a field gets its value with `=`; `:` is for types",
    (":", "="): "a field of a record type gets its type with `:`",
    ("->", "="): "`->` stands between patterns and their result",
    ("->", "=>"): "`->` stands between patterns and their result",
    ("->", ":"): "`::` splits a list into its first element and the rest",
    ("constructor", "{"): "a name for a record is declared with `type alias`",
    ("constructor", "|"): "`|` stands only between two constructors",
    ("pattern", "|"): "an arm starts with its pattern, without a `|`",
    ("type", ":"): "an annotation has a single `:`",
    ("annotation-end", "=>"): "the arrow of a function type is `->`",
    ("..", ""): "constructors are exposed all at once, as in `Shape(..)`",
    ("else", ""): "every `if` has an `else`",
    ("in", ""): "the definitions of a `let` start in one column, and `in` follows them",
    ("exposing", ""): "list what the module offers, or write `exposing (..)`",
    ("declaration", ""): "only `type`, `port` or a name in lower case can stand in column 1",
    ("expression", "]"): "no comma may follow the last element",
    ("field-name", "}"): "no comma may follow the last field",
    ("expression", "_"): "`_` is a pattern, and has no value",
    ("pattern", "-"): "a pattern cannot be a negative number; compare with `==` in an `if`",
    ("end", "where"): "Elm has no `where`; use `let`",
    ("end", "\\"): _NEEDS_PARENTHESES,
    ("end", "case"): _NEEDS_PARENTHESES,
    ("end", "if"): _NEEDS_PARENTHESES,
    ("end", "let"): _NEEDS_PARENTHESES,
}
_SYMBOL_ADVICE = {
    "=>": "a function is written `\\x -> x + 1`",
    "=": "compare with `==`; if a definition starts on this line, align it with the others",
    ":": "put an element before a list with `::`; an annotation stands on a line of its own",
    "->": "a function starts with `\\`, as in `\\x -> x`; an arm is aligned with the other arms",
    "|": "`||` means or; a record update starts with a plain name, as in `{ record | x = 1 }`",
    ".": "a field follows its record without a space; `<<` and `>>` compose functions",
}


def _expectation(problem: Problem, instead: str) -> Message:
    expected, found = problem.facts["expected"], problem.facts.get("found", "")
    message = Message(f"expected {_EXPECTED.get(expected, f'`{expected}`')}, but {instead}")
    if found in _FOREIGN_COMMENTS:
        message.help.append(_COMMENTS)
    elif advice := _ADVICE.get((expected, found)) or _ADVICE.get((expected, "")):
        message.help.append(advice)
    return message


def _unexpected(problem: Problem, suffix: str) -> Message:
    return _expectation(problem, f"found `{problem.facts['found']}`")


def _unfinished(problem: Problem, suffix: str) -> Message:
    return _expectation(problem, "the declaration ends here")


def _cut_short(problem: Problem, suffix: str) -> Message:
    return Message(f"{_EXPECTED[problem.facts['expected']]} must follow this")


def _indentation(problem: Problem, suffix: str) -> Message:
    found = problem.facts["found"]
    if found in _FOREIGN_COMMENTS:
        return _unexpected(problem, suffix)
    closes = problem.facts["expected"].startswith("comma-or") and found in (",", ")", "]", "}")
    if closes or found == problem.facts["expected"]:
        message = Message(f"this `{found}` is not indented far enough")
    else:
        message = _expectation(problem, f"the line with `{found}` is not indented far enough")
    if problem.facts["expected"].startswith("comma-or") and not closes:
        message.help.append("a bracket above may never be closed")
    message.help.append("the later lines of a definition or an arm start right of its first line")
    return message


def _reserved_word(problem: Problem, suffix: str) -> Message:
    found = problem.facts["found"]
    if "expected" in problem.facts:
        message = _expectation(problem, f"found the keyword `{found}`")
    else:
        message = Message(f"`{found}` is a keyword, so it cannot be a name")
    message.help.append(f"if you mean a name, spell it otherwise, such as `{found}_`")
    return message


def _reserved_symbol(problem: Problem, suffix: str) -> Message:
    found = problem.facts["found"]
    if found == "=>":
        message = Message("Elm has no `=>`")
    else:
        message = Message(f"`{found}` cannot stand inside an expression")
    message.help.append(_SYMBOL_ADVICE[found])
    return message


def _character(problem: Problem, suffix: str) -> Message:
    found = problem.facts["found"]
    number = "" if found.isascii() else f" (U+{ord(found):04X})"
    message = Message(f"the character `{found}`{number} can stand only in a string or a comment")
    if found in _FOREIGN_COMMENTS:
        message.help.append(_COMMENTS)
    return message


_VARIANTS: dict[str, Wording] = {
    "unexpected": _unexpected,
    "unfinished": _unfinished,
    "cut-short": _cut_short,
    "indentation": _indentation,
    "reserved-symbol": _reserved_symbol,
    "character": _character,
    "reserved-word": _reserved_word,
    "underscore-name": Template(
        "a name cannot start with `_`", help="write `_` alone, or start with a letter"
    ),
    "dot": Template("a name must follow this dot directly"),
    "tab": Template(
        "Elm allows a tab only in a string or a `--` comment", help="use spaces, here and below"
    ),
    "byte-order-mark": Template(
        "this file starts with a byte order mark, which Elm does not allow",
        help="save it as UTF-8 without one",
    ),
    # Literals and comments
    "leading-zero": Template("a number cannot start with an extra `0`"),
    "number": Template(
        "this is not a number", help="numbers look like `42`, `0x2A`, `4.2` or `4.2e1`"
    ),
    "number-dot": Template("a digit must follow the dot of a number", help="write `1.0` or `1`"),
    "escape": Template(
        "this is not an escape",
        help="the escapes are `\\n`, `\\r`, `\\t`, `\\\"`, `\\'`, `\\\\` and `\\u{{00E9}}`",
    ),
    "unicode-escape": Template(
        "this is not a valid `\\u` escape",
        help="write four to six hex digits in braces, from `\\u{{0000}}` to `\\u{{10FFFF}}`",
    ),
    "character-length": Template(
        "single quotes hold exactly one character", help="a string stands in double quotes"
    ),
    "endless-character": Template("this `'` has no closing one on its line"),
    "endless-string": Template(
        "this string has no closing quote on its line",
        help='write a line break as `\\n`, or put the string between `"""` and `"""`',
    ),
    "endless-block-string": Template('this string has no closing `"""`'),
    "shader": Template(
        "`{found}` cannot stand here in a shader",
        help="Elm reads a shader as GLSL 1.50, without `#` lines or `^^`",
    ),
    "endless-shader": Template("this shader has no closing `|]`"),
    "endless-comment": Template(
        "this comment has no closing `-}}`", help="comments nest, so each `{{-` needs its own"
    ),
    "stray-doc-comment": Template(
        "no declaration follows this doc comment directly",
        help="for a plain comment, write `{{-` without the `|`",
    ),
    # Expressions and patterns
    "operator-mix": Template(
        "`{first}` and `{second}` cannot be chained",
        origin="neither binds tighter",
        help="add parentheses to say which goes first",
    ),
    "operator-section": Template(
        "`)` must follow `({found}` directly",
        help="for a function of one operand, write a lambda: `\\x -> x {found} y`",
    ),
    "misaligned": Template(
        "this {what} is not aligned with the others", origin="the first {what} sets the column"
    ),
    "large-tuple": Template("a tuple has at most three parts", help="use a record for more"),
    "float-pattern": Template(
        "a pattern cannot be a `Float`", help="test the number in an `if` instead"
    ),
    # Declarations
    "lone-annotation": Template(
        "the definition of `{name}` must follow its annotation",
        help="start it on the next line, in the same column and with the same name",
    ),
    "lost-bar": Template("`|` is missing before the constructor `{name}`"),
    "late-import": Template("imports must come before all declarations"),
    "no-declarations": Template("this module declares nothing", help="add a definition or a type"),
}

MESSAGES: Table = {("syntax-error", variant): wording for variant, wording in _VARIANTS.items()}
