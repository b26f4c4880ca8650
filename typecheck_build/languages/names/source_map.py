"""What a front end reports about the names in a file. It follows from the text alone."""

from __future__ import annotations

from typecheck_build.checker.problems import Edit, Span
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.hints import Final, final, mypyc_attr

# The namespaces of occurrences, besides `VALUE` (constructors included) and `TYPE`.
LOCAL: Final = "l"
MODULE: Final = "m"
QUALIFIER: Final = "q"  # the alias that an import gives its module

# The roles of occurrences.
USE: Final = "u"
DEFINITION: Final = "d"
SIGNATURE: Final = "s"  # the name in front of an annotation
FIELD: Final = "f"  # a variable that a record pattern binds, and so the name of a field too
EXPORT: Final = "e"
IMPORT: Final = "i"
MENTION: Final = "c"  # in the module's documentation, as on Elm's `@docs` lines

# The kinds of top-level declaration.
ITEM: Final = "item"
FOREIGN: Final = "foreign"  # a value with no body, such as a port
OPERATOR: Final = "operator"
UNION: Final = "union"
ALIAS: Final = "alias"


@final
class Occurrence(Span):
    """A name as it is written, with its qualifier."""

    def __init__(self, start: int, name: str, namespace: str, role: str, module: str = "") -> None:
        super().__init__(start, start + len(name))
        self.name = name
        self.namespace = namespace
        self.role = role
        self.module = module  # inside an import, the module that it names
        self.local: Local | None = None


@final
class Local:
    """A variable. It is in scope throughout `reach`, unless another hides it."""

    def __init__(self, binder: Span, reach: Span) -> None:
        self.binder = binder
        self.reach = reach


@final
class Entry(Span):
    """One name in a list. An open type, `Shape(..)` in Elm, brings its constructors along."""

    def __init__(self, start: int, end: int, name: str, is_open: bool = False) -> None:
        super().__init__(start, end)
        self.name = name
        self.is_open = is_open


@final
class TopLevel(Span):
    """A declaration. Its span runs from its first token to its last."""

    def __init__(self, start: int, end: int, kind: str, name: str, name_start: int) -> None:
        super().__init__(start, end)
        self.kind = kind
        self.name = name
        self.name_start = name_start
        self.constructors: list[Entry] = []

    def namespace(self) -> str:
        return TYPE if self.kind in (UNION, ALIAS) else VALUE

    def key(self) -> str:
        return self.namespace() + self.name

    def name_span(self) -> Span:
        return Span(self.name_start, self.name_start + len(self.name))


@final
class ImportLine(Span):
    """Its span is the module's name. `entries` is None if it exposes every name."""

    def __init__(
        self, start: int, module: str, qualifier: str, entries: list[Entry] | None
    ) -> None:
        super().__init__(start, start + len(module))
        self.module = module
        self.qualifier = qualifier
        self.entries = entries


@final
class ImportLayout:
    """The span of a whole import, and of the clause to delete once it exposes nothing."""

    def __init__(self, whole: Span, exposing: Span) -> None:
        self.whole = whole
        self.exposing = exposing


@final
class Mentions(Span):
    """A list of the module's own names in its documentation."""

    def __init__(self, start: int, end: int, entries: list[Entry]) -> None:
        super().__init__(start, end)
        self.entries = entries


@mypyc_attr(allow_interpreted_subclasses=True)
class SourceMap:
    """The declarations, imports, exports and name occurrences of one file.

    Positions count from the start of the file, and lists are in the order of the text.
    """

    def __init__(self, text: str) -> None:
        self.text = text

    def declarations(self) -> list[TopLevel]:
        raise NotImplementedError

    def occurrences(self, declaration: TopLevel) -> list[Occurrence]:
        """The names in a declaration. This parses it, and so needs a deep stack."""
        raise NotImplementedError

    def module_name(self) -> Span | None:
        """Where the module's header names it."""
        return None

    def imports(self) -> list[ImportLine]:
        """The explicit imports."""
        return []

    def exports(self) -> list[Entry] | None:
        """None if the module exports all that it declares."""
        return None

    def header_occurrences(self) -> list[Occurrence]:
        """The occurrences outside the declarations."""
        return []

    def lists_constructors(self) -> bool:
        """Whether an import names each constructor that it exposes, rather than its type."""
        return False

    # The rest serves edits.

    def implicit_qualifiers(self) -> list[str]:
        return []

    def is_name(self, word: str, is_capitalised: bool) -> bool:
        """Whether something may be renamed to `word`."""
        return False

    def mentions(self) -> list[Mentions]:
        return []

    def import_layout(self, line: ImportLine) -> ImportLayout:
        raise NotImplementedError

    def documented_start(self, declaration: TopLevel) -> int:
        """Where its doc comment starts, or else the declaration itself."""
        return declaration.start

    def edits_for_layout(self, edits: list[Edit]) -> list[Edit]:
        """Further edits that keep the layout valid when `edits` change the length of names."""
        return []

    def edits_for_keeping(self, declarations: list[TopLevel]) -> list[Edit]:
        """Further edits that are needed when every declaration but these is removed."""
        return []
