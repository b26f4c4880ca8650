import pytest

from typecheck_build.cli.main import main


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the command in a folder, and gives its status, stdout and stderr."""

    def run_in(folder, *arguments):
        monkeypatch.chdir(folder)
        return main(list(arguments)), *capsys.readouterr()

    return run_in


@pytest.fixture
def check(run):
    """Runs `tcb check` with no cache, then cold, then warm. All three must print the same."""

    def check_in(folder, *arguments):
        fresh = run(folder, "check", "--no-cache", *arguments)
        assert run(folder, "check", *arguments) == fresh
        assert run(folder, "check", *arguments) == fresh
        return fresh

    return check_in


@pytest.fixture
def command(run):
    """Like `run`, for a project."""
    return lambda project, *arguments: run(project.root, *arguments)
