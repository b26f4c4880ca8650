"""A second opinion on typed trees of .tcb. It compares types, and never unifies or solves.

It takes only the public classes from the package. Types become nested tuples, so equal is `==`.
"""

from typecheck_build.api.types import Alias, App, Con, Fun, Row, Var

LEFT, RIGHT, GOAL = range(3)


class InvalidTreeError(Exception):
    pass


def require(condition, *what):
    if not condition:
        raise InvalidTreeError(*what)


def plain(type, arguments=None):
    """`type` with its aliases expanded, and `arguments` in the place of variables."""
    arguments = arguments or {}
    match type:
        case Var():
            return arguments.get(type, type)
        case Con():
            require(type.name != "?", "an error is left in a type")
            return f"{type.module}.{type.name}" if type.module else type.name
        case Fun():
            return applied("(->)", plain(type.parameter, arguments), plain(type.result, arguments))
        case App():
            return applied(plain(type.head, arguments), plain(type.argument, arguments))
        case Row():
            return frozenset((key, plain(each, arguments)) for key, each in type.fields.items())
        case Alias():
            given = [plain(each, arguments) for each in type.arguments]
            alias = type.definition
            return plain(alias.body, dict(zip(alias.parameters, given, strict=True)))
    raise InvalidTreeError("an unknown is left in a type", type)


def applied(head, *arguments):
    for argument in arguments:
        head = (head, argument)
    return head


def function(parameters, result):
    for parameter in reversed(parameters):
        result = applied("(->)", parameter, result)
    return result


def tuple_type(parts):
    return applied(f"({',' * (len(parts) - 1)})", *parts)


def rows(equation, arguments=None):
    return [plain(row, arguments) for row in (equation.left, equation.right, equation.goal)]


def labels(row):
    require(isinstance(row, frozenset), "expected a closed row", row)
    return set(dict(row))


def variables(type):
    if isinstance(type, Var):
        return {type}
    return set() if isinstance(type, str) else set().union(*map(variables, type))


def matches(pattern, type, chosen):
    """Whether some choice for the variables of `pattern`, extending `chosen`, makes it `type`."""
    if isinstance(pattern, Var):
        return chosen.setdefault(pattern, type) == type
    if isinstance(pattern, frozenset) and isinstance(type, frozenset):
        return labels(pattern) == labels(type) and all(
            matches(field, dict(type)[label], chosen) for label, field in pattern
        )
    if isinstance(pattern, tuple) and isinstance(type, tuple):
        return all(matches(*pair, chosen) for pair in zip(pattern, type, strict=True))
    return pattern == type


def verify(root):
    """`root` is the definition of an item. Raises `InvalidTreeError` unless it is well typed."""
    remainders = {each.variable: (each.row, set(each.labels)) for each in root.remainders}
    Scope(remainders, {}, [], set(remainders)).definition(root)


class Scope:
    def __init__(self, remainders, binders, schemes, rows):
        self.remainders = remainders
        self.binders = binders  # by name
        self.schemes = schemes  # of the definitions around
        self.rows = rows  # the variables that something binds

    def binding(self, patterns):
        found = {n.text: n for each in patterns for n in each.walk() if n.kind == "binder"}
        return Scope(self.remainders, self.binders | found, self.schemes, self.rows)

    def type(self, node):
        type = plain(node.type)
        arguments = tuple(plain(each) for each in node.use.arguments) if node.use else ()
        for variable in variables((type, arguments)):
            is_row = getattr(variable.kind, "name", "") == "Row"
            require(not is_row or variable in self.rows, "an unbound row", variable.name)
        return type

    def definition(self, node):
        binder, *parameters, body = node.children
        inner = self.binding(parameters)
        if (scheme := binder.scheme) is not None:
            require(plain(scheme.type) == plain(binder.type), "a scheme differs from its binder")
            outer = [each for each in self.binders.values() if each.scheme is None]
            free = variables(tuple(plain(each.type) for each in outer))
            require(free.isdisjoint(scheme.variables), "a generalised variable is in scope")
            inner.schemes = [*self.schemes, scheme]
            inner.rows = self.rows | set(scheme.variables)
        type = function([inner.pattern(each) for each in parameters], inner.term(body))
        require(type == plain(binder.type), "a definition differs from its binder", node.text)

    def term(self, node):
        type = self.type(node)
        require(self.expected(node, type) == type, "the wrong type", node.kind, node.text)
        return type

    def expected(self, node, type):
        """The type that the rule for this node gives it."""
        first, *rest = node.children or [None]
        match node.kind:
            case "literal":
                return "Prelude.Text" if node.text.startswith('"') else "Prelude.Int"
            case "name":
                return self.name(node)
            case "lambda":
                *parameters, body = node.children
                result = self.binding(parameters).term(body)
                return function([self.pattern(each) for each in parameters], result)
            case "call":
                needed = function([self.term(each) for each in rest], type)
                require(self.term(first) == needed, "a call differs from its function")
                return type
            case "let":
                *definitions, body = node.children
                inner = self.binding([each.children[0] for each in definitions])
                for definition in definitions:
                    inner.definition(definition)
                return inner.term(body)
            case "if":
                require(self.term(first) == "Prelude.Bool", "a condition is no Bool")
                return only([self.term(each) for each in rest])
            case "case":
                only([self.term(first), *[self.pattern(arm.children[0]) for arm in rest]])
                return only([self.binding(arm.children[:1]).term(arm.children[1]) for arm in rest])
            case "tuple":
                return tuple_type([self.term(each) for each in node.children])
            case "list":
                return "Prelude.List", only([type[1], *map(self.term, node.children)])
            case "record":
                return "{}", frozenset((f.text, self.term(f.children[0])) for f in node.children)
            case "variant":
                return "<>", frozenset([(node.text, self.term(first))])
            case "access":
                return self.field(node, "{}", self.term(first))
        require(node.kind == "ascription", "an unknown node", node.kind)
        return self.term(first)

    def name(self, node):
        use, binder = node.use, self.binders.get(node.text)
        if binder is None:
            require(use is not None and use.item, "a free name is no item", node.text)
        else:
            require(node.binder is binder, "a name points to the wrong binder", node.text)
            if use is None:
                require(not (binder.scheme and binder.scheme.evidence), "evidence is not passed")
                return plain(binder.type)
            require(use.scheme.variables == binder.scheme.variables, "the wrong variables")
            require(plain(use.scheme.type) == plain(binder.type), "the wrong scheme")
        scheme = use.scheme if binder is None else binder.scheme
        arguments = dict(zip(scheme.variables, map(plain, use.arguments), strict=True))
        proven = [self.proof(each) for each in node.proofs]
        require(proven == [rows(each, arguments) for each in scheme.evidence], "unproven evidence")
        return plain(scheme.type, arguments)

    def field(self, node, constructor, whole):
        """The type that the node's proof finds for its label in a product or a sum."""
        require(len(node.proofs) == 1, "no proof for a label", node.text)
        side, _, goal = self.proof(node.proofs[0])
        require((constructor, goal) == whole and node.text in labels(side), "the wrong proof")
        return dict(side)[node.text]

    def pattern(self, node):
        type, parts = self.type(node), [self.pattern(each) for each in node.children]
        match node.kind:
            case "tuple-pattern":
                require(type == tuple_type(parts), "a tuple pattern differs from its parts")
            case "variant-pattern":
                require([self.field(node, "<>", type)] == parts, "the wrong payload")
            case "literal-pattern":
                require(type == ("Prelude.Text" if node.text[0] == '"' else "Prelude.Int"))
            case "constructor-pattern":
                declared = plain(node.source.constructor.scheme.type)
                require(matches(declared, function(parts, type), {}), "the wrong constructor")
        return type

    def proof(self, proof):
        """Returns the rows of the equation, once it is sure that the proof shows them."""
        left, right, goal = rows(proof.equation)
        if proof.is_commuted:
            left, right = right, left
        match proof.rule:
            case "closed":
                require(labels(left).isdisjoint(labels(right)) and left | right == goal, "no union")
            case "empty":
                require(left == frozenset() and right == goal, "no empty side")
            case "given":
                require([left, right, goal] == self.given(proof.given), "another given")
            case _:
                self.derivation(proof, left, right, goal)
        return rows(proof.equation)

    def given(self, given):
        require(given.scheme in self.schemes, "a given is out of scope")
        return rows(given.scheme.evidence[given.index])

    def derivation(self, proof, side, rest, goal):
        whole, absent = self.remainders.get(goal, (goal, set()))
        require(proof.row is whole and absent.isdisjoint(labels(side)), "the wrong row")
        require(set(proof.routes) == absent | labels(side), "a label has no route")
        found = {label: self.route(label, steps, whole) for label, steps in proof.routes.items()}
        require(side <= frozenset(found.items()), "a route brings another type")
        # Walks from the rest to the whole. The row at hand is the rest with the labels `surplus`,
        # and without the fields `deficit`.
        row, surplus = self.remainders.get(rest, (rest, set()))
        deficit = frozenset()
        for given in proof.link:
            left, right, above = self.given(given)
            closed, below = (left, right) if isinstance(left, frozenset) else (right, left)
            if row is below:
                row, surplus, deficit = above, surplus | labels(closed - deficit), deficit - closed
            else:
                require(row is above, "a link is broken")
                deficit |= {field for field in closed if field[0] not in surplus}
                row, surplus = below, surplus - labels(closed)
        require((row, surplus, deficit) == (whole, set(proof.routes), set()), "another rest")

    def route(self, label, steps, destination):
        row = self.given(steps[0].given)[steps[0].source]
        require(label in labels(row), "a route starts without its label")
        type = dict(row)[label]
        for step in steps:
            places = self.given(step.given)
            require(places[step.source] == row, "a route is broken")
            if step.target != GOAL:
                partner = places[LEFT if step.target == RIGHT else RIGHT]
                require(step.source == GOAL and label not in labels(partner), "a field is lost")
            row = places[step.target]
        require(row is destination, "a route ends elsewhere")
        return type


def only(types):
    require(len(set(types)) == 1, "types that must be one differ")
    return types[0]
