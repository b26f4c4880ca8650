"""`tcb type`, `tcb kind` and `tcb show`."""

import json

import pytest

from typecheck_build.cli.main import main


@pytest.fixture
def ask(monkeypatch, capsys):
    def run(project, *arguments):
        monkeypatch.chdir(project.root)
        status = main(list(arguments))
        printed = capsys.readouterr()
        return status, (printed.out + printed.err).strip()

    return run


def nodes(node):
    return [node, *(each for child in node["children"] for each in nodes(child))]


@pytest.mark.parametrize(
    ("expression", "scheme"),
    [
        (r"\x -> let y = x in y", "a -> a"),
        ('{y = "a", x = <A = ()>}', "{x : <A : ()>, y : Text}"),
        ("branch", "r + s ~ t => (<r> -> a) -> (<s> -> a) -> <t> -> a"),
        (r"\p -> (p.x, p.x)", "(x : a) + s ~ r => {r} -> (a, a)"),
        (r"\p -> p.x.y", "(x : {s}) + t ~ r, (y : a) + u ~ s => {r} -> a"),
        ("concat {}", "{r} -> {r}"),
        ("let id : a -> a; id x = x in id", "a -> a"),
        (r"let id : a -> a; id x = x in \y -> (id y, id 1)", "b -> (b, Int)"),
        ("let x = 1\nin x", "Int"),
        (r"\v -> case v of | <A = n> -> n | <B = _> -> 0 end", "<A : Int, B : a> -> Int"),
        (r"\v -> case v of | <A = 1> -> 1 | _ -> 0 end", "(A : Int) + s ~ r => <r> -> Int"),
    ],
)
def test_type(tcb, ask, expression, scheme):
    assert ask(tcb, "type", expression) == (0, scheme)


@pytest.mark.parametrize(
    ("type", "kind"),
    [
        ("Int", "*"),
        ("Bool", "*"),
        ("Maybe", "* -> *"),
        ("Either", "* -> * -> *"),
        ("List", "* -> *"),
        ("(->)", "* -> * -> *"),
        ("a -> b", "*"),
        ("List (Either Int Bool)", "*"),
        ("Either Int", "* -> *"),
        ("(->) a", "* -> *"),
        ("(,,,)", "* -> * -> * -> * -> *"),
        ("Mu", "(* -> *) -> *"),
        ("Tagged", "Row -> *"),
        ("(x : Int)", "Row"),
    ],
)
def test_the_table_of_kinds(tcb, ask, type, kind):
    tcb.module("Main", "type Mu f = In (f (Mu f))\ntype Tagged r = Tagged {r}")
    assert ask(tcb, "kind", type, "--in", "Main") == (0, kind)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["type", 'add "a"'], 1, "<expression>:1:5"),
        (["type", "(1"], 1, "syntax-error"),
        (["type", "lost", "--in", "Main"], 1, "whose declaration has an error"),
        (["type", "1", "--in", "Mian"], 2, "did you mean `Main`"),
        (["kind", "List (Either Int)"], 1, "kind-mismatch"),
        (["show", "Main.bad"], 1, "type-mismatch"),
        (["show", "Main.user"], 1, "unknown-name"),
        (["show", "Main.absent"], 2, "no definition `Main.absent`"),
        (["show", "bad"], 2, "expected a module and an item"),
    ],
)
def test_a_question_without_an_answer(tcb, ask, arguments, status, words):
    tcb.module("Main", 'foreign lost : Nope\nbad : Int\nbad = "a"\nuser : Int\nuser = lost')
    answer = ask(tcb, *arguments)
    assert answer[0] == status and words in answer[1]


@pytest.mark.parametrize(
    ("signature", "scheme"),
    [
        ("forall f (r : Row). f r -> Int", "forall (a : Row -> *) r. a r -> Int"),
        ("forall (f : Row -> *). f () -> Int", "forall (a : Row -> *). a () -> Int"),
        ("f r -> {r}", "a r -> {r}"),
        ("f r -> Eff r", "a r -> Eff r"),
    ],
)
def test_a_kind_is_printed_only_where_it_is_needed(tcb, ask, signature, scheme):
    library = f"type Eff (r : Row)\nforeign f : {signature}\n"
    tcb.module("Main", f"{library}it = f")
    assert ask(tcb, "type", "f", "--in", "Main") == (0, scheme)
    assert f"`it : {scheme}`" in " ".join(ask(tcb, "check")[1].split())
    tcb.module("Main", f"{library}it : {scheme}\nit = f")
    assert tcb.errors() == []


def test_the_json_has_proofs_and_binders(tcb, ask):
    tcb.module("Main", "it : (x : a, y : a) + r ~ g => {r} -> {g} -> a\nit q p = p.x")
    shown = json.loads(ask(tcb, "show", "Main.it", "--output-format", "json")[1])
    item, _, parameter, access = shown["tree"]["children"]
    assert access["children"][0]["binder"] == parameter["id"]
    [proof], [remainder] = access["proofs"], shown["tree"]["remainders"]
    assert (proof["rule"], proof["equation"]) == ("split", "(x : a) + s ~ g")
    assert proof["routes"] == {
        "x": [{"binder": item["id"], "index": 0, "from": "left", "to": "goal"}]
    }
    assert remainder == {"variable": proof["right"], "row": proof["goal"], "without": ["x"]}


def test_an_expression_has_no_layout_to_blame(tcb, ask):
    answer = ask(tcb, "type", "(1")[1]
    assert "nothing follows" in answer and "indented" not in answer


def test_type_follows_the_settings(tcb, ask):
    tcb.write("tcb.toml", "generalize-lets = false")
    assert ask(tcb, "type", 'let id x = x in (id 1, id "a")')[0] == 1


def test_no_tree_hides_an_error_in_an_alias(tcb, ask):
    tcb.module("Main", "type alias Box = List Nope\nsame : Box -> Box\nsame box = box")
    status, shown = ask(tcb, "show", "Main.same", "--output-format", "json")
    assert (status, json.loads(shown)["diagnostics"][0]["code"]) == (1, "unknown-name")


def test_show_serves_a_file_that_is_no_module(tcb, ask):
    tcb.write("src/scratch.tcb", 'good : Int\ngood = 1\nbad : Int\nbad = "a"')
    assert ask(tcb, "show", "scratch.good")[1].startswith("definition good : Int")
    assert ask(tcb, "show", "scratch.bad")[0] == 1


def test_a_reference_carries_its_instantiation(tcb, ask):
    signature = "it : <A : Int, B : a> -> (<B : a> -> Int) -> Int"
    tcb.module("Main", f"{signature}\nit v rest = branch (\\<A = n> -> n) rest v")
    document = json.loads(ask(tcb, "show", "Main.it", "--output-format", "json")[1])
    [node] = [each for each in nodes(document["tree"]) if each["text"] == "branch"]
    use = node["instantiation"]
    assert (node["line"], node["column"], use["item"]) == (2, 13, "Prelude.branch")
    assert [(each["variable"], each["type"]) for each in use["types"]] == [("a", "Int")]
    assert [each["type"] for each in use["rows"]] == ["(A : Int)", "(B : a)", "(A : Int, B : a)"]
    [evidence] = use["evidence"]
    assert evidence["equation"] == "(A : Int) + (B : a) ~ (A : Int, B : a)"
    field = document["types"][evidence["right"]]["fields"]["B"]
    assert document["types"][field] == {"is": "variable", "name": "a", "kind": "*"}


def test_every_if_of_a_long_chain_has_a_type(tcb, ask):
    tcb.module("Main", f"it : Int\nit = {'if True then 1 else ' * 1200}2")
    lines = ask(tcb, "show", "Main.it")[1].split("\n")
    assert len([line for line in lines if line.endswith("if : Int")]) == 1200
    assert max(map(len, lines)) < 200
    assert ask(tcb, "show", "Main.it", "--output-format", "json")[0] == 0


def test_variables_that_nobody_named_are_told_apart(tcb, ask):
    tcb.module("Main", "it : a -> a\nit x = let k y z = y in k x []")
    shown = ask(tcb, "show", "Main.it")[1]
    assert "binder k : forall b c. b -> c -> b" in shown
    assert "at b = a, c = List d" in shown


def test_show_serves_elm(elm, ask):
    elm.module(
        "Main",
        """
        even r = if r.n == 0 then True else odd { r | n = r.n - 1 }

        odd r = not (even r)
        """,
    )
    status, shown = ask(elm, "show", "Main.odd")
    assert status == 0
    assert shown.startswith("definition odd : { a | n : number } -> Bool")
    assert "| Main.even : { a | n : number } -> Bool" in shown
    assert "| Basics.not : Bool -> Bool" in shown
