"""Types and schemes.

Types are shared rather than copied, so their structure is immutable. Variables do change: solving
updates a `Unifier`, and the checker sets a `Var`'s `level` and may rename it. A `Row` or an `Alias`
also caches its flattened or expanded form.
"""

from __future__ import annotations

from typecheck_build.checker.kinds import ROW, STAR, ArrowKind, Kind, constructor_kind, show_kind
from typecheck_build.hints import Final, final

# Traits are bits: what a variable demands of its type, or what a constructor offers.
UNCONSTRAINED: Final = 0
NUMERIC: Final = 1
COMPARABLE: Final = 2
APPENDABLE: Final = 4
NUMBER: Final = NUMERIC | COMPARABLE

# Deeper than any binding, so a unifier at this level may be solved to any rigid variable.
INNERMOST_LEVEL: Final = 1 << 30


class Type:
    """The base class of types."""

    def __init__(self, ground: bool) -> None:
        # A ground type holds no variable, so no walk needs to enter it.
        self.ground = ground


@final
class Con(Type):
    """A type constructor. `key` is its identity: two packages may use one module name."""

    def __init__(
        self,
        name: str,
        module: str = "",
        package: str = "",
        kind: Kind = STAR,
        traits: int = UNCONSTRAINED,
    ) -> None:
        self.ground = True
        self.name = name
        self.module = module
        self.package = package
        self.kind = kind
        self.traits = traits
        self.key = f"{package}:{module}.{name}:{show_kind(kind)}"


@final
class App(Type):
    """`Dict k v` is `App(App(Dict, k), v)`, so a variable can stand for `Dict k`."""

    def __init__(self, head: Type, argument: Type) -> None:
        self.ground = head.ground and argument.ground
        self.head = head
        self.argument = argument


@final
class Fun(Type):
    """Equal to `ARROW` applied twice, and common enough for a class of its own."""

    def __init__(self, parameter: Type, result: Type) -> None:
        self.ground = parameter.ground and result.ground
        self.parameter = parameter
        self.result = result


@final
class Row(Type):
    """Labelled types, and perhaps a tail that stands for more of them.

    With extensible records a row is itself the record type. Otherwise rows are closed, and
    `PRODUCT` or `SUM` makes a type of one.
    """

    def __init__(self, fields: dict[str, Type], tail: Type | None = None) -> None:
        ground = tail is None or tail.ground
        for field in fields.values():
            if not field.ground:
                ground = False
                break
        self.ground = ground
        self.fields = fields
        self.tail = tail
        self.flat: Row | None = None  # see `records.flatten`


@final
class Var(Type):
    """A variable that a scheme binds. In its own definition it is rigid: equal only to itself."""

    def __init__(
        self, name: str, kind: Kind = STAR, traits: int = UNCONSTRAINED, level: int = 0
    ) -> None:
        self.ground = False
        self.name = name
        self.kind = kind
        self.traits = traits
        self.level = level


@final
class Unifier(Type):
    """An unknown, and a node of the union-find. It never leaves the checker.

    `level` counts the enclosing bindings: a `let` generalises what is deeper than itself.
    """

    def __init__(
        self, level: int, kind: Kind = STAR, traits: int = UNCONSTRAINED, name: str = ""
    ) -> None:
        self.ground = False
        self.link: Type | None = None
        self.level = level
        self.kind = kind
        self.traits = traits
        self.name = name  # of the variable that it instantiates, for messages


class StoredBody:
    """The body of an imported alias, which is decoded only if something looks inside it."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind

    def decode(self) -> Type:
        raise NotImplementedError


@final
class AliasDefinition:
    """A type alias. Every parameter occurs in `body`, so uses can be compared by arguments."""

    def __init__(
        self,
        name: str,
        module: str,
        package: str,
        parameters: list[Var],
        body: Type | StoredBody,
        fingerprint: int,
    ) -> None:
        self.name = name
        self.module = module
        self.package = package
        self.parameters = parameters
        self._body = body
        self._bare: Alias | None = None
        self.fingerprint = fingerprint
        self.kind = body.kind if isinstance(body, StoredBody) else kind_of(body)
        # The length of the chain of aliases whose body is just another alias, starting here.
        self.depth: int = body.definition.depth + 1 if isinstance(body, Alias) else 0
        # The end of that chain, as far as the parameters are passed on unchanged.
        self.original: AliasDefinition | None = None
        if isinstance(body, Alias) and body.arguments == parameters:
            self.original = body.definition.original or body.definition

    def bare(self) -> Alias:
        """The shared `Alias` without arguments, which unification can compare by identity."""
        if self._bare is None:
            self._bare = Alias(self, [])
        return self._bare

    @property
    def body(self) -> Type:
        body = self._body
        if isinstance(body, StoredBody):
            decoded = self._body = body.decode()
            return decoded
        return body


@final
class Alias(Type):
    """A use of an alias. It stays folded until something must look inside."""

    def __init__(self, definition: AliasDefinition, arguments: list[Type]) -> None:
        ground = True
        for argument in arguments:
            if not argument.ground:
                ground = False
        self.ground = ground
        self.definition = definition
        self.arguments = arguments
        self.expansion: Type | None = None
        self.as_original: Alias | None = None  # see `instantiate.expand_far`


@final
class Evidence:
    """`left + right ~ goal`: the two rows share no label, and together make the third."""

    def __init__(self, left: Type, right: Type, goal: Type) -> None:
        self.left = left
        self.right = right
        self.goal = goal


@final
class Scheme:
    """A polymorphic type: `forall variables. evidence => type`."""

    def __init__(
        self, variables: list[Var], type: Type, evidence: list[Evidence] | None = None
    ) -> None:
        self.variables = variables
        self.type = type
        self.evidence: list[Evidence] = [] if evidence is None else evidence


# The type of whatever is already reported as wrong. It equals every type, so no error follows.
ERROR: Final = Con("?")
ERROR_SCHEME: Final = Scheme([], ERROR)

ARROW: Final = Con("(->)", kind=constructor_kind(2))
PRODUCT: Final = Con("{}", kind=ArrowKind(ROW, STAR))
SUM: Final = Con("<>", kind=ArrowKind(ROW, STAR))
EMPTY_ROW: Final = Row({})

_CONSTRUCTORS: Final[dict[str, Con]] = {}
_TUPLES: Final[dict[int, Con]] = {}


def interned(con: Con) -> Con:
    """The one object for this constructor, so that unification can compare by identity first."""
    known = _CONSTRUCTORS.setdefault(con.key, con)
    return known if known.traits == con.traits else con


def tuple_constructor(size: int) -> Con:
    """`()`, `(,)`, `(,,)` and so on."""
    constructor = _TUPLES.get(size)
    if constructor is None:
        name = f"({',' * (size - 1)})"
        traits = COMPARABLE if size else UNCONSTRAINED
        constructor = _TUPLES[size] = Con(name, kind=constructor_kind(size), traits=traits)
    return constructor


def applied(head: Type, arguments: list[Type]) -> Type:
    for argument in arguments:
        head = App(head, argument)
    return head


def as_application(function: Fun) -> App:
    return App(App(ARROW, function.parameter), function.result)


def tuple_of(parts: list[Type]) -> Type:
    return applied(tuple_constructor(len(parts)), parts)


def function_of(parameters: list[Type], result: Type) -> Type:
    for index in range(len(parameters) - 1, -1, -1):
        result = Fun(parameters[index], result)
    return result


def sorted_row(fields: dict[str, Type], tail: Type | None = None) -> Row:
    """Stored types keep their fields sorted, so that order changes no fingerprint."""
    return Row({label: fields[label] for label in sorted(fields)}, tail)


def find(type: Type) -> Type:
    """The union-find representative of `type`, with path compression."""
    if not isinstance(type, Unifier):
        return type
    root: Type = type
    while isinstance(root, Unifier):
        link = root.link
        if link is None:
            break
        root = link
    while isinstance(type, Unifier) and type is not root:
        link = type.link
        assert link is not None
        type.link = root
        type = link
    return root


def spine(type: Type) -> tuple[Type, list[Type]]:
    """The head of an application, and its arguments in order."""
    arguments: list[Type] = []
    type = find(type)
    while isinstance(type, App):
        arguments.append(type.argument)
        type = find(type.head)
    arguments.reverse()
    return type, arguments


def parts(type: Type) -> list[Type]:
    """The types directly inside `type`. For walks that are not hot."""
    if isinstance(type, Fun):
        return [type.parameter, type.result]
    if isinstance(type, App):
        return [type.head, type.argument]
    if isinstance(type, Alias):
        return type.arguments
    if isinstance(type, Row):
        fields = list(type.fields.values())
        return fields if type.tail is None else [*fields, type.tail]
    return []


def variables_in(types: list[Type]) -> list[Type]:
    """Each `Var` and unsolved `Unifier`, once, from left to right."""
    found: list[Type] = []
    seen: set[Type] = set()
    stack = types[::-1]
    while stack:
        type = find(stack.pop())
        if type.ground or type in seen:
            continue
        seen.add(type)
        if isinstance(type, (Var, Unifier)):
            found.append(type)
        else:
            stack.extend(parts(type)[::-1])
    return found


def rows_of(evidence: list[Evidence]) -> list[Type]:
    """Flattens evidence to three rows per equation, which is how a `Problem` stores it."""
    return [row for each in evidence for row in (each.left, each.right, each.goal)]


def evidence_of(rows: list[Type]) -> list[Evidence]:
    """The reverse of `rows_of`."""
    return [Evidence(rows[at], rows[at + 1], rows[at + 2]) for at in range(0, len(rows), 3)]


def scheme_parts(scheme: Scheme) -> list[Type]:
    return [scheme.type, *rows_of(scheme.evidence)]


def scheme_from(types: list[Type]) -> Scheme:
    """The reverse of `scheme_parts`. It binds every `Var` in them."""
    variables = [each for each in variables_in(types) if isinstance(each, Var)]
    return Scheme(variables, types[0], evidence_of(types[1:]))


def holds_error(types: list[Type], opens_aliases: bool = False) -> bool:
    seen: set[Type] = set()
    stack = list(types)
    while stack and ERROR not in seen:
        type = find(stack.pop())
        if type not in seen:
            seen.add(type)
            stack.extend(parts(type))
            if opens_aliases and isinstance(type, Alias):
                stack.append(type.definition.body)
    return ERROR in seen


def kind_of(type: Type) -> Kind:
    type = find(type)
    if isinstance(type, Con):
        return type.kind
    if isinstance(type, Var):
        return type.kind
    if isinstance(type, Unifier):
        return type.kind
    if isinstance(type, App):
        head = kind_of(type.head)
        return head.result if isinstance(head, ArrowKind) else head
    if isinstance(type, Alias):
        return type.definition.kind
    return ROW if isinstance(type, Row) else STAR
