"""Files as people save them, in the places where people keep them."""

import os

import pytest
from support.platforms import on_posix
from support.project import Project

from typecheck_build.checker.limits import FILE_BYTES
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import FORMATS, render

TEXT = "-- café\nright : Int\nright =\n    1\n\nwrong : Int\nwrong =\n    True\n"
WRONG = [("Main.wrong", "type-mismatch")]
MARKED = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]


def resave(path, change):
    path.write_bytes(change(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("change", [lambda text: text.replace("\n", "\r\n"), str.rstrip])
def test_line_endings(project, change):
    file = project.module("Main", TEXT)
    before = render(project.check(), "full")
    resave(file, lambda text: change(text).encode())
    assert render(project.check(), "full") == before


def test_lone_carriage_returns(project):
    resave(project.module("Main", TEXT), lambda text: text.replace("\n", "\r").encode())
    *refusals, wrong = project.check().diagnostics
    assert wrong.item == "Main.wrong"
    expected = ["line-endings"] if project.suffix == ".elm" else []
    assert [each.problem.variant for each in refusals] == expected


def test_file_cut_short_anywhere(project):
    file = project.module("Main", f"import Other\n{TEXT}")
    workspace, whole = project.workspace(use_cache=False), file.read_bytes()
    for size in range(len(whole)):
        assert not workspace.check([], {str(file): whole[:size]}).has_crashed()


@pytest.mark.parametrize("encoding", MARKED)
def test_tcb_takes_marked_encodings(tcb, encoding):
    file = tcb.module("Main", TEXT)
    before = render(tcb.check(), "full")
    for path in (file, tcb.root / "tcb.toml"):
        resave(path, lambda text: text.encode(encoding))
    assert render(tcb.check(), "full") == before


@pytest.mark.parametrize("encoding", MARKED)
def test_elm_names_the_encoding_that_it_forbids(elm, encoding):
    resave(elm.module("Main", "one = 1\n"), lambda text: text.encode(encoding))
    (report,) = render(elm.check(), "concise")[0].splitlines()[:1]
    assert report.startswith("src/Main.elm:1:1")
    assert ("byte order mark" if encoding == "utf-8-sig" else "UTF-8") in report


def test_invalid_bytes_are_placed(project):
    file = project.module("Main", TEXT)
    line = file.read_text(encoding="utf-8").splitlines().index("-- café") + 1
    resave(file, lambda text: text.encode("latin-1"))
    first = project.check().diagnostics[0]
    assert (first.problem.variant, first.region.line, first.region.column) == ("encoding", line, 7)


@pytest.mark.parametrize("format", FORMATS)
def test_control_characters_never_reach_the_terminal(project, format):
    controls = "\x1b\x07\x00\x08\x7f\x9b\u202e"
    project.module("Main", f'a : Int\na = "{controls}"\n\nb : Int\nb = {controls}\n')
    outcome = project.check()
    assert len(outcome.diagnostics) >= 2
    assert not set(controls) & set("".join(render(outcome, format)))


@pytest.mark.parametrize("suffix", [".elm", ".tcb"])
def test_odd_path_in_a_c_locale(tmp_path, suffix):
    project = Project(tmp_path / "mes projets" / "été 日本", suffix)
    project.module("Éclair", "one : Int\none = 1\n")
    project.module("Main", "import Éclair\n\nwrong : Bool\nwrong = Éclair.one -- é\n")
    expected = render(project.check(use_cache=False), "full")[0]
    assert "type-mismatch" in expected
    run = project.tcb("check", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert (run.returncode, run.stdout, run.stderr) == (1, expected, "")


@on_posix
def test_linked_folders_and_loops(project, tmp_path):
    project.module("Main", f"import Data.Size\n\n{TEXT}")
    project.module("Data.Size", "size : Int\nsize = 1\n")
    source = project.root / "src"
    (source / "Data").rename(tmp_path / "elsewhere")
    (source / "Data").symlink_to(tmp_path / "elsewhere")
    (source / "Data" / "Back").symlink_to(source)
    (source / "Self").symlink_to("Self")
    assert (project.errors(), project.check().files) == (WRONG, 2)
    project.edit("Data.Size", "1", "True")
    assert project.errors() == [("Data.Size.size", "type-mismatch"), *WRONG]


@pytest.mark.parametrize(
    ("make", "variant"),
    [
        pytest.param(lambda path: path.symlink_to(path.name), "unreadable", marks=on_posix),
        pytest.param(lambda path: os.mkfifo(path), "not-a-file", marks=on_posix),
        (lambda path: (path.touch(), os.truncate(path, FILE_BYTES + 1)), "file-too-large"),
    ],
)
def test_module_that_cannot_be_read(project, make, variant):
    make(project.file("Main"))
    with pytest.raises(ProjectError, match=variant):
        project.check()
