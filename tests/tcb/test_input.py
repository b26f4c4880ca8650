"""Files that are huge, oddly encoded, cut short or only commented anew."""

from pathlib import Path

import pytest

from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE
from typecheck_build.languages.tcb.fragments import lone_scope

FIELDS = ", ".join(f"f{n} : Int" for n in range(1500))
READS = ", ".join(f"p.f{n}" for n in range(1500))
CHAIN = ", ".join(f"(f{n} : Int) + r{n + 1} ~ r{n}" for n in range(1500))
DOUBLING = "".join(f"type alias A{n + 1} a = (A{n} a, A{n} a)\n" for n in range(60))
LARGE = {
    "list": f"x : List Int\nx = [{', '.join(['1'] * 20_000)}]",
    "else if": f"x : Int\nx = {'if True then 1 else ' * 5000}2",
    "constructors": "type T = " + " | ".join(f"C{n}" for n in range(5000)),
    "reads before the row is known": f"f : {{{FIELDS}}} -> List Int\nf q = (\\p -> [{READS}]) q",
    "reads through a chain": f"f : {CHAIN} => {{r0}} -> List Int\nf p = [{READS}]",
    "doubling aliases": f"type alias A0 a = a\n{DOUBLING}f : A60 a -> (A59 a, A59 a)\nf x = x",
}
TOO_COMPLEX = {
    "expression": f"x : Int\nx = {'(' * 3000}1{')' * 3000}",
    "pattern": f"x : Int -> Int\nx {'(' * 3000}y{')' * 3000} = y",
    "type": f"foreign x : {'(' * 3000}Int{')' * 3000}",
    "tuple": f"foreign x : ({',' * 3000})",
    "parameters": "type T " + " ".join(f"a{n}" for n in range(3000)),
    "doubling kinds": "type T {} = T {}".format(
        " ".join(f"a{n}" for n in range(60)), " ".join(f"(a{n + 1} a{n} a{n})" for n in range(59))
    ),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_input_checks(tcb, name):
    tcb.module("Main", LARGE[name])
    assert tcb.errors(use_cache=False) == []


@pytest.mark.parametrize("name", TOO_COMPLEX)
def test_input_past_a_limit_is_refused(tcb, name):
    tcb.module("Main", TOO_COMPLEX[name])
    assert [code for _, code in tcb.errors(use_cache=False)] == ["too-complex"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_and_line_ends(tcb, encoding):
    text = 'é : Text -- ü\r\né =\r\n  "ß"\r\n\r\nbad : Int\r\nbad = é'
    tcb.write("src/Main.tcb", text.encode(encoding))
    [found] = tcb.check().diagnostics
    assert (found.problem.code, found.region.line, found.region.column) == ("type-mismatch", 6, 7)


def test_no_prefix_of_a_module_crashes(tcb):
    text = (Path(__file__).parents[2] / "examples/calculator/Expr/Syntax.tcb").read_text()
    for length in range(0, len(text), 7):
        tcb.write(f"src/Cut{length}.tcb", text[:length])
    outcome = tcb.check(use_cache=False, jobs=1)
    assert outcome.diagnostics and not outcome.has_crashed()


def test_comments_between_items_belong_to_none(tcb):
    tcb.module("Main", "a : Int\na = 1\nb : Int\nb = a\n")
    tcb.check()
    tcb.module("Main", "-- A.\na : Int\na = 1 -- one\n  {- B. -}\n\nb : Int\nb = a {- end -}")
    assert tcb.rechecked() == []


def test_a_scope_locates_what_it_declares():
    text = "type T = C\nforeign f : T\nx : T\nx = C"
    scope = lone_scope(text)
    names = [(TYPE, "T"), (PATTERN, "C"), (VALUE, "C"), (VALUE, "f"), (VALUE, "x")]
    assert [scope.locate(*name).start for name in names] == [5, 9, 9, 19, 31]
    assert scope.locate(VALUE, "add") is None
    assert scope.lookup(VALUE, "add").home.module == "Prelude"
