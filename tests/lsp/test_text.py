"""Positions in text that is edited."""

import random

from lsprotocol.types import Range

from typecheck_build.lsp.text import Text


def test_the_lines_of_an_edited_text_are_those_of_a_new_one():
    chooser, text = random.Random(7), Text("", "utf-16")
    for _ in range(2_000):
        places = sorted(chooser.randrange(len(text.string) + 1) for _ in range(2))
        new = "".join(chooser.choices(["a", "😀", "\n", "\r", "\r\n"], k=chooser.randrange(6)))
        text = text.replaced(Range(*map(text.position, places)), new)
        assert text.starts == Text(text.string, "utf-16").starts
