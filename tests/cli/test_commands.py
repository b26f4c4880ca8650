"""What every command owes its user."""

import sys
from importlib import metadata

import pytest

from typecheck_build.cli.main import COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(command, tcb, name):
    status, out, _ = command(tcb, name, "--help")
    assert status == 0
    assert f"tcb {name}" in out.partition("examples:")[2]


@pytest.mark.parametrize(
    ("arguments", "library", "requirement"),
    [(["check", "--watch"], "watchfiles", "watchfiles"), (["lsp"], "pygls", "pygls<4,>=2.0")],
)
def test_an_absent_extra_says_what_to_install(
    command, tcb, monkeypatch, arguments, library, requirement
):
    monkeypatch.setattr(metadata, "requires", lambda name: ['pygls<4,>=2.0; extra == "lsp"'])
    monkeypatch.setitem(sys.modules, library, None)
    status, out, err = command(tcb, *arguments)
    assert (status, out) == (2, "")
    assert f'-m pip install "{requirement}"' in err


def test_verifying_no_cache_says_that_it_verified_nothing(command, tcb):
    tcb.module("Main", "one : Int\none = 1\n")
    status, _, err = command(tcb, "check", "--no-cache", "--verify-cache")
    assert (status, err.count("verified nothing")) == (0, 1)
    assert command(tcb, "check", "--verify-cache")[2] == ""
