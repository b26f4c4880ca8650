"""Random items with evidence, each of which can be written in many ways that mean the same."""

import re

from support.generators import LABELS, chance

ROWS = "lrgh"
CODES = {"x": 1, "y": 2, "z": 3}
LIBRARY = """\
getX : (x : a) + r ~ g => {g} -> a
getX p = p.x
dropX : (x : a) + r ~ g => {g} -> {r}
dropX p = project p
dropY : (y : a) + r ~ g => {g} -> {r}
dropY p = project p
mapX : (x : a) + r ~ g, (x : b) + r ~ h => (a -> b) -> {g} -> {h}
mapX f p = concat {x = f p.x} (project p)
foreign expect : Int -> a -> a
"""
_BRACKET = re.compile("([«»])")


class RowProgram:
    """`it` takes a record for each of the row variables, and a variant of `g`.

    In `body`, « and » enclose each subterm, and a `$` precedes each variable. With `is_true`, the
    givens hold when each variable has its labels in `model`. Then every field is an `Int`, its
    label's code, and `expect` is given that code with each field that is read.
    """

    def __init__(self, random, is_true=False):
        self.random = random
        self.is_true = is_true
        self.model = {row: {each for each in LABELS if chance(random, 0.6)} for row in ROWS}
        self.model["g"] = set(LABELS)
        equations = [self.equation() for _ in range(random.randint(1, 4))]
        self.evidence = [each for each in equations if each]
        names = [f"${row}{row}" for row in ROWS]
        self.body = self.statement(names, random.randint(1, 3))

    def closed(self, labels):
        types = ["Int"] if self.is_true else ["Int", "Int", "$a", "Text"]
        return [f"{label} : {self.random.choice(types)}" for label in sorted(labels)]

    def some_labels(self, among=LABELS):
        return {label for label in sorted(among) if chance(self.random, 0.45)}

    def equation(self):
        random = self.random
        goal = random.choice("gghr")
        if not self.is_true:
            others = [row for row in ROWS if row != goal or chance(random, 0.05)]
            sides = [
                self.closed(self.some_labels()) if chance(random, odds) else random.choice(others)
                for odds in (0.7, 0.08)
            ]
            return *sides, self.closed(LABELS) if chance(random, 0.04) else goal
        whole = self.model[goal]
        parts = [row for row in ROWS if row != goal and self.model[row] <= whole]
        if not parts:
            return None
        part = random.choice(parts)
        rest = whole - self.model[part]
        named = [row for row in ROWS if self.model[row] == rest]
        return random.choice([self.closed(rest), *named]), part, goal

    def statement(self, names, depth):
        """A term of type `Int`."""
        random, label = self.random, self.random.choice(LABELS)
        name, record = f"$v{len(names)}", self.record(names, depth)

        def then(*bound):
            return self.statement([*names, *bound], depth - 1) if depth > 1 else "«0»"

        match random.randrange(9):
            case 0:
                term = f"expect {CODES[label]} «{record}.{label}»"
            case 1:
                term = f"let {name} = {record} in {then(name)}"
            case 2:
                term = f"let {name} = «[{record}, {random.choice(names)}]» in {then()}"
            case 3:
                inner = self.record([*names, "$u", "$u"], 2)
                term = rf"let $f $u = {inner} in «(\{name} -> {then(name)}) «$f {record}»»"
            case 4:
                term = f"let $f $u = «concat «{{x = $u}}» {record}» in {then()}"
            case 5:
                term = f"add «expect 1 «getX {record}»» {then()}"
            case 6:
                inner = self.statement([*names, "$w", "$w"], 1)
                signature = f"forall $m $n. ({label} : Int) + $m ~ $n => {{$n}} -> Int"
                term = f"let $k : {signature}; $k $w = {inner} in «add «$k {record}» {then()}»"
            case 7:
                arms = [f"| <{each} = $n> -> «expect {CODES[each]} $n»" for each in LABELS]
                term = f"case $sum of {' '.join(random.sample(arms, 2))} | _ -> {then()} end"
            case _:
                term = rf"«\{name} -> {then()}»"
                for each in random.sample(LABELS, random.randint(1, 2)):
                    term = rf"«branch «\<{each} = $n> -> «expect {CODES[each]} $n»» {term}»"
                term = f"{term} $sum"
        return f"«{term}»"

    def record(self, names, depth):
        random = self.random
        if depth == 0 or not chance(random, 0.75):
            return f"«{random.choice(names)}»"
        inner, label = self.record(names, depth - 1), random.choice(LABELS)
        match random.randrange(8):
            case 0:
                return inner
            case 1:
                return f"«{random.choice(['dropX', 'dropY'])} {inner}»"
            case 2:
                return f"«concat «{{{label} = {CODES[label]}}}» {inner}»"
            case 3:
                return f"«concat {inner} {self.record(names, depth - 1)}»"
            case 4:
                return f"«project {inner}»"
            case 5:
                return f"«(project {inner} : {{${random.choice(ROWS)}}})»"
            case 6:
                change = "add 0" if self.is_true else random.choice(["toText", r"\$u -> $u"])
                return f"«mapX «{change}» {inner}»"
        return f"«concat {inner} «{{{', '.join(self.literal(self.some_labels()))}}}»»"

    def literal(self, labels):
        return [f"{label} = {CODES[label]}" for label in sorted(labels)]

    def text(self, *, renames=False, reorders=False, wraps=False):
        random = self.random

        def arranged(things):
            return random.sample(things, len(things)) if reorders else things

        def spelled(row):
            return f"${row}" if isinstance(row, str) else f"({', '.join(arranged(row))})"

        equations = [
            f"{' + '.join(map(spelled, arranged(sides)))} ~ {spelled(goal)}"
            for *sides, goal in arranged(self.evidence)
        ]
        givens = f"{', '.join(equations)} => " if equations else ""
        body = "".join(self.bracket(piece, wraps) for piece in _BRACKET.split(self.body))
        text = (
            f"it : {givens}{{$l}} -> {{$r}} -> {{$g}} -> {{$h}} -> <$g> -> Int\n"
            f"it $ll $rr $gg $hh $sum = {body}\n"
        )
        old = sorted(set(re.findall(r"\$(\w+)", text)))
        new = dict(zip(old, random.sample(old, len(old)) if renames else old, strict=True))
        return re.sub(r"\$(\w+)", lambda found: new[found[1]], text)

    def bracket(self, piece, wraps):
        if piece == "«":
            return "(let unused = 1 in " if wraps and chance(self.random, 0.4) else "("
        return ")" if piece == "»" else piece

    def call(self, label):
        """A use of `it` on the rows of the model."""
        records = [f"{{{', '.join(self.literal(self.model[row]))}}}" for row in ROWS]
        return f"it {' '.join(records)} (inject <{label} = {CODES[label]}>)"
