"""Names are shared through a small cache, which must never confuse two of them."""

from hypothesis import given
from hypothesis import strategies as st

from typecheck_build.languages.elm.syntax.lexer import END, KEYWORD, LOWER, SYMBOL, UPPER, Lexer


def tokens(source):
    lexer, found = Lexer(source), []
    while lexer.advance_leniently() != END:
        found.append((lexer.kind, lexer.word))
    return found


def test_long_names_that_differ_only_in_the_middle():
    names = [f"sameStart{middle}sameEnding" for middle in ("A", "B", "A", "AA", "é", "è")]
    assert tokens(" ".join(names)) == [(LOWER, name) for name in names]


def test_letters_beyond_ascii_are_no_question_marks():
    expected = [(LOWER, "aé"), (LOWER, "a"), (SYMBOL, "?"), (SYMBOL, "<?"), (UPPER, "É.Ñu")]
    assert tokens("aé a? <?É.Ñu") == expected


def test_a_keyword_is_one_whatever_follows_it():
    assert tokens("of? ofé of") == [(KEYWORD, "of"), (SYMBOL, "?"), (LOWER, "ofé"), (KEYWORD, "of")]


@given(st.lists(st.text("abé_1", max_size=20), max_size=60))
def test_each_name_is_read_as_written(endings):
    names = [f"x{ending}" for ending in endings]
    assert tokens(" ".join(names)) == [(LOWER, name) for name in names]
