import pytest

from typecheck_build.checker.kinds import ROW
from typecheck_build.checker.substitute import UNSOLVED
from typecheck_build.checker.types import (
    ARROW,
    NUMBER,
    PRODUCT,
    SUM,
    Alias,
    AliasDefinition,
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Scheme,
    Unifier,
    Var,
    applied,
    function_of,
    tuple_constructor,
    tuple_of,
)
from typecheck_build.report.types.difference import Difference
from typecheck_build.report.types.text import TypePrinter, show_scheme, show_type

INT, TEXT, LIST = Con("Int", "Base"), Con("Text", "Base"), Con("List", "Base")
A, R, S = Var("a"), Var("r", ROW), Var("s", ROW)


def unknown(name="", traits=0):
    return Var(name, traits=traits, level=UNSOLVED)


def alias(name, body):
    return Alias(AliasDefinition(name, "Main", "", [], body, hash(name) % 1000), [])


@pytest.mark.parametrize(
    ("type", "text"),
    [
        (function_of([Fun(A, A), A], A), "(a -> a) -> a -> a"),
        (Fun(App(LIST, App(LIST, A)), App(LIST, Fun(A, A))), "List (List a) -> List (a -> a)"),
        (tuple_of([Fun(INT, INT), tuple_of([])]), "(Int -> Int, ())"),
        (App(LIST, App(tuple_constructor(2), INT)), "List ((,) Int)"),
        (App(ARROW, INT), "(->) Int"),
        (App(LIST, applied(ARROW, [INT, TEXT])), "List (Int -> Text)"),
        (App(PRODUCT, Row({"y": INT, "x": TEXT})), "{x : Text, y : Int}"),
        (App(LIST, App(SUM, Row({"A": Fun(A, A)}))), "List <A : a -> a>"),
        (Fun(App(PRODUCT, R), App(SUM, Row({}))), "{r} -> <>"),
        (App(PRODUCT, alias("Fields", Row({"x": INT}))), "{x : Int}"),
    ],
)
def test_tcb_syntax(type, text):
    assert show_type(type, ".tcb") == text


@pytest.mark.parametrize(
    ("type", "text"),
    [
        (tuple_of([INT, A]), "( Int, a )"),
        (App(LIST, Row({})), "List {}"),
        (Row({"y": INT}, Row({"x": INT}, A)), "{ a | x : Int, y : Int }"),
        (App(LIST, alias("Model", Row({"x": INT}))), "List Model"),
    ],
)
def test_elm_syntax(type, text):
    assert show_type(type, ".elm") == text


def test_scheme_with_evidence():
    scheme = Scheme([A, R, S], Fun(App(PRODUCT, R), A), [Evidence(Row({"x": A}), S, R)])
    assert show_scheme(scheme) == "(x : a) + s ~ r => {r} -> a"
    assert show_scheme(scheme, forall=True) == "forall a r s. (x : a) + s ~ r => {r} -> a"


def test_distinct_variables_differ_and_a_rigid_one_keeps_its_name():
    type = tuple_of([unknown("a"), unknown(), A, Unifier(0), unknown("b")])
    assert show_type(type) == "(a1, c, a, d, b)"


def test_an_unknown_is_named_for_its_constraint():
    type = Fun(unknown("a", NUMBER), unknown("comparable", NUMBER))
    assert show_type(type, ".elm") == "number -> number1"


def test_constructors_of_one_name_are_qualified_as_far_as_needed():
    ids = [Con("Id", "User"), Con("Id", "Post", "a/one"), Con("Id", "Post", "a/two"), INT]
    assert show_type(tuple_of(ids)) == "(User.Id, a/one:Post.Id, a/two:Post.Id, Int)"


def test_a_caller_may_spell_the_names():
    type = tuple_of([INT, alias("Model", INT)])
    text = show_type(type, spell=lambda named: f"{named.module[0]}.{named.name}")
    assert text == "(B.Int, M.Model)"


def test_a_deep_type_prints_whole():
    assert show_type(function_of([INT] * 5_000, INT)).count("->") == 5_000


def test_a_type_that_is_small_only_through_sharing_is_cut():
    left, right = A, INT
    for _ in range(100):
        left, right = tuple_of([left, left]), tuple_of([right, right])
    expected, _ = marked(left, right)
    assert len(expected) < 1_000
    assert expected.endswith("...")


def marked(expected, found):
    """Both types, with each marked stretch in square brackets."""
    difference = Difference(expected, found)
    types = [difference.expected, difference.found]
    printer = TypePrinter(types, ".elm", brief=True)
    texts = []
    for text, marks in map(printer.marked, types):
        for start, end in sorted(marks, reverse=True):
            text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
        texts.append(text)
    return texts


def test_only_the_differing_part_is_marked():
    pair = marked(Fun(INT, App(LIST, INT)), Fun(unknown("b"), App(LIST, TEXT)))
    assert pair == ["Int -> List [Int]", "b -> List [Text]"]


def test_an_alias_that_hides_no_difference_stays_unmarked():
    pair = marked(tuple_of([alias("Age", INT), INT]), tuple_of([INT, TEXT]))
    assert pair == ["( Age, [Int] )", "( Int, [Text] )"]


def test_a_large_record_is_cut_down_to_the_fields_that_differ():
    same = {f"field{number}": INT for number in range(50)}
    pair = marked(Row({**same, "age": INT, "name": TEXT}), Row({**same, "age": TEXT}))
    assert pair == ["{ age : [Int], [name] : Text, ... 50 more }", "{ age : [Text], ... 50 more }"]


def test_fields_that_an_open_record_could_take_are_no_difference():
    assert not Difference(Row({"x": INT}, unknown()), Row({"x": INT, "y": INT})).exists
    assert Difference(Row({"x": INT}, A), Row({"x": INT})).exists
    rest = unknown()
    assert Difference(Row({"x": INT}, rest), Row({"y": INT}, rest)).exists
