"""What every command owes its user."""

import sys

import pytest

from typecheck_build.cli.main import COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(command, tcb, name):
    status, out, _ = command(tcb, name, "--help")
    assert status == 0
    assert f"tcb {name}" in out.partition("examples:")[2]


@pytest.mark.parametrize(
    ("arguments", "library", "extra"),
    [(["check", "--watch"], "watchfiles", "watch"), (["lsp"], "pygls", "lsp")],
)
def test_an_absent_extra_says_what_to_install(command, tcb, monkeypatch, arguments, library, extra):
    monkeypatch.setitem(sys.modules, library, None)
    status, out, err = command(tcb, *arguments)
    assert (status, out) == (2, "")
    assert f"pip install 'typecheck-build[{extra}]'" in err
