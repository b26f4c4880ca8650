"""What a user waits for in an editor, and what a long day does to the server's memory.

Each request follows an edit and is timed with it, so no answer is a repeat.
"""

import itertools
import time
from contextlib import closing
from statistics import median

import pytest
from harness.client import Client
from harness.editor import PLACES, Editor, errors_in, prepare, warm_cache

pytest.importorskip("pygls")

# What is typed into a body, and whether that is an error.
EDITS = {"right": ("1", False), "mismatch": ("True 1", True), "misspelt": ("noSuchName", True)}
PREFIXES = {"nothing": "", "word": "Ju", "qualifier": "Maybe."}
KEYSTROKE_SECONDS = 0.05
WARM_UP_SECONDS = 2


@pytest.fixture(scope="module", params=["tcb", "peer"])
def server(request, options, subject):
    """Its command and its settings."""
    if request.param == "tcb":
        return [subject.tcb, "lsp"], {}
    if not options.peer:
        pytest.skip("no --peer")
    return options.peer, {"elmPath": options.elm[-1]} if options.elm else {}


@pytest.fixture(scope="module", params=PLACES)
def editor(request, server, subject, tmp_path_factory):
    root = prepare(subject, tmp_path_factory.mktemp("editor") / "copy")
    warm_cache(subject, root)
    with closing(Client(server[0], root, server[1])) as client:
        editor = Editor(client, root, PLACES[request.param](subject))
        assert editor.ask("hover", editor.name)
        time.sleep(WARM_UP_SECONDS)
        yield editor


@pytest.fixture
def timed(editor, options, note):
    """Notes the median and the longest time of an action, repeated at the pace of fast typing."""

    def run(action, before=lambda: None):
        times = []
        for _ in range(6 * options.rounds):
            before()
            time.sleep(KEYSTROKE_SECONDS)
            start = time.perf_counter()
            action()
            times.append(time.perf_counter() - start)
        note(summary(times))

    return run


def summary(times):
    return f"median {median(times) * 1000:.0f} ms, longest {max(times) * 1000:.0f} ms"


def test_first_hover_without_a_cache(server, subject, tmp_path, note):
    root, place = prepare(subject, tmp_path / "copy"), PLACES["typical"](subject)
    start = time.perf_counter()
    with closing(Client(server[0], root, server[1])) as client:
        editor = Editor(client, root, place)
        assert editor.ask("hover", editor.name)
        note(f"{time.perf_counter() - start:.1f} s")


@pytest.mark.parametrize("kind", EDITS)
def test_body_edit(editor, timed, kind):
    def edit(value, has_errors):
        editor.bind(value)
        editor.await_verdict(has_errors)

    # A server need not publish a verdict that has not changed, so each edit overturns one.
    opposite = EDITS["right" if EDITS[kind][1] else "mismatch"]
    timed(lambda: edit(*EDITS[kind]), before=lambda: edit(*opposite))


@pytest.mark.parametrize("typed", PREFIXES)
def test_completion(editor, timed, typed):
    prefix = PREFIXES[typed]
    if editor.document["uri"].endswith(".tcb"):
        prefix = prefix.replace("Maybe", "Prelude")

    def complete():
        found = editor.ask("completion", editor.bind(prefix))
        assert found["items"] if isinstance(found, dict) else found

    timed(complete)


def test_hover(editor, timed):
    def hover():
        end = editor.bind("Just 1")
        assert editor.ask("hover", end | {"character": end["character"] - 4})

    timed(hover)


def test_references(editor, timed):
    def references():
        assert editor.ask("references", editor.name, context={"includeDeclaration": True})

    editor.bind("1")
    timed(references)


def test_memory(editor, note):
    note(f"{editor.client.megabytes():.0f} MB")


def test_signature_edit(editor, server, options, note):
    """It gives the most used item another parameter, which breaks every use."""
    if server[0] == options.peer:
        pytest.skip("the peer checks other files only when one is saved")
    editor.bind("1")
    own, others, hovers, errors = [], [], [], 0
    for _ in range(options.rounds):
        editor.settle()
        time.sleep(WARM_UP_SECONDS)
        start = time.perf_counter()
        editor.type(editor.signature, " () ->")
        own.append(editor.await_verdict(True) - start)
        while time.perf_counter() - start < 2 * WARM_UP_SECONDS:
            time.sleep(KEYSTROKE_SECONDS / 5)
            asked = time.perf_counter()
            assert editor.ask("hover", editor.name)
            hovers.append(time.perf_counter() - asked)
        editor.settle()
        latest = {params["uri"]: errors_in(params) for _, params in editor.client.published}
        errors = sum(map(len, latest.values()))
        arrivals = {p["uri"]: at for at, p in reversed(editor.client.published) if errors_in(p)}
        others.append(max(arrivals.values()) - start)
        editor.type(editor.signature, "")
    note(f"the open file: {summary(own)}")
    note(f"all {errors} errors, in {len(arrivals)} files: {summary(others)}")
    note(f"a hover meanwhile: {summary(hovers)}")


def test_memory_over_a_thousand_edits(editor, server, options, note):
    if server[0] == options.peer:
        pytest.skip("it would take many minutes")
    sizes = []
    for value, has_errors in itertools.islice(itertools.cycle(EDITS.values()), 1000):
        editor.ask("completion", editor.bind(value))
        editor.await_verdict(has_errors)
        sizes.append(editor.client.megabytes())
    first, last = median(sizes[:100]), median(sizes[-100:])
    note(
        f"{first:.0f} MB in the first hundred, {last:.0f} MB in the last, {max(sizes):.0f} at most"
    )
    assert last < 1.1 * first
