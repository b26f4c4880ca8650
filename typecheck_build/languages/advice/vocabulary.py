"""The names that a module can write, and the questions that advice asks about them.

Each question is a lookup in the namespace `ADVICE`, so its answer is a recorded input of the item.
"""

from __future__ import annotations

from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.suggestions import NameIndex
from typecheck_build.checker.symbols import (
    ABSENT,
    PATTERN,
    VALUE,
    Constructor,
    Environment,
    Symbol,
    Unresolved,
)
from typecheck_build.checker.types import Con, Type, spine
from typecheck_build.hints import Final, final
from typecheck_build.languages.advice.shapes import result_of
from typecheck_build.languages.protocol import Scope
from typecheck_build.languages.qualify import ADVICE

_MOST_RELATED: Final = 12
_MOST_MEMBERS: Final = 100


class Vocabulary:
    """Answers `ADVICE` lookups for a scope. Each language's subclass lists the names in scope."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.modules: dict[str, dict[str, list[str]]] = {}
        self.indexes: dict[str, NameIndex] = {}

    def visible(self, namespace: str) -> list[tuple[str, str]]:
        """Each way to write each name in scope, after the module that declares it."""
        raise NotImplementedError

    def is_inferred(self, name: str) -> bool:
        """Whether the name is one of the module's own items, and has no annotation."""
        raise NotImplementedError

    def labels(self, module: str, name: str) -> list[str]:
        """The fields that a record's constructor takes, in order."""
        return []

    def by_module(self, namespace: str) -> dict[str, list[str]]:
        if namespace not in self.modules:
            table: dict[str, list[str]] = {}
            for module, written in self.visible(namespace):
                table.setdefault(module, []).append(written)
            self.modules[namespace] = table
        return self.modules[namespace]

    def index(self, namespace: str) -> NameIndex:
        if namespace not in self.indexes:
            groups = self.by_module(namespace).values()
            self.indexes[namespace] = NameIndex([name for group in groups for name in group])
        return self.indexes[namespace]

    def answer(self, question: str) -> Symbol:
        topic, first, second = question.split(" ", 2)
        if topic == "declared" and first == VALUE and self.is_inferred(second):
            return ABSENT
        if topic in ("meaning", "declared"):
            return self.scope.lookup(first, second)
        if topic == "related":
            index = self.index(first)
            names = index.namesakes(second)[:_MOST_RELATED] + index.akin(second)[:_MOST_RELATED]
            qualifier = second.rpartition(".")[0]
            members = index.by_qualifier.get(qualifier, []) if qualifier else []
            names += members if len(members) <= _MOST_MEMBERS else []
        elif topic == "labels":
            names = self.labels(first, second)
        elif topic == "constructors":
            names = self.constructors(first, second)
        else:
            written = self.by_module(VALUE).get(first, [])
            names = [each for each in written if each.rpartition(".")[2] == second]
        return Unresolved("", "answer", names)

    def constructors(self, module: str, type_name: str) -> list[str]:
        shortest: dict[str, str] = {}
        for written in sorted(self.by_module(PATTERN).get(module, []), key=len):
            symbol = self.scope.lookup(PATTERN, written)
            if isinstance(symbol, Constructor) and symbol.home.module == module:
                made = spine(result_of(symbol.scheme.type))[0]
                if isinstance(made, Con) and made.name == type_name:
                    shortest.setdefault(symbol.name, written)
        return sorted(shortest.values())


@final
class Questions:
    """The client of `Vocabulary`: it encodes each question as an `ADVICE` lookup."""

    def __init__(self, environment: Environment, is_annotated: bool) -> None:
        self.environment = environment
        self.is_annotated = is_annotated

    def meaning(self, namespace: str, name: str) -> Symbol:
        """Unlike a plain lookup, this does not count as a use of the name."""
        # An unannotated item must not ask for other inferred schemes, which may be unfinished.
        topic = "meaning" if self.is_annotated else "declared"
        return self.environment.lookup(ADVICE, f"{topic} {namespace} {name}")

    def related(self, namespace: str, name: str) -> list[str]:
        """`name` under other qualifiers, and names that share a word or its qualifier."""
        return self.names(f"related {namespace} {name}")

    def constructors(self, type: Type) -> list[str]:
        head = spine(unfold(type))[0]
        if isinstance(head, Con) and head.module:
            return self.names(f"constructors {head.module} {head.name}")
        return []

    def labels(self, constructor: Symbol) -> list[str]:
        """Empty unless it is the constructor of a record."""
        return self.names(f"labels {constructor.home.module} {constructor.name}")

    def member(self, module: str, name: str) -> str:
        """How to write a value of a module, or "". A `map` is clearer with its qualifier."""
        written = self.names(f"member {module} {name}")
        qualified = [each for each in written if "." in each and name == "map"]
        return min(qualified or written or [""], key=len)

    def names(self, question: str) -> list[str]:
        answer = self.environment.lookup(ADVICE, question)
        return answer.names if isinstance(answer, Unresolved) else []
