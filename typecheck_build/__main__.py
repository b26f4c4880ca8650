"""`python -m typecheck_build` is the `tcb` command."""

from typecheck_build.cli.main import run

if __name__ == "__main__":
    run()
