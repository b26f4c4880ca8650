"""What the tokens of a module's type declarations tell, before any name in them is resolved."""

from __future__ import annotations

from typecheck_build.checker.components import components, is_cycle, shortest_cycle
from typecheck_build.checker.problems import Problem, Span, duplicate
from typecheck_build.hints import final
from typecheck_build.languages.elm.syntax.contents import ALIAS, UNION, Contents, Declaration
from typecheck_build.languages.elm.syntax.lexer import END, INVALID, LOWER, SYMBOL, UPPER, Lexer


@final
class TypeIndex:
    """A module's constructors and alias cycles, found by scanning its type declarations."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.places: dict[str, Span] = {}  # of the constructors of unions
        self.duplicates: list[Problem] = []
        self._short_of_parameters: set[Declaration] = set()
        self._unions: dict[str, Declaration] | None = None
        self._alias_cycles: dict[str, list[str]] | None = None

    def unions(self) -> dict[str, Declaration]:
        """Maps each constructor to its union's declaration, even if that union has errors."""
        if self._unions is None:
            self._unions = {}
            for declaration in self.contents.types.values():
                if declaration.kind == UNION:
                    duplicates = [] if declaration.is_damaged else self.duplicates
                    self.add_constructors(declaration, self._unions, duplicates)
            for declaration in self.misplaced_unions():
                self.add_constructors(declaration, self._unions, [])
        return self._unions

    def lacks_parameter(self, union: Declaration) -> bool:
        """Whether its constructors mention a variable that its head does not."""
        self.unions()
        return union in self._short_of_parameters

    def misplaced_unions(self) -> list[Declaration]:
        """The unions that have a duplicate name, or that are written as an alias."""
        found = [other for other in self.contents.repeated_types if other.kind == UNION]
        for alias in self.contents.types.values():
            if alias.kind == ALIAS and self.has_variants(alias):
                found.append(alias)
        return found

    def has_variants(self, alias: Declaration) -> bool:
        if self.contents.text.find("|", alias.start, alias.end) < 0:
            return False
        lexer = Lexer(self.contents.text[alias.start : alias.end])
        follows_bar = False
        while _advance(lexer):
            if follows_bar and lexer.kind == UPPER:
                return True
            follows_bar = lexer.kind == SYMBOL and lexer.word[0] == "|"
        return False

    def add_constructors(
        self, union: Declaration, table: dict[str, Declaration], duplicates: list[Problem]
    ) -> None:
        lexer = Lexer(self.contents.text[union.start : union.end])
        follows_bar = is_in_body = False
        parameters: list[str] = []
        unbound = 0  # names in lower case that are no parameters, less the labels among them
        follows_unbound = False
        while _advance(lexer):
            if follows_unbound and lexer.kind == SYMBOL and lexer.word[0] == ":":
                unbound -= 1
            follows_unbound = lexer.kind == LOWER and is_in_body and lexer.word not in parameters
            if follows_unbound:
                unbound += 1
            elif lexer.kind == LOWER and not is_in_body:
                parameters.append(lexer.word)
            elif follows_bar and lexer.kind == UPPER:
                name, span = lexer.word, Span(union.start + lexer.start, union.start + lexer.end)
                if name in table:
                    duplicates.append(duplicate("constructor", name, span, self.places[name]))
                else:
                    table[name] = union
                    self.places[name] = span
            follows_bar = lexer.kind == SYMBOL and lexer.word[0] in ("|" if is_in_body else "=|")
            is_in_body = is_in_body or follows_bar
        if unbound:
            self._short_of_parameters.add(union)

    def alias_cycles(self) -> dict[str, list[str]]:
        """The recursive aliases. One per cycle maps to the cycle's names, and the others to []."""
        if self._alias_cycles is None:
            aliases = [alias for alias in self.contents.types.values() if alias.kind == ALIAS]
            numbers = {alias.name: number for number, alias in enumerate(aliases)}
            edges = [self.mentions(alias, numbers) for alias in aliases]
            self._alias_cycles = {}
            for component in components(edges):
                if is_cycle(component, edges):
                    for number in component:
                        self._alias_cycles[aliases[number].name] = []
                    cycle = [aliases[number].name for number in shortest_cycle(component[0], edges)]
                    self._alias_cycles[cycle[0]] = cycle
        return self._alias_cycles

    def mentions(self, alias: Declaration, numbers: dict[str, int]) -> list[int]:
        lexer = Lexer(self.contents.text[alias.name_start + len(alias.name) : alias.end])
        found: list[int] = []
        while _advance(lexer):
            if lexer.kind == UPPER and lexer.word in numbers:
                found.append(numbers[lexer.word])
        return found


def _advance(lexer: Lexer) -> bool:
    """Steps over what is not a token, which parsing the declaration will report."""
    while lexer.advance_leniently() == INVALID:
        pass
    if lexer.kind == SYMBOL and "--" in lexer.word:
        lexer.end = lexer.start + lexer.word.index("--")  # a comment is glued to it
    return lexer.kind != END
