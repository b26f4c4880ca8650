"""Replays the history of a project, and compares cached runs with uncached ones at each commit.

    python tools/replay.py REPOSITORY [--project FOLDER] [--commits 100] [--revision HEAD]

The repository is only read. An Elm project's packages must be in ELM_HOME.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from typecheck_build.engine.incremental.verification import refuted_modules
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render, render_failure


def git(repository: str, *arguments: str, **variables: str) -> str:
    command = ["git", "-C", repository, *arguments]
    return subprocess.check_output(command, env={**os.environ, **variables}, text=True)


def answer(workspace: Workspace) -> tuple[str, Counter[str]]:
    """The report, and what to add to the totals."""
    try:
        outcome = workspace.check([])
    except ProjectError as error:
        return "".join(render_failure(error, "full")), Counter({"commits refused": 1})
    totals = {
        "items checked": len(outcome.checked),
        "commits with errors": int(bool(outcome.diagnostics)),
        "crashes": int(outcome.has_crashed()),
    }
    return "".join(render(outcome, "full")), Counter(totals)


def replay(repository: str, commits: list[str], project: str, scratch: Path) -> int:
    """Returns how many answers differed."""
    tree = scratch / "tree"
    tree.mkdir()

    def workspace(**options: object) -> Workspace:
        return Workspace(os.path.abspath(tree / project), builtin_language, Options(**options))

    lasting = workspace(jobs=1, use_cache=False)
    totals: dict[str, Counter[str]] = {}
    differences = 0
    for commit in commits:
        checkout = ["--work-tree", str(tree), "read-tree", "--reset", "-u", commit]
        git(repository, *checkout, GIT_INDEX_FILE=str(scratch / "index"))
        one = {"jobs": 1, "cache_dir": str(scratch / "one")}
        two = {"jobs": 2, "cache_dir": str(scratch / "two"), "pool_threshold": 0}
        fresh = workspace(jobs=1, use_cache=False)
        runs = {
            "uncached": fresh,
            "one worker": workspace(**one),
            "one worker, again": workspace(**one),
            "two workers": workspace(**two),
            "two workers, again": workspace(**two),
            "long-lived": lasting,
        }
        reports = {}
        for name, run in runs.items():
            reports[name], counts = answer(run)
            totals.setdefault(name, Counter()).update(counts)
            stale = run.program and fresh.program and refuted_modules(run.program, fresh.program)
            if stale or reports[name] != reports["uncached"]:
                differences += 1
                print(f"{commit}: {name} differs {sorted(stale or [])}", flush=True)
    for name, counts in totals.items():
        print(f"{name}: {dict(counts)}")
    return differences


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("repository", type=os.path.abspath)
    parser.add_argument("--project", default=".", help="its folder inside the repository")
    parser.add_argument("--commits", type=int, default=100)
    parser.add_argument("--revision", default="HEAD", help="the last commit")
    arguments = parser.parse_args()
    listing = ["rev-list", "--first-parent", f"-{arguments.commits}", arguments.revision]
    commits = git(arguments.repository, *listing, "--", "*.elm", "*.tcb").split()[::-1]
    with tempfile.TemporaryDirectory() as scratch:
        differences = replay(arguments.repository, commits, arguments.project, Path(scratch))
    print(f"{len(commits)} commits, {differences} differences")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
