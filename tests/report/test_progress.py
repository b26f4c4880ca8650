from io import StringIO

from typecheck_build.report.progress import ProgressBar


def drawn(*updates):
    """What the stream gets from updates, each a time and the work done out of 100."""
    stream = StringIO()
    times = iter([0.0, *[time for time, _ in updates]])
    bar = ProgressBar(stream, clock=times.__next__)
    for _, done in updates:
        bar.update(done, 100)
    bar.close()
    return stream.getvalue()


def test_a_short_run_draws_nothing():
    assert drawn((0.1, 10), (0.4, 100)) == ""


def test_a_long_run_draws_now_and_then_and_leaves_the_line_empty():
    _, first, second, blank, rest = drawn((0.6, 10), (0.61, 11), (0.9, 50)).split("\r")
    assert "10%" in first
    assert "50%" in second
    assert (blank, rest) == (" " * len(second), "")
