"""Completion on half-typed code. `‸` marks the caret."""

import pytest
from lsprotocol import types
from support.editor import Buffer

pytestmark = pytest.mark.asyncio(loop_scope="module")

LIB = """
type Shape = Circle Int | Square Int

{-| Twice as much. -}
double : Int -> Int
double n = n

isRound : Shape -> Bool
isRound shape = True
"""
MAIN = """
import Lib exposing (Shape)

type alias User = { age : Int, admin : Bool, home : { floor : Int } }

each : (a -> Int) -> List a -> Int
each g list = 0

run : User -> Maybe Shape -> List User -> Int
run user maybe users =
    BODY

later : Bool
later = True
"""


class Typing:
    def __init__(self, client, project, main=MAIN):
        project.module("Lib", LIB)
        project.module("Deep.Far", "type Pet = Parrot\n\nfaraway : Int\nfaraway = 1\n")
        project.module("Above", "import Main\n\nfarther : Int\nfarther = 1\n")
        self.client = client
        self.buffer = Buffer(client, project.module("Main", main))

    async def items(self, new, old="BODY"):
        self.caret = self.buffer.caret(old, new)
        params = types.CompletionParams(self.buffer.id, self.caret)
        found = await self.client.text_document_completion_async(params)
        return sorted(found.items, key=lambda item: item.sort_text)

    async def labels(self, new, old="BODY"):
        return [item.label for item in await self.items(new, old)]

    def accept(self, item, typed):
        start = types.Position(self.caret.line, self.caret.character - len(typed))
        edit = item.text_edit or types.TextEdit(types.Range(start, self.caret), item.label)
        self.buffer.apply([edit, *(item.additional_text_edits or [])])


@pytest.mark.parametrize(
    ("body", "labels"),
    [
        ("user.‸", ["age", "admin", "home"]),
        ("if user.a‸", ["admin", "age"]),
        ("user.home.‸", ["floor"]),
        ("each (\\one -> one.h‸) users", ["home"]),
        ("Lib.double (user.home).‸ -- )", ["floor"]),
        ("Lib.double (Lib.‸", ["double", "Circle", "Square", "isRound"]),
        ("if Lib.‸ then 1 else 2", ["isRound", "Circle", "Square", "double"]),
        ("let usersAge = 1 in users‸", ["usersAge", "users"]),
        ("run { age = 1, ‸ } maybe users", ["admin", "home"]),
        ('"use‸"', []),
        ("1 -- use‸", []),
        ("1 {- a\n    use‸ -}", []),
        ("1.‸", []),
    ],
)
async def test_the_whole_list(client, project, body, labels):
    assert await Typing(client, project).labels(body) == labels


@pytest.mark.parametrize(
    ("body", "labels"),
    [
        ("each .‸ users", ["age", "admin", "home"]),
        ("users |> each .ad‸", ["admin"]),
        ("run { user | ‸ } maybe users", ["admin", "age", "home"]),
        ("run { user | age = 1, a‸", ["admin"]),
        ("run { user‸ | age = 1 } maybe users", ["user", "users", "User"]),
        ("run { us‸ } maybe users", ["user"]),
        ("each (\\{ age, ‸ } -> age) users", ["admin", "home"]),
    ],
)
async def test_elm_records(client, elm, body, labels):
    assert await Typing(client, elm).labels(body) == labels


async def test_the_fields_that_evidence_gives(client, tcb):
    text = "f : (age : Int) + s ~ r, (name : Text) + r ~ g => {g} -> Int\nf user = BODY\n"
    assert await Typing(client, tcb, text).labels("user.‸") == ["age", "name"]


async def test_a_type_is_offered_inside_its_own_declaration(client, project):
    typing = Typing(client, project, "type Chain = End | Link BODY\n")
    assert (await typing.labels("Chai‸"))[0] == "Chain"


async def test_what_fits_the_expected_type_comes_first(client, project):
    typing = Typing(client, project)
    assert (await typing.labels("run user ‸"))[:2] == ["maybe", "Nothing"]
    labels = await typing.labels("if ‸ then 1 else 2\n\n", old="run user \n\n")
    assert labels[:3] == ["later", "False", "True"]
    assert labels.index("Lib") < labels.index("user")


async def test_only_the_variables_in_scope_are_offered(client, project):
    arms = {
        ".elm": "case maybe of\n        Just foundA -> 1\n        foundB ->\n            found‸",
        ".tcb": "case maybe of | Just foundA -> 1 | foundB -> found‸",
    }
    [item] = await Typing(client, project).items(arms[project.suffix])
    assert (item.label, item.detail) == ("foundB", "Maybe Shape")


async def test_a_pattern_gets_the_constructors_of_its_subject(client, project):
    arms = {".elm": "case maybe of\n        ‸", ".tcb": "case maybe of | ‸"}
    labels = await Typing(client, project).labels(arms[project.suffix])
    assert labels[:2] == ["Nothing", "Just"]
    assert "user" not in labels


@pytest.mark.parametrize(
    ("old", "new", "first"),
    [
        ("later : Bool", "later : Us‸", "User"),
        ("later : Bool", "later : List Lib.‸", "Shape"),
        ("floor : Int", "floor : Sh‸", "Shape"),
        ("BODY", "let\n        x : Us‸", "User"),
        ("import Lib", "import Deep.‸\nimport Lib", "Deep.Far"),
        ("(Shape)", "(Shape, d‸)", "double"),
        ("later : Bool", "ty‸", "type"),
        ("BODY", "De‸", "Debug|Deep"),
        ("BODY", "Deep.‸", "Far"),
    ],
)
async def test_types_modules_and_declarations(client, project, old, new, first):
    assert (await Typing(client, project).labels(new, old))[0] in first.split("|")


@pytest.mark.parametrize(
    ("body", "typed", "label", "line"),
    [
        ("fara‸", "fara", "faraway", "import Deep.Far exposing (faraway)\nimport Lib"),
        ("Deep.Far.‸", "", "faraway", "import Deep.Far\n"),
        ("Far.f‸", "f", "faraway", "import Deep.Far as Far\n"),
        ("dou‸ 1", "dou", "Lib.double", "    Lib.double 1\n"),
        ("let pet = Parr‸ in 1", "Parr", "Parrot", "import Deep.Far exposing (P"),
    ],
)
async def test_a_name_out_of_scope_brings_what_it_needs(client, project, body, typed, label, line):
    typing = Typing(client, project)
    [item] = [each for each in await typing.items(body) if each.label == label]
    await typing.buffer.shows("syntax-error" if body.endswith(".‸") else "unknown-name")
    typing.accept(item, typed)
    assert line in typing.buffer.text
    await typing.buffer.shows()


async def test_no_import_is_offered_that_would_close_a_cycle(client, project):
    assert await Typing(client, project).labels("far‸") == ["faraway"]


async def test_a_package_module_that_nothing_imports(client, elm):
    typing = Typing(client, elm, "x : Int\nx = BODY\n")
    [item] = await typing.items("Dict.emp‸")
    assert (item.label, item.detail) == ("empty", "Dict k v")
    typing.accept(item, "emp")
    assert typing.buffer.text.endswith("(..)\n\nimport Dict\n\nx : Int\nx = Dict.empty\n")


async def test_doc_comments_come_at_once_or_on_demand(client, project):
    [item] = await Typing(client, project).items("Lib.do‸")
    assert (item.detail, item.documentation.value) == ("Int -> Int", "Twice as much.")
    item.documentation = None
    assert (
        await client.completion_item_resolve_async(item)
    ).documentation.value == "Twice as much."


async def test_an_edit_to_an_import_shows_at_once(client, project):
    typing = Typing(client, project)
    assert await typing.labels("Lib.dou‸") == ["double"]
    Buffer(client, project.file("Lib")).type("isRound :", "doubt : Int\ndoubt = 1\n\nisRound :")
    assert await typing.labels("Lib.dou‸", old="Lib.dou") == ["doubt", "double"]
