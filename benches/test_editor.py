"""From a keystroke in `tcb lsp` to its diagnostics, and what a long day does to memory."""

from contextlib import closing
from statistics import median

import pytest
from harness.editor import Editor

pytest.importorskip("pygls")

# What is typed into a body, and how many errors that makes.
EDITS = {"right": ("1", 0), "mismatch": ("True 1", 1), "misspelt": ("noSuchName", 1)}


@pytest.fixture
def editor(subject, tmp_path):
    with closing(Editor(subject, tmp_path / "copy")) as editor:
        yield editor


@pytest.mark.parametrize("kind", EDITS)
def test_edit_to_diagnostics(benchmark, editor, kind, options):
    """The edits come with no pause, so each also waits for the clean-up after the last."""
    value, errors = EDITS[kind]
    found = benchmark.pedantic(editor.edit_body, (value,), rounds=10 * options.rounds)
    assert len(found) == errors


def test_memory_over_a_thousand_edits(editor, note):
    edits = list(EDITS.values())
    sizes = []
    for number in range(1000):
        value, errors = edits[number % len(edits)]
        assert len(editor.edit_body(value)) == errors
        sizes.append(editor.megabytes())
    first, last = median(sizes[:100]), median(sizes[-100:])
    note(
        f"{first:.0f} MB in the first hundred, {last:.0f} MB in the last, {max(sizes):.0f} at most"
    )
    assert last < 1.1 * first
