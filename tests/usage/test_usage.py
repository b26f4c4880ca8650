"""Runs `tcb check` on each case of `cases/TOPIC.toml`, and compares what a user would see.

Keys of a case, all optional but `name`, `exit` and `files`:

  projects    folder -> source folders; each gets an application's elm.json (default: "." -> src),
              whose test dependency is elm/time
  links       path -> the target of a symbolic link
  cwd, args   where the command runs, and what follows `tcb check`
  errors      every error, as "path:line", "path:first-last" or "path"
  says        regular expressions that the full report or stderr must match
  never_says  regular expressions that neither may match
  fix         the title of the first error's first fix, or "" if it has none. Applying that fix
              must leave no error
"""

import json
import re
import tomllib
from pathlib import Path

import pytest
from support.fixes import apply_fix
from support.project import APPLICATION

from typecheck_build.cli.main import main

CASES = {
    f"{path.stem}/{case['name']}": case
    for path in sorted(Path(__file__).with_name("cases").glob("*.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
}
TEST_DEPENDENCIES = {"direct": {"elm/time": "1.0.0"}, "indirect": {}}


def lay_out(case, root):
    files = {
        f"{folder}/elm.json": json.dumps(
            {**APPLICATION, "source-directories": sources, "test-dependencies": TEST_DEPENDENCIES}
        )
        for folder, sources in case.get("projects", {".": ["src"]}).items()
    }
    for name, text in {**files, **case["files"]}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text.encode())
    for name, target in case.get("links", {}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).symlink_to(target)


def is_at(place, error):
    path, _, lines = place.partition(":")
    bounds = [int(line) for line in lines.split("-") if line]
    return error["path"] == path and (not bounds or bounds[0] <= error["line"] <= bounds[-1])


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_usage(case, tmp_path, monkeypatch, capsys):
    def check(*flags):
        status = main(["check", *case.get("args", []), *flags])
        return status, *capsys.readouterr()

    lay_out(case, tmp_path)
    monkeypatch.chdir(tmp_path / case.get("cwd", "."))
    status, out, err = check()
    shown = out + err
    assert status == case["exit"], shown
    for pattern in case.get("says", []):
        assert re.search(pattern, shown), shown
    for pattern in case.get("never_says", []):
        assert not re.search(pattern, shown), shown

    status, out, _ = check("--output-format", "json")
    assert status == case["exit"]
    diagnostics = json.loads(out)["diagnostics"] if out else []
    errors = [each for each in diagnostics if each["severity"] == "error"]
    if "errors" in case:
        assert len(errors) == len(case["errors"]), shown
        assert all(map(is_at, case["errors"], errors)), shown
    if "fix" in case:
        fixes = errors[0].get("fixes", [])
        assert (fixes[0]["title"] if fixes else "") == case["fix"], shown
        if fixes:
            apply_fix(Path.cwd(), fixes[0])
            status, out, _ = check()
            assert status == 0, out
