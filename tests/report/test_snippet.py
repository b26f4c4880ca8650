import pytest

from typecheck_build.checker.problems import Problem, Span
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import LineIndex, place
from typecheck_build.report.message import Message
from typecheck_build.report.snippet import snippet
from typecheck_build.report.style import Style


def shown(text):
    """The fault stands between « and », and the second place between ⟦ and ⟧."""
    without = {mark: "".join(c for c in text if c == mark or c not in "«»⟦⟧") for mark in "«»⟦⟧"}
    start, end, origin_start, origin_end = (without[mark].find(mark) for mark in "«»⟦⟧")
    origin = Span(origin_start, origin_end) if origin_start >= 0 else None
    encoded = encode_problem(Problem("code", "", Span(start, end), origin=origin))
    diagnostic = place(encoded, 0, LineIndex(without["«"].replace("«", "")), "A.tcb", "A", "")
    return Style().lines(snippet(diagnostic, Message("", origin="why"))).splitlines()


@pytest.mark.parametrize(
    ("text", "line", "underline"),
    [
        ("a = «bad» c", "a = bad c", "    ^^^"),
        ("a = «bad»\r\nb", "a = bad", "    ^^^"),
        ("\ta\t«b»", "    a    b", "         ^"),
        ("日本 «語x»", "日本 語x", "     ^^^"),
        ("😀 «x»", "😀 x", "   ^"),
        ("e\u0301 «e\u0301x»", "e\u0301 e\u0301x", "  ^^"),
        ("\x1b[2J «\u202e»", r"\u{001B}[2J \u{202E}", "            ^^^^^^^^"),
        ("a =«»", "a =", "   ^"),
        ("a = «b\n»c", "a = b", "    ^"),
    ],
)
def test_the_underline_stands_under_the_fault(text, line, underline):
    assert shown(text) == [f"1 | {line}", f"  | {underline}"]


def test_a_fault_at_the_end_of_the_file_is_shown():
    assert shown("a =\n«»") == ["2 |", "  | ^"]


def test_a_long_region_shows_its_ends():
    assert shown("a = «[ 1\n\n  , 3\n  , 4\n  , 5\n  , 6\n  , 7\n  ]» x") == [
        "1 | a = [ 1",
        "  |     ^^^",
        "2 |",
        "3 |   , 3",
        "  |   ^^^",
        "  :",
        "6 |   , 6",
        "  |   ^^^",
        "7 |   , 7",
        "  |   ^^^",
        "8 |   ] x",
        "  |   ^",
    ]


def test_a_second_place_on_the_same_line():
    assert shown("⟦f⟧ a «b»") == ["1 | f a b", "  |     ^", "  | - why"]


@pytest.mark.parametrize("before", [0, 85, 115, 200, 100_000])
@pytest.mark.parametrize("after", [0, 200, 100_000])
def test_a_long_line_is_cut_around_the_fault(before, after):
    line, underline = shown(f"{'a' * before}«BAD»{'z' * after}")
    assert len(line) <= 130
    assert underline.endswith(" ^^^")
    assert underline.index("^") == line.index("BAD")


def test_a_second_place_that_is_cut_off_is_not_underlined():
    assert len(shown(f"⟦f⟧ {'a' * 300} «b»")) == 2
