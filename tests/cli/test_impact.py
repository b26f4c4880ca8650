"""`tcb impact` lists what the engine rechecks once the change is made."""

import json
import shutil

import pytest

CART = """
type alias Money = Int
type alias Line = { cost : Money }
type alias Order = List Line
type Box a = Box a
type Status = Open | Paid Money | Void Bool

price : Money
price = 3

count : Int
count = 2

order : Order
order = []

settle : Status
settle = Paid price

guess = price

again = guess

ping x = pong x

pong x = if True then ping x else count

boxed : Box Int
boxed = Box 1
"""
MAIN = """
import Cart

total : Int
total = Cart.price

report : Int
report = total

lines : Cart.Order
lines = Cart.order

size : Int
size = let unused = lines in 1

void : Cart.Status
void = Cart.Void True

keep : Cart.Status -> Cart.Status
keep status = status

far : Int
far = Cart.again

unboxed : Int
unboxed = let unused = Cart.boxed in 1

isOpen : Cart.Status -> Bool
isOpen status =
    case status of
        {bar}Cart.Open -> True
        {bar}_ -> False{end}
"""


@pytest.fixture
def shop(project):
    project.module("Cart", CART)
    marks = {"bar": "| ", "end": " end"} if project.suffix == ".tcb" else {"bar": "", "end": ""}
    project.module("Main", MAIN.format(**marks))
    assert {code for _, code in project.errors()} <= {"missing-annotation"}
    return project


def impact(command, project, *arguments):
    status, out, _ = command(project, "impact", *arguments)
    assert status == 0
    return out.splitlines()


@pytest.mark.parametrize(
    ("question", "old", "new"),
    [
        ("Cart.price", "price : Money", "price : Bool"),
        ("Cart.count", "count : Int", "count : Bool"),
        ("Cart.order", "order : Order", "order : List Int"),
        ("Cart.guess", "guess = price", "guess = True"),
        ("Cart.ping", "ping x = pong x", "ping x = pong True"),
        ("Cart.Money", "Money = Int", "Money = Bool"),
        ("Cart.Line", "{ cost : Money }", "{ cost : Money, tax : Int }"),
        ("Cart.Order", "Order = List Line", "Order = List Int"),
        ("Cart.Status", "Void Bool", "Void Bool | Lost"),
        ("Cart.Paid", "Paid Money", "Paid Bool"),
        ("Cart.Void", "Void Bool", "Void Int"),
        ("Cart.Status --parameters", "type Status =", "type Status a ="),
        ("Cart.Box --parameters", "type Box a =", "type Box a b ="),
    ],
)
def test_it_lists_what_the_engine_rechecks(command, shop, question, old, new):
    listed = impact(command, shop, *question.split())
    shop.edit("Cart", old, new)
    assert listed == shop.rechecked() != []


def test_an_alias_that_ignores_a_parameter_is_followed(command, tcb):
    tcb.module(
        "Main",
        """
        type alias Tagged a = Int
        type alias Id = Tagged Text
        type Key = Key (Tagged Int) | None
        foreign next : Tagged Bool
        first : Tagged Text
        first = 1
        a : Int
        a = first
        b : Int
        b = next
        c : Id
        c = 1
        d : Key
        d = Key 1
        e : Key
        e = None
        """,
    )
    listed = impact(command, tcb, "Main.Tagged")
    tcb.edit("Main", "Tagged a = Int", "Tagged a = Text")
    assert listed == tcb.rechecked() == ["Main.a", "Main.b", "Main.c", "Main.d", "Main.first"]


def test_what_hangs_on_an_inferred_type_is_marked(command, shop):
    _, out, _ = command(shop, "impact", "Cart.price", "--output-format", "json")
    doubtful = [each["item"] for each in json.loads(out)["items"] if not each["certain"]]
    assert doubtful == ["Cart.again", "Main.far"]
    _, out, err = command(shop, "impact", "Cart.price", "--explain")
    assert "Main.total: it uses Cart.price\n" in out
    assert "6 items in 2 files, 2 of them only if" in err


def test_the_answer_does_not_depend_on_the_cache(command, shop):
    warm = impact(command, shop, "Cart.Money")
    assert impact(command, shop, "Cart.Money", "--no-cache") == warm
    shutil.rmtree(shop.root / ".tcb_cache")
    assert impact(command, shop, "Cart.Money") == warm


def test_errors_in_the_code_are_no_obstacle(command, shop):
    shop.edit("Main", "report = total", "report = (")
    shop.edit("Main", "size : Int", "size : Nope ->")
    assert "Main.total" in impact(command, shop, "Cart.price")


def test_an_unknown_name_gets_a_near_one(command, shop):
    status, out, err = command(shop, "impact", "Cart.prize")
    assert (status, out) == (2, "")
    assert "did you mean `Cart.price`?" in err
