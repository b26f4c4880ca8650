"""What a message offers can be pasted as it stands."""

import re

import pytest

from typecheck_build.report.catalog import word


def offers(project):
    """The code in backticks in the note of each diagnostic."""
    return [re.findall("`(.*?)`", word(d.problem).notes[0])[0] for d in project.check().diagnostics]


@pytest.fixture
def library(tcb):
    tcb.module("Unit", "type Id = Id Int\ntype alias Size = {w : Int}\ntype alias R = (w : Int)")
    tcb.module(
        "Lib",
        """
        import Unit
        type Tagged r = Tagged {r}
        foreign id : Unit.Id
        foreign size : Unit.Size
        foreign tagged : Tagged Unit.R
        """,
    )
    return tcb


@pytest.mark.parametrize(
    ("header", "definition", "signature"),
    [
        ("", "it f x = f (f x)", "(a -> a) -> a -> a"),
        ("", "it p = p.x", "(x : a) + s ~ r => {r} -> a"),
        ("import Unit", "it = Unit.Id", "Int -> Unit.Id"),
        ("import Unit as U", "it = U.Id", "Int -> U.Id"),
        ("import Lib\nimport Unit exposing (Size)", "it = Lib.size", "Size"),
        ("import Lib", "it = Lib.size", "{w : Int}"),
        ("import Lib\nimport Unit", "it = Lib.tagged", "Lib.Tagged (w : Int)"),
        ("import Lib", "it = Lib.Tagged {}", "Lib.Tagged ()"),
        ("type Int", "it = 1", "Prelude.Int"),
        ("", "it y = let id : a -> a; id x = x in (id y, id 1)", "b -> (b, Int)"),
    ],
)
def test_the_offered_signature_checks(library, header, definition, signature):
    library.module("Main", f"{header}\n{definition}")
    assert offers(library) == [f"it : {signature}"]
    library.module("Main", f"{header}\nit : {signature}\n{definition}")
    assert library.errors() == []


def test_an_offer_names_the_import_that_it_needs(library):
    library.module("Main", "import Lib\nit = Lib.id")
    [diagnostic] = library.check().diagnostics
    assert word(diagnostic.problem).help == ["it needs `import Unit`"]


def test_a_stored_offer_follows_the_imports(library):
    library.module("Main", "import Lib\nimport Unit as A\nit = Lib.id")
    assert offers(library) == ["it : A.Id"]
    library.edit("Main", "as A", "as B")
    assert offers(library) == ["it : B.Id"]


def test_the_offered_equations_paste_together(library):
    item = "import Unit as U\nit : {}{{r}} -> (U.Id, a)\nit p = (p.inner.leaf, p.other)"
    library.module("Main", item.format(""))
    equations = offers(library)
    assert equations == ["(inner : {s}) + t ~ r, (leaf : U.Id) + u ~ s", "(other : a) + v ~ r"]
    library.module("Main", item.format(f"{', '.join(equations)} => "))
    assert library.errors() == []


def test_nothing_is_offered_for_a_body_with_an_error(tcb):
    tcb.module("Main", 'it = add 1 "a"')
    assert word(tcb.check().diagnostics[0].problem).notes == []
