"""Setting aside the damaged declarations of a module, so that each causes one error."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.hints import final
from typecheck_build.languages.recovery.conflicts import (
    conflict_at,
    conflict_problem,
    continues_declaration,
)
from typecheck_build.languages.recovery.declarations import meant_declaration, swallowed_names
from typecheck_build.languages.recovery.pairs import Token
from typecheck_build.languages.recovery.repairs import is_misspelling
from typecheck_build.languages.tcb.declaration import DEFINITION, SIGNATURE, Declaration, annotates
from typecheck_build.languages.tcb.recovery.diagnosis import diagnose_declaration, tokens_of
from typecheck_build.languages.tcb.type_syntax import parse_signature


@final
class Salvage:
    """Sorts declarations into those that can be read, `kept`, and the names of the rest, `lost`."""

    def __init__(self, text: str, declarations: list[Declaration]) -> None:
        self.text = text
        self.kept: list[Declaration] = []
        self.problems: list[Problem] = []
        self.lost: set[str] = set()
        self.has_lost_import = False
        self.has_conflict = False
        self.is_adrift = False  # what came last was refused, so what follows may be the rest of it
        skipped = 0
        for index, declaration in enumerate(declarations):
            conflict = conflict_at(text, declaration.start, len(text))
            if declaration.start < skipped:
                continue
            if conflict is not None:
                self.read_conflict(conflict)
                skipped = conflict.end
            else:
                following = declarations[index + 1] if index + 1 < len(declarations) else None
                self.read(declaration, following)

    def read_conflict(self, conflict: Span) -> None:
        self.problems.append(conflict_problem(conflict))
        self.has_conflict = self.is_adrift = True
        if self.kept and continues_declaration(self.text, conflict):
            self.lost.add(self.kept.pop().name)
        if self.kept and self.kept[-1].kind == SIGNATURE:
            self.lost.add(self.kept.pop().name)

    def read(self, declaration: Declaration, following: Declaration | None) -> None:
        kind, last = declaration.kind, self.kept[-1] if self.kept else None
        if kind == "foreign" or (last is not None and annotates(last, declaration)):
            self.keep(declaration)
        elif kind == SIGNATURE:
            self.read_signature(declaration, following)
        elif kind == "import":
            self.read_late_import(declaration)
        else:
            self.read_unusual(declaration, following)

    def keep(self, declaration: Declaration) -> None:
        self.kept.append(declaration)
        self.is_adrift = False

    def refuse(self, declaration: Declaration, problem: Problem) -> None:
        self.problems.append(problem)
        self.lose(declaration)

    def lose(self, declaration: Declaration) -> None:
        """Adds the names that a damaged declaration may have been meant to declare to `lost`."""
        words = [token.text for token in tokens_of(self.text, declaration).all]
        self.lost.update(words[:2])
        self.lost.add(words[0][0].lower() + words[0][1:])
        if any(word[0].istitle() for word in words[:3]):
            self.lost.update([word for word in words if word[0].istitle()])
        self.is_adrift = True

    def read_signature(self, signature: Declaration, following: Declaration | None) -> None:
        if following is None or not annotates(signature, following):
            try:
                parse_signature(signature.lexer())
            except RefusalError as refusal:
                # Its definition may well be inside it.
                self.refuse(signature, diagnose_declaration(refusal.problem, self.text, signature))
                return
        self.keep(signature)

    def read_late_import(self, declaration: Declaration) -> None:
        if not (self.is_adrift or self.has_lost_import):
            self.problems.append(Problem("syntax-error", "late-import", declaration))
        self.has_lost_import = True

    def read_unusual(self, declaration: Declaration, following: Declaration | None) -> None:
        tokens = tokens_of(self.text, declaration).all
        meant = meant_declaration(tokens, "foreign", may_be_sound=False)
        last = self.kept[-1] if self.kept and not self.is_adrift else None
        has_head = _has_equals(tokens)
        if meant is not None:
            self.has_lost_import = self.has_lost_import or meant.keyword == "import"
            self.refuse(declaration, meant.problem)
        elif declaration.kind == "type":
            self.keep(declaration)
        elif not has_head and _is_same_name(declaration, following):
            declaration.kind = SIGNATURE  # it has lost its `:`
            self.keep(declaration)
        elif last is not None and not has_head and self.continues(last, declaration):
            last.end = declaration.end
        elif declaration.kind != DEFINITION:
            if last is not None and last.kind == SIGNATURE and _starts_like(tokens[0], last):
                self.lost.add(self.kept.pop().name)
            if not self.is_adrift:
                self.problems.append(declaration.lexer().unexpected("declaration").problem)
            self.has_lost_import = self.has_lost_import or not self.kept
            self.lose(declaration)
        elif self.has_lost_signature(declaration, last):
            self.lost.add(declaration.name)
        else:
            self.keep(declaration)

    def continues(self, last: Declaration, declaration: Declaration) -> bool:
        """Whether this is the rest of the declaration above, and only lacks its indentation."""
        return self.text.count("\n", last.end, declaration.start) == 1

    def has_lost_signature(self, definition: Declaration, last: Declaration | None) -> bool:
        """Whether the signature of a definition is at fault, and has its own error."""
        if last is None:
            return self.is_adrift and (self.has_conflict or definition.name in self.lost)
        if last.kind == SIGNATURE:
            return len(last.name) > 3 and is_misspelling(definition.name, last.name.lower())
        return definition.name in names_swallowed_by(self.text, last)


def _starts_like(first: Token, signature: Declaration) -> bool:
    return first.text.lower() == signature.name.lower()


def _is_same_name(declaration: Declaration, following: Declaration | None) -> bool:
    if following is None or not declaration.kind == following.kind == DEFINITION:
        return False
    return declaration.name == following.name


def _has_equals(tokens: list[Token]) -> bool:
    """Whether an `=` follows the name and the parameters."""
    depth = 0
    for token in tokens:
        depth += (token.text in ("(", "[", "{", "<")) - (token.text in (")", "]", "}", ">"))
        if token.text == "=" and depth <= 0:
            return True
    return False


def names_swallowed_by(text: str, declaration: Span) -> list[str]:
    return swallowed_names(tokens_of(text, declaration))
