"""Random .tcb text. A type here is a name, or a tuple of a constructor and its parts.

The first outcome of each choice is the simplest, which is the way that Hypothesis shrinks.
"""

LABELS = "xyz"


def chance(random, odds):
    return random.randrange(100) >= 100 - odds * 100


def some_type(random, depth=2):
    form = random.choice(
        ["Int", "Text", "Bool", "->", ",", "Maybe", "{}", "{}", "<>"][: 3 + depth * 6]
    )
    if form in ("{}", "<>"):
        return form, some_row(random, depth - 1, least=form == "<>")
    if form in ("->", ","):
        return form, some_type(random, depth - 1), some_type(random, depth - 1)
    return (form, some_type(random, depth - 1)) if form == "Maybe" else form


def some_row(random, depth, least=0):
    labels = random.sample(LABELS, random.randint(least, len(LABELS)))
    return {label: some_type(random, depth) for label in labels}


def written(type):
    match type:
        case ("{}" | "<>") as marks, row:
            return marks[0] + ", ".join(f"{key} : {written(row[key])}" for key in row) + marks[1]
        case "Maybe", part:
            return f"(Maybe {written(part)})"
        case mark, first, second:
            return f"({written(first)} {mark} {written(second)})"
    return type


def split(random, row):
    left = {label: row[label] for label in row if chance(random, 0.5)}
    return left, {label: row[label] for label in row if label not in left}


class Typed:
    """Makes an expression for a type. `slips` is how often a part gets another type instead."""

    def __init__(self, random, slips=0.0):
        self.random = random
        self.slips = slips

    def term(self, type, scope, depth):
        random = self.random
        if chance(random, self.slips):
            type = some_type(random, 1)
        variables = [name for name in scope if scope[name] == type]
        if variables and not chance(random, 0.4):
            return random.choice(variables)
        make = self.use if depth > 0 and chance(random, 0.6) else self.construct
        return f"({make(type, scope, depth - 1)})"

    def exactly(self, type, scope, depth):
        """For a place where nothing else would decide the rows."""
        return f"({self.term(type, scope, depth)} : {written(type)})"

    def construct(self, type, scope, depth):
        random, name = self.random, f"v{len(scope)}"
        match type:
            case "->", parameter, result:
                return rf"\{name} -> {self.term(result, scope | {name: parameter}, depth)}"
            case ",", first, second:
                return f"{self.term(first, scope, depth)}, {self.term(second, scope, depth)}"
            case "Maybe", part:
                return random.choice(["Nothing", f"Just {self.term(part, scope, depth)}"])
            case "<>", row:
                label = random.choice(list(row))
                return f"inject <{label} = {self.term(row[label], scope, depth)}>"
            case "{}", row if depth > 0 and chance(random, 0.4):
                sides = [self.exactly(("{}", side), scope, depth) for side in split(random, row)]
                return f"concat {' '.join(sides)}"
            case "{}", row if depth > 0 and chance(random, 0.4):
                return f"project {self.exactly(('{}', some_row(random, 0) | row), scope, depth)}"
            case "{}", row:
                fields = [f"{label} = {self.term(row[label], scope, depth)}" for label in row]
                return "{" + ", ".join(random.sample(fields, len(fields))) + "}"
            case "Int" | "Text" if depth > 0:
                return f"{'add 1' if type == 'Int' else 'toText'} {self.term('Int', scope, depth)}"
        return {"Int": "1", "Text": '"a"', "Bool": random.choice(["True", "False"])}[type]

    def use(self, type, scope, depth):
        random, name, other = self.random, f"v{len(scope)}", some_type(self.random, 1)

        def plain(type):
            return self.term(type, scope, depth)

        def exactly(type):
            return self.exactly(type, scope, depth)

        def under(bound):
            return self.term(type, scope | {name: bound}, depth)

        match random.randrange(7):
            case 0:
                return f"{plain(('->', other, type))} {exactly(other)}"
            case 1:
                return f"let {name} = {exactly(other)} in {under(other)}"
            case 2:
                return f"let id x = x in id id {plain(type)}"
            case 3:
                return f"if {plain('Bool')} then {plain(type)} else {plain(type)}"
            case 4:
                arms = f"| Just {name} -> {under(other)} | Nothing -> {plain(type)}"
                return f"case {exactly(('Maybe', other))} of {arms} end"
            case 5:
                return f"{exactly(('{}', some_row(random, 0) | {'x': type}))}.x"
        handlers = rf"(\<x = {name}> -> {under(other)}) (\<y = {name}> -> {under('Int')})"
        return f"branch {handlers} {exactly(('<>', {'x': other, 'y': 'Int'}))}"


def open_term(random, names=("p", "q", "s"), depth=3):
    """An expression over variables of unknown rows. It may or may not have a type."""
    if depth == 0 or not chance(random, 0.8):
        return random.choice([*names, *names, "{}", "{x = 1}", "<y = 1>"])
    name = f"v{len(names)}"
    first, second = (open_term(random, names, depth - 1) for _ in range(2))
    inner = open_term(random, (*names, name), depth - 1)
    return random.choice(
        [
            f"{first}.{random.choice(LABELS)}",
            f"(concat {first} {second})",
            f"(project {first})",
            f"(inject {first})",
            f"({first}, {second})",
            f"(if True then {first} else {second})",
            f"(let {name} = {first} in {inner})",
            rf"(\{name} -> {inner})",
            rf"(branch (\<x = {name}> -> {inner}) (\_ -> {first}))",
        ]
    )
