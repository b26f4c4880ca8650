"""What kind of name is being typed at a caret, going by the tokens before it."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Edit, Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.editing.trivia import Trivia

# It stands in for the half-typed name, and takes whatever type is expected there.
PROBE: Final = "caret__"

# The kinds of site. At the first three, the type inferred for the probe guides completion.
TERM: Final = "term"  # an expression or a pattern, with the probe in its place
FIELD: Final = "field"  # of a record at hand. The probe is a function of that record.
LABEL: Final = "label"  # of a record that is being written, with the probe in its place
TYPE_NAME: Final = "type"
MODULE_NAME: Final = "module"
IMPORTED_NAME: Final = "imported"  # in the list of an import, whose module is the `qualifier`
EXPORTED_NAME: Final = "exported"
IMPORT_CLAUSE: Final = "clause"
DECLARATION: Final = "declaration"  # the first word of one

_REACH: Final = 4_000  # how far to look for a matching bracket, in characters
_DOTTED: Final = re.compile(r"[\w.]*")
_WORD: Final = re.compile(r"\w*")
_BRACKET: Final = re.compile(r"[()\[\]{}]")
_INNERMOST_BRACKETS: Final = re.compile(r"[(\[{][^()\[\]{}]*[)\]}]")
_BAR: Final = re.compile(r"\s*\|(?![|>])")
_UPDATE: Final = re.compile(r"\{\s*(\w+)\s*\|(?![|>])")
_WRITTEN_LABEL: Final = re.compile(r"[,|]\s*(\w+)")
_AFTER_COLON: Final = re.compile(r"(?<!:):(?!:)((?:[^=;]|=>)*)$")
_IMPORT_LIST: Final = re.compile(r"import\s+([\w.]+)[^(]*\(")
_HEADER: Final = re.compile(r"(?:port\s+|effect\s+)?module\s")
_TYPE_DECLARATION: Final = re.compile(r"type\s+(alias\s)?")
_SIGNATURE: Final = re.compile(r"(?:port\s+|foreign\s+)?\w+\s*:(?!:)")


@final
class Site:
    """A place for completion. `start` to `end` is the name typed so far, after any qualifier."""

    def __init__(self, kind: str, start: int, end: int, qualifier: str = "") -> None:
        self.start = start
        self.end = end
        self.kind = kind
        self.qualifier = qualifier
        self.probe: Edit | None = None
        self.taken: list[str] = []  # the labels that the record has already


def site_at(trivia: Trivia, caret: int, top: int, is_in_body: bool) -> Site | None:
    """`top` is the start of the line in the first column that the caret is under."""
    if trivia.hides(caret):
        return None
    text = trivia.text
    line_start = text.rfind("\n", 0, caret) + 1
    start = caret - _length(_DOTTED, text[max(line_start, caret - _REACH) : caret][::-1], 0)
    *path, typed = text[start:caret].split(".")
    if typed[:1].isdigit() or text[start : start + 1].isdigit() or "" in path[1:]:
        return None
    site = Site(TERM, caret - len(typed), caret, ".".join(path))
    if start == line_start:
        return None if path else Site(DECLARATION, start, caret)
    kind = None if is_in_body else _kind_outside_body(trivia.code(top, start), site)
    if kind is None:
        return _in_body(trivia, site, start, path, top)
    site.kind = kind
    if kind == MODULE_NAME:
        site.start, site.qualifier = start, ""
    return site if kind else None


def _length(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return 0 if found is None else found.end() - start


def _kind_outside_body(before: str, site: Site) -> str | None:
    """The kind of site. It is "" where a new name is declared, and None inside a definition."""
    words = before.split()
    if words[:1] == ["import"]:
        listing = _IMPORT_LIST.match(before)
        if listing is not None:
            site.qualifier = listing[1]
            return IMPORTED_NAME
        return MODULE_NAME if len(words) == 1 else "" if words[-1] == "as" else IMPORT_CLAUSE
    if _HEADER.match(before):
        return EXPORTED_NAME if "(" in before else ""
    declaration = _TYPE_DECLARATION.match(before)
    if declaration is not None:
        is_constructor = not declaration[1] and before.rstrip().endswith(("=", "|"))
        return TYPE_NAME if "=" in before and not is_constructor else ""
    return TYPE_NAME if _SIGNATURE.match(before) else None


def _in_body(trivia: Trivia, site: Site, start: int, path: list[str], top: int) -> Site:
    text, end = trivia.text, site.end + _length(_WORD, trivia.text, site.end)
    origin = max(top, trivia.code_start(max(start - _REACH, 0)))
    before = trivia.code(origin, start)
    if not all(word[:1].istitle() for word in path):
        site.kind, site.qualifier = FIELD, ""
        start = origin + _operand_start(before) if not path[0] else start
        record = text[start : site.start - 1]
        site.probe = Edit(Span(start, end), f"({PROBE} {record})" if record else PROBE)
        return site
    annotated = _AFTER_COLON.search(before, before.rfind("\n") + 1)
    if annotated is not None and annotated[1].count(")") <= annotated[1].count("("):
        site.kind = TYPE_NAME
        return site
    site.probe = Edit(Span(start, end), PROBE)
    opener = _unclosed(before, len(before))
    after = trivia.code(end, end + _REACH)
    if not path and opener >= 0 and before[opener] == "{" and not _BAR.match(after):
        update = _UPDATE.match(before, opener)
        is_first = update is not None and not before[update.end() :].strip()
        if is_first or before.rstrip().endswith(("{", ",")):
            after = after[: _closing(after) + 1]
            site.kind = LABEL if update is None else FIELD
            site.taken = _labels(f",{before[opener + 1 :]}?{after[:-1]}")[update is not None :]
            probe = PROBE if update is None else f"({PROBE} {update[1]})"
            site.probe = Edit(Span(origin + opener, end + len(after)), probe)
    return site


def _operand_start(code: str) -> int:
    """The start of the bracketed expression that `code` ends with, or else the end of `code`."""
    opener = _unclosed(code, len(code) - 1) if code.endswith((")", "}")) else -1
    return len(code) if opener < 0 else opener


def _unclosed(code: str, end: int) -> int:
    """The position of the innermost bracket that is open at `end`, or -1."""
    openers: list[int] = []
    for bracket in _BRACKET.finditer(code, 0, end):
        if bracket[0] in "([{":
            openers.append(bracket.start())
        elif openers:
            openers.pop()
    return openers[-1] if openers else -1


def _closing(code: str) -> int:
    """The position of the `}` that closes a brace from before `code`, or -1."""
    depth = 0
    for bracket in _BRACKET.finditer(code):
        depth += 1 if bracket[0] in "([{" else -1
        if depth < 0:
            return bracket.start() if bracket[0] == "}" else -1
    return -1


def _labels(fields: str) -> list[str]:
    count = 1
    while count:
        fields, count = _INNERMOST_BRACKETS.subn("", fields)
    return [found[1] for found in _WRITTEN_LABEL.finditer(fields)]
