"""What the server answers, asked in this process. `‸` marks the cursor, and `«»` a definition."""

import json
from functools import partial
from pathlib import Path
from textwrap import dedent

import pytest
from support.project import APPLICATION, Project

pytest.importorskip("pygls")

from lsprotocol.types import Position, Range

from typecheck_build.engine.outcome import Options
from typecheck_build.lsp.annotation import annotation_actions
from typecheck_build.lsp.diagnostics import Reporter
from typecheck_build.lsp.drafts import Drafts
from typecheck_build.lsp.features.definition import definition
from typecheck_build.lsp.features.hover import hover
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.text import Document, Text
from typecheck_build.lsp.uris import path_of

LIBRARY = """
type Shape = Dot | Line Int
type alias Size = { width : Int }

unit : Size
unit = { width = 1 }

dot : Shape
dot = Dot
"""


class Editor:
    def __init__(self, *folders):
        self.session = Session(Options(use_cache=False))
        self.folders = [str(folder) for folder in folders]
        self.documents = {}

    def open(self, file, text=None):
        marked = file.read_bytes().decode() if text is None else text
        self.path, self.text = str(file), Text(marked.replace("‸", ""), "utf-16")
        self.cursor = self.text.position(marked.find("‸"))
        self.documents[self.path] = Document(file.as_uri(), 1, self.text)
        return self

    def ask(self, question, **arguments):
        self.session.refresh(self.folders, self.documents)
        return self.session.ask(self.path, partial(question, **arguments))

    def glance(self, question, **arguments):
        self.session.refresh(self.folders, self.documents)
        view = Drafts(self.session).view(self.path, self.documents)
        return view and question(view, **arguments)

    def hover(self):
        found = self.glance(hover, position=self.cursor, is_markdown=False)
        return found and found.contents.value

    def definition(self):
        """The name of the file, and the line with the place marked."""
        place = self.glance(definition, position=self.cursor)
        if place is None:
            return None
        file = Path(path_of(place.uri))
        text = self.text.string if file == Path(self.path) else file.read_text()
        line = text.split("\n")[place.range.start.line]
        start, end = place.range.start.character, place.range.end.character
        return f"{file.stem}: {line[:start]}«{line[start:end]}»{line[end:]}"

    def annotated(self):
        actions = self.ask(annotation_actions, range=Range(self.cursor, self.cursor))
        text = self.text
        for action in actions:
            for edit in reversed(*action.edit.changes.values()):
                text = text.replaced(edit.range, edit.new_text)
        return text.string if actions else None

    def findings(self):
        self.session.refresh(self.folders, self.documents)
        findings = Reporter(self.session).findings()
        return {Path(path).name: found for path, found in findings.items()}

    def codes(self):
        return {name: [each.code for each in found] for name, found in self.findings().items()}


def at(project, text):
    project.module("Lib", LIBRARY)
    return Editor().open(project.module("Main", text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f : Int -> Int\nf ‸n = n", "n : Int"),
        ("f : Int -> Int\nf n = n‸", "n : Int"),
        ("‸f : a -> a\nf n = n", "Main.f : a -> a"),
        ("‸f n = n", "f : a -> a"),
        ("f : Bool\nf = ‸if True then True else False", "Bool"),
        ("f : List Bool\nf = ‸[ True ]", "List Bool"),
        ("f : Int -> Int\nf ‸_ = True", "Int"),
        ("f : Int -> Bool\nf n = if nope then ‸n else n", "n : Int"),
        ("import Lib\nf : Int\nf = Lib.unit.wi‸dth", "Int"),
        ("import Lib\nf : Bool\nf = Lib.‸unit", "Lib.unit : Size"),
        ("import Lib\nf : Lib.‸Shape\nf = Lib.dot", "type Lib.Shape"),
        ("import Lib\nf : Int\nf = (Lib.‸unit", "Lib.unit : Size"),
        ("f : Int -> Int\nf n = identity (‸n", "n : Int"),
        ("f : Int\nf = 1\n-- ‸f", None),
        (
            "same : a -> a\nsame x = x\nf : Int -> Int\nf n = ‸same n",
            "Main.same : a -> a\n-- here, with a = Int\nsame : Int -> Int",
        ),
        (
            "f : Bool\nf = let same x = x in ‸same True",
            "same : a -> a\n-- here, with a = Bool\nsame : Bool -> Bool",
        ),
        (
            "type Box a = Box a\nf : Box Int -> Int\nf (‸Box n) = n",
            "Main.Box : a -> Box a\n-- here it matches\nBox Int",
        ),
    ],
)
def test_hover(project, text, expected):
    assert at(project, text + "\n").hover() == expected


def test_hover_shows_the_evidence_of_a_use(tcb):
    lines = at(tcb, "f : {x : Int, y : Bool}\nf = ‸concat {x = 1} {y = True}\n").hover().split("\n")
    assert lines[0] == "Prelude.concat : l + r ~ g => {l} -> {r} -> {g}"
    assert lines[2] == "-- and (x : Int) + (y : Bool) ~ (x : Int, y : Bool)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("f : Int -> Int\nf n = ‸n", "Main: f «n» = n"),
        ("f : Int\nf = let m = 1 in ‸m", "Main: f = let «m» = 1 in m"),
        ("ping x = ‸pong x\npong y = ping y", "Main: «pong» y = ping y"),
        ("f : Int\nf = ‸f", "Main: «f» = f"),
        ("import Lib\nf = Lib.‸dot", "Lib: «dot» = Dot"),
        ("import Lib as L\nf = ‸L.Line", "Lib: type Shape = Dot | «Line» Int"),
        ("import Lib\nf (Lib.‸Line n) = n", "Lib: type Shape = Dot | «Line» Int"),
        ("import Lib\nf : Lib.‸Shape\nf = 1", "Lib: type «Shape» = Dot | Line Int"),
        ("import Lib\ntype T = T Lib.‸Size", "Lib: type alias «Size» = { width : Int }"),
        ("import Lib exposing (dot, ‸unit)\nf = 1", "Lib: «unit» = { width = 1 }"),
        ("type T = ‸T T", "Main: type T = «T» T"),
        ("type T = T ‸T", "Main: type «T» = T T"),
        ("f : Int\nf = ‸nope", None),
        ("f : Int\nf = ‸1", None),
        ("x : Int\nx = 1\ntype alias R = { ‸x : Int }", None),
    ],
)
def test_definition(project, text, expected):
    assert at(project, text + "\n").definition() == expected


def test_definition_of_an_import_is_its_file(project):
    assert at(project, "import L‸ib\nf = 1\n").definition().startswith("Lib: «»")


@pytest.mark.parametrize(
    ("suffix", "text", "file", "name"),
    [
        (".elm", "f = 1 ‸+ 2", "Basics", "+"),
        (".elm", "f = (‸::)", "List", "::"),
        (".elm", "f : ‸Maybe Int\nf = Nothing", "Maybe", "Maybe"),
        (".elm", "f : ‸List Int\nf = []", "List", ""),
        (".elm", "module Main exposing (‸f)\nf = 1", "Main", "f"),
        (".elm", "f =\n  let\n    g : ‸Int\n    g = 1\n  in g", "Basics", "Int"),
        (".elm", "f =\n  let\n    ‸g : Int\n    g = 1\n  in g", "Main", "g"),
        (".tcb", "f = ‸add", "Prelude", "add"),
        (".tcb", "f = ‸Just", "Prelude", "Just"),
        (".tcb", "f = (1 : ‸Int)", "Prelude", "Int"),
    ],
)
def test_definition_in_one_language(tmp_path, suffix, text, file, name):
    found = at(Project(tmp_path, suffix), text + "\n").definition()
    assert found.startswith(f"{file}: ")
    assert f"«{name}»" in found


def assert_annotation(project, text, *lines):
    annotated = at(project, text).annotated()
    assert set(lines) <= set(annotated.splitlines())
    project.write(project.file("Main"), annotated)
    assert project.errors(use_cache=False) == []


@pytest.mark.parametrize(
    ("text", "signature"),
    [
        ("‸f x y = x", "f : a -> b -> a"),
        ("import Lib\nf = ‸Lib.dot", "f : Lib.Shape"),
        ("import Lib as L\n‸f = L.unit", "f : L.Size"),
        ("import Lib exposing (Shape)\n‸f = [ Lib.dot ]", "f : List Shape"),
        ("import Lib\ntype Shape = Own\n‸f = Lib.dot", "f : Lib.Shape"),
    ],
)
def test_an_annotation_checks(project, text, signature):
    assert_annotation(project, text + "\n", signature)


def test_an_annotation_brings_the_import_that_it_needs(project):
    project.module("Mid", "import Lib\ndot : Lib.Shape\ndot = Lib.dot\n")
    assert_annotation(project, "import Mid\n‸f = Mid.dot\n", "import Lib", "f : Lib.Shape")


def test_elm_annotations(elm):
    assert_annotation(
        elm, "{-| Doc. -}\n\n{-| Doc. -}\n‸f r = r.x + 1\n", "f : { a | x : number } -> number"
    )
    inner = "‸f x =\n  let\n    same : a -> a\n    same y = y\n  in ( same x, same 'c' )\n"
    assert_annotation(elm, inner, "f : b -> ( b, Char )")


def test_a_hidden_alias_is_expanded_and_a_hidden_type_gets_no_action(elm):
    elm.module(
        "Shy", "type T = T\ntype alias A = List Int\nt = T\na : A\na = []\n", exposing="t, a"
    )
    assert_annotation(elm, "import Shy\n‸f = Shy.a\n", "f : List Int")
    assert at(elm, "import Shy\n‸f = Shy.t\n").annotated() is None


@pytest.mark.parametrize("text", ["‸f = nope\n", "‸f = (\n", "f : Int\n‸f = 1\n"])
def test_no_annotation_is_offered(project, text):
    assert at(project, text).annotated() is None


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_byte_order_mark_shifts_nothing(tcb, mark):
    file = tcb.write("src/Main.tcb", "\ufeffforeign x : Nope\n")
    closed = Editor(tcb.root).findings()["Main.tcb"][0].range
    assert closed == Range(Position(0, 12), Position(0, 16))
    editor = Editor().open(file, f"{mark}foreign x : Nope\n")
    assert editor.findings()["Main.tcb"][0].range.start == Position(0, 12 + len(mark))


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_positions(encoding, column):
    text = Text("a\rb\r\n😀é!\x0c\n", encoding)
    offset = text.string.index("!")
    assert text.position(offset) == Position(2, column)
    assert text.offset(Position(2, column)) == offset
    assert text.offset(Position(1, 99)) == 3
    assert text.offset(Position(99, 0)) == len(text.string)


def test_files_outside_the_entries_are_checked_while_they_are_open(project):
    project.write("tcb.toml", f'sources = ["src"]\nentries = ["src/Main{project.suffix}"]\n')
    project.module("Main", "x : Int\nx = 1\n")
    aside = project.module("Aside", "x : Int\nx = True\n")
    editor = Editor(project.root)
    assert editor.codes() == {}
    assert editor.open(aside).codes() == {aside.name: ["type-mismatch"]}
    editor.documents.clear()
    assert editor.codes() == {}


def test_a_file_that_was_never_saved_is_a_module(project):
    project.module("Main", "import New\nx : Int\nx = New.x\n")
    header = "module New exposing (x)\n" * (project.suffix == ".elm")
    editor = Editor(project.root).open(project.file("New"), f"{header}x : Int\nx = 1\n")
    assert editor.codes() == {}


def test_a_test_file_is_checked_with_the_test_dependencies(elm):
    elm.module("Main", "x : Int\nx = True\n")
    elm.write("tests/Help.elm", "module Help exposing (..)\ny = 1\n")
    test = elm.write("tests/T.elm", "module T exposing (..)\nimport Help\nz = Help.nope\n")
    editor = Editor().open(test)
    assert editor.codes() == {"Main.elm": ["type-mismatch"], "T.elm": ["unknown-name"]}
    absent = {"direct": {"elm-explorations/test": "2.2.0"}, "indirect": {}}
    elm.write("elm.json", json.dumps({**APPLICATION, "test-dependencies": absent}))
    assert editor.codes() == {"Main.elm": ["type-mismatch"], "elm.json": ["missing-package"]}


def test_projects_that_share_a_folder_both_see_its_unsaved_text(tmp_path):
    library = tmp_path / "common/Lib.tcb"
    for name in ("One", "Two"):
        project = Project(tmp_path / name, ".tcb")
        project.write("tcb.toml", 'sources = ["src", "../common"]\n')
        project.write(library, "x : Int\nx = 1\n")
        project.module(name, "import Lib\ny : Int\ny = Lib.x\n")
    editor = Editor(tmp_path / "One", tmp_path / "Two").open(library, "x : Bool\nx = 1\n")
    assert editor.codes() == {f"{name}.tcb": ["type-mismatch"] for name in ("Lib", "One", "Two")}


def test_a_file_opened_through_a_link_is_the_same_module(elm, tmp_path):
    text = elm.module("Main", "x : Int\nx = 1\n").read_text()
    (tmp_path / "link").symlink_to(elm.root / "src")
    editor = Editor(elm.root).open(tmp_path / "link/Main.elm", text.replace("1", "True"))
    editor.session.refresh(editor.folders, editor.documents)
    assert list(Reporter(editor.session).findings()) == [str(tmp_path / "link/Main.elm")]


def test_files_outside_every_project(tmp_path):
    (tmp_path / "Data").mkdir()
    (tmp_path / "Data/Lib.tcb").write_text(dedent(LIBRARY))
    text = "import Data.Lib\nx : Int\nx = Data.Lib.dot\n"
    assert Editor(tmp_path).open(tmp_path / "Data/Use.tcb", text).codes() == {
        "Use.tcb": ["type-mismatch"]
    }
    assert Editor().open(tmp_path / "lone.tcb", text).codes() == {"lone.tcb": ["type-mismatch"]}
    assert Editor().open(tmp_path / "A.elm", "x = 1\n").codes() == {"A.elm": ["no-elm-project"]}
