"""Signature help, inlay hints and folding. `‸` marks the caret."""

import pytest
from lsprotocol import types
from support.editor import Buffer

pytestmark = pytest.mark.asyncio(loop_scope="module")

CALLS = """
twice : Int -> Int
twice n = n

{-| Chooses one. -}
pick : Bool -> (Int -> a) -> List a -> Int
pick flag make list = 0

x : Int
x = BODY
"""


async def signature_help(client, project, body):
    buffer = Buffer(client, project.module("Main", CALLS))
    params = types.SignatureHelpParams(buffer.id, buffer.caret("BODY", body))
    return await client.text_document_signature_help_async(params)


@pytest.mark.parametrize(
    ("body", "name", "parameter"),
    [
        ("pick ‸", "pick", "Bool"),
        ("pick Tr‸", "pick", "Bool"),
        ("pick True ‸", "pick", "(Int -> a)"),
        ("pick True ‸twice []", "pick", "(Int -> a)"),
        ("pick True twice [ 1, ‸", "pick", "List a"),
        ("pick True twice [ twice ‸ ]", "twice", "Int"),
        ("twice (pick True (‸", "pick", "(Int -> a)"),
        ("let local n m = twice n in local 1 ‸", "local", "a"),
    ],
)
async def test_signature_help_marks_the_argument(client, project, body, name, parameter):
    found = await signature_help(client, project, body)
    [signature] = found.signatures
    assert signature.label.startswith(f"{name} : ")
    assert signature.parameters[found.active_parameter].label == parameter


async def test_signature_help_has_the_doc_comment(client, project):
    [signature] = (await signature_help(client, project, "pick ‸")).signatures
    assert signature.label == "pick : Bool -> (Int -> a) -> List a -> Int"
    assert signature.documentation.value == "Chooses one."


@pytest.mark.parametrize("body", ["‸", "twice‸", "1 ‸", "twice 1 -- and ‸"])
async def test_no_signature_help_outside_a_call(client, project, body):
    assert await signature_help(client, project, body) is None


async def test_inlay_hints_give_the_types_that_are_not_written(client, project):
    bindings = {
        ".elm": "let\n     known : Bool\n     known = b\n     both = [ b ]\n     bad = no",
        ".tcb": "let known : Bool; known = b; both = [ b ]; bad = no",
    }
    text = f"same y = y\n\nf : Bool -> Bool\nf b =\n    {bindings[project.suffix]}\n    in b\n"
    buffer = Buffer(client, project.module("Main", text))

    async def hints(shown):
        params = types.InlayHintParams(buffer.id, buffer.range(shown))
        found = await client.text_document_inlay_hint_async(params)
        return [(hint.position, hint.label) for hint in found]

    same, both = (buffer.range("same").end, ": a -> a"), (buffer.range("both").end, ": List Bool")
    assert await hints(buffer.text) == [same, both]
    assert await hints("both = [") == [both]


async def test_folding(client, project):
    project.module("A", "a : Int\na = 1\n")
    project.module("B", "b : Int\nb = 1\n")
    text = "import A\nimport B\n\n{- one\ntwo -}\nx : Int\nx =\n  let\n    y = 1\n  in\n  y\n\n"
    buffer = Buffer(client, project.module("Main", text))
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(buffer.id))
    top = buffer.range("import A").start.line
    assert [(each.start_line - top, each.end_line - top, each.kind) for each in folds] == [
        (0, 1, "imports"),
        (3, 4, "comment"),
        (6, 10, None),
        (7, 8, None),
    ]
