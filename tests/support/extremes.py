"""Programs that are extreme in one way. Each maps a size to its modules, in both languages."""

from collections.abc import Callable
from typing import NamedTuple

from typecheck_build.checker.limits import CHAIN, NESTING


class Extreme(NamedTuple):
    size: int
    elm: Callable[[int], str | dict[str, str]] | None
    tcb: Callable[[int], str | dict[str, str]] | None

    def write(self, project, size=None):
        """Whether the project's language can say it."""
        make = self.elm if project.suffix == ".elm" else self.tcb
        modules = make(size or self.size) if make else {}
        for name, text in ({"Main": modules} if isinstance(modules, str) else modules).items():
            project.module(name, text + "\n")
        return make is not None


def each(template, count, between="\n", start=0):
    """`#` stands for each number in turn, and `@` for the one before."""
    numbers = range(start, count)
    return between.join(template.replace("#", str(n)).replace("@", str(n - 1)) for n in numbers)


def both(size, make):
    return Extreme(size, make, make)


def import_chain(first, link):
    return lambda n: {"M0": first, **{f"M{k}": each(link, k + 1, start=k) for k in range(1, n)}}


def nested(opening, inner, closing):
    return lambda n: f"x : Int\nx = {each(opening, n, '')}{inner}{closing * n}"


def union(n):
    return f"type T = {each('C#', n, ' | ')}\nf : T -> Int\n"


def doubling(n):
    return "type alias A0 = Int\n" + each("type alias A# = (A@, A@)", n + 1, start=1)


def doubling_with_parameter(n):
    return "type alias A0 a = List a\n" + each("type alias A# a = (A@ a, A@ a)", n + 1, start=1)


def twins(n):
    """Two towers that are equal under different names, so that unifying must look inside."""
    return f"{doubling(n)}\n{doubling(n).replace('A', 'B')}\nf : A{n} -> B{n}\nf x = x"


def squaring(n, between):
    return "d0 v = (v, v)" + between + each("d# v = d@ (d@ v)", n, between, 1)


def pigeonholes(n, arm):
    """One arm for each clause of a formula that is known to take exponential time to refute."""
    cells = [(pigeon, hole) for pigeon in range(n + 1) for hole in range(n)]
    clauses = [{(pigeon, hole): "False" for hole in range(n)} for pigeon in range(n + 1)]
    clauses += [{a: "True", b: "True"} for a in cells for b in cells if a < b and a[1] == b[1]]
    rows = ["W " + " ".join(clause.get(cell, "_") for cell in cells) for clause in clauses]
    arms = "".join(arm.replace("#", row) for row in rows)
    return f"type W = W{' Bool' * len(cells)}\nf : W -> Int\nf w = case w of{arms}"


# These have no error.
LARGE = {
    "list": both(100_000, lambda n: f"x : List Int\nx = [{each('#', n, ', ')}]"),
    "pipeline": Extreme(20_000, lambda n: "x : Int\nx = 0" + " |> negate" * n, None),
    "conses": Extreme(20_000, lambda n: f"x : List Int\nx = {each('# :: ', n, '')}[]", None),
    "else-ifs": both(
        10_000, lambda n: f"f : Bool -> Int\nf b = {each('if b then # else ', n, '')}0"
    ),
    "constructors": Extreme(
        10_000,
        lambda n: union(n) + "f t = case t of\n" + each("  C# -> #", n),
        lambda n: union(n) + "f t = case t of\n" + each("  | C# -> #", n) + " end",
    ),
    "setters": Extreme(
        3_000,
        lambda n: (
            f"type alias R = {{ {each('f# : Int', n, ', ')} }}\n"
            + each("set# : Int -> R -> R\nset# v r = { r | f# = v }", n)
        ),
        None,
    ),
    "getters": both(
        3_000,
        lambda n: (
            f"type alias R = {{ {each('f# : Int', n, ', ')} }}\n"
            + each("get# : R -> Int\nget# r = r.f#", n)
        ),
    ),
    "extensible-aliases": Extreme(
        40,
        lambda n: (
            "type alias E0 r = { r | f0 : Int }\n"
            + each("type alias E# r = E@ { r | f# : Int }", n, start=1)
            + f"\nf : E{n - 1} r -> E{n - 1} r\nf r = {{ r | f0 = {each('r.f#', n, ' + ')} }}"
        ),
        None,
    ),
    "doubling-aliases": both(
        60, lambda n: f"{doubling(n)}\nf : A{n} -> (A{n - 1}, A{n - 1})\nf x = x"
    ),
    "doubling-aliases-with-parameter": both(
        60,
        lambda n: (
            f"{doubling_with_parameter(n)}\nf : A{n} a -> A{n} a\nf x = x\n"
            f"g : A{n} Int -> (A{n - 1} Int, A{n - 1} Int)\ng x = f x"
        ),
    ),
    "doubling-aliases-twice": both(60, twins),
    "imports": both(5_000, import_chain("x : Int\nx = 0", "import M@\nx : Int\nx = M@.x")),
    "imports-inferred": Extreme(5_000, import_chain("x = 0", "import M@\nx = M@.x"), None),
    "imports-with-aliases": both(
        5_000,
        import_chain(
            "type alias T = Int\nx : T\nx = 0",
            "import M@\ntype alias T = M@.T\nx : T\nx = M@.x\ny : T\ny = 1",
        ),
    ),
    "imports-with-parameters": both(
        5_000,
        import_chain(
            "type alias T a = List a\nx : T Int\nx = []",
            "import M@\ntype alias T a = M@.T a\nx : T Int\nx = M@.x\ny : T Int\ny = [1]",
        ),
    ),
    "items": both(20_000, lambda n: "x0 : Int\nx0 = 0\n" + each("x# : Int\nx# = x@", n, start=1)),
    "items-inferred": Extreme(20_000, lambda n: "x0 = 0\n" + each("x# = x@", n, start=1), None),
    "bindings": Extreme(
        10_000,
        lambda n: "x : Int\nx =\n let\n  a0 = 0\n" + each("  a# = a@", n, start=1) + "\n in a0",
        lambda n: "x : Int\nx = let a0 = 0" + each("; a# = a@", n, "", 1) + " in a0",
    ),
    "deepest-brackets": both(NESTING - 2, nested("(", "0", ")")),
    "deepest-lets": both(NESTING - 2, nested("let a# = ", "0", " in 0")),
    "longest-chain": Extreme(CHAIN - 2, lambda n: "x : Int\nx = 0" + " + 1" * n, None),
    "longest-else-ifs": both(
        CHAIN - 2, lambda n: f"f : Bool -> Int\nf b = {each('if b then # else ', n, '')}0"
    ),
}

# Each of these passes a limit, at least where it is at its full size.
REFUSED = {
    "brackets": both(1_000_000, nested("(", "0", ")")),
    "lists": both(1_000_000, nested("[", "0", "]")),
    "records": both(100_000, nested("{ a = ", "0", "}")),
    "lambdas": both(100_000, nested("\\a# -> ", "0", "")),
    "lets": both(100_000, nested("let a# = ", "0", " in 0")),
    "conditions": both(100_000, nested("if ", "True", " then True else True")),
    "cases": Extreme(
        100_000, nested("case ", "0", " of _ -> 0"), nested("case ", "0", " of | _ -> 0 end")
    ),
    "negations": Extreme(100_000, nested("-(", "0", ")"), None),
    "types": both(100_000, lambda n: f"x : {'List (' * n}Int{')' * n}\nx = []"),
    "arrows": both(500_000, lambda n: f"x : {'Int -> ' * n}Int\nx = x"),
    "patterns": both(100_000, lambda n: f"f : a -> Int\nf {'(Just ' * n}_{')' * n} = 0"),
    "operators": Extreme(500_000, lambda n: "x : Int\nx = 0" + " + 1" * n, None),
    "fields": both(500_000, lambda n: "f : Int -> Int\nf r = r" + ".a" * n),
    "arguments": both(500_000, lambda n: "f : Int -> Int\nf r = f" + " 1" * n),
    "parameters": both(500_000, lambda n: f"f : Int\nf {each('a#', n, ' ')} = 0"),
    "else-ifs": both(
        200_000, lambda n: f"f : Bool -> Int\nf b = {each('if b then # else ', n, '')}0"
    ),
    "squaring-items": Extreme(30, lambda n: squaring(n, "\n"), None),
    "squaring-lets": Extreme(
        30,
        lambda n: "x : Int\nx =\n let\n  " + squaring(n, "\n  ") + "\n in 0",
        lambda n: f"x : Int\nx = let {squaring(n, '; ')} in 0",
    ),
    "doubling-values": both(
        100, lambda n: f"d : a -> (a, a)\nd v = (v, v)\nx = {'d (' * n}0{')' * n}"
    ),
    "growing-type": Extreme(20_000, lambda n: "x = " + "Just <| " * n + "1", None),
    "coverage": Extreme(
        9, lambda n: pigeonholes(n, "\n  # -> 0"), lambda n: pigeonholes(n, "\n  | # -> 0") + " end"
    ),
}
