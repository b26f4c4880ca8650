import pytest

from typecheck_build.cli.main import main


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs `tcb` in this process, in a project's folder. Gives the status, stdout and stderr."""

    def run(project, *arguments):
        monkeypatch.chdir(project.root)
        return main(list(arguments)), *capsys.readouterr()

    return run
