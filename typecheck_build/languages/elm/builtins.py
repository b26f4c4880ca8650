"""The types, literal schemes and default imports that are built into Elm."""

from __future__ import annotations

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.symbols import Home, TypeName
from typecheck_build.checker.types import (
    APPENDABLE,
    COMPARABLE,
    NUMBER,
    UNCONSTRAINED,
    Con,
    Fun,
    Scheme,
    Var,
    interned,
)
from typecheck_build.hints import Final

CORE: Final = "elm/core"

INT: Final = interned(Con("Int", "Basics", CORE, traits=NUMBER))
FLOAT: Final = interned(Con("Float", "Basics", CORE, traits=NUMBER))
BOOL: Final = interned(Con("Bool", "Basics", CORE))
CHAR: Final = interned(Con("Char", "Char", CORE, traits=COMPARABLE))
STRING: Final = interned(Con("String", "String", CORE, traits=COMPARABLE | APPENDABLE))
LIST: Final = interned(Con("List", "List", CORE, constructor_kind(1), COMPARABLE | APPENDABLE))
CMD: Final = interned(Con("Cmd", "Platform.Cmd", CORE, constructor_kind(1)))
SUB: Final = interned(Con("Sub", "Platform.Sub", CORE, constructor_kind(1)))
_KNOWN: Final = {con.key: con for con in (INT, FLOAT, BOOL, CHAR, STRING, CMD, SUB)}

# No module declares it, so it has no qualified name either.
LIST_NAME: Final = TypeName(Home("List", CORE), "List", [Var("a")], LIST, False)

_ANY: Final = Var("a")
_NUMBER: Final = Var("number", traits=NUMBER)
ANY_SCHEME: Final = Scheme([_ANY], _ANY)
NUMBER_SCHEME: Final = Scheme([_NUMBER], _NUMBER)
NEGATE_SCHEME: Final = Scheme([_NUMBER], Fun(_NUMBER, _NUMBER))
FLOAT_SCHEME: Final = Scheme([], FLOAT)
CHAR_SCHEME: Final = Scheme([], CHAR)
STRING_SCHEME: Final = Scheme([], STRING)

DIALECT: Final = Dialect(
    BOOL,
    LIST,
    extensible_records=True,
    polymorphic_recursion=False,
    shadowing=False,
    recursive_values=False,
    pattern_arity_code="wrong-arity",
)

DEFAULT_IMPORTS: Final = [
    "import Basics exposing (..)",
    "import Debug",
    "import List exposing ((::))",
    "import Maybe exposing (Maybe(..))",
    "import Result exposing (Result(..))",
    "import String exposing (String)",
    "import Char exposing (Char)",
    "import Tuple",
    "import Platform exposing (Program)",
    "import Platform.Cmd as Cmd exposing (Cmd)",
    "import Platform.Sub as Sub exposing (Sub)",
]


def constructor(home: Home, name: str, arity: int) -> Con:
    con = Con(name, home.module, home.package, constructor_kind(arity))
    return _KNOWN.get(con.key, con)


def type_variable(name: str) -> Var:
    """A type variable, constrained by a prefix of its name such as `number` or `comparable`."""
    traits = UNCONSTRAINED
    if name.startswith("number"):
        traits = NUMBER
    elif name.startswith("comparable"):
        traits = COMPARABLE
    elif name.startswith("appendable"):
        traits = APPENDABLE
    elif name.startswith("compappend"):
        traits = COMPARABLE | APPENDABLE
    return Var(name, traits=traits)


def is_privileged(package: str) -> bool:
    """Whether a package may declare operators, manage effects and name kernel values."""
    return package.startswith("elm/") or package.startswith("elm-explorations/")


def is_kernel(module: str) -> bool:
    return module.startswith("Elm.Kernel.")
