"""A project in a temporary folder, checked in this process or by the command."""

import json
import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.builtin import builtin_language

ELM_HOME = Path(__file__).parents[2] / "examples" / "elm-home"
APPLICATION = {
    "type": "application",
    "source-directories": ["src"],
    "elm-version": "0.19.1",
    "dependencies": {"direct": {"elm/core": "1.0.5", "elm/json": "1.1.3"}, "indirect": {}},
    "test-dependencies": {"direct": {}, "indirect": {}},
}
# -P keeps the current folder off the path, so the installed build is the one that runs.
TCB = [sys.executable, "-P", "-m", "typecheck_build"]


class Project:
    def __init__(self, root, suffix):
        self.root = Path(root)
        self.suffix = suffix
        (self.root / "src").mkdir(parents=True, exist_ok=True)
        if suffix == ".elm":
            self.write("elm.json", json.dumps(APPLICATION))
        else:
            self.write("tcb.toml", 'sources = ["src"]\n')

    def write(self, path, content):
        file = self.root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return file

    def file(self, module):
        return self.root / "src" / (module.replace(".", "/") + self.suffix)

    def module(self, name, text, exposing=".."):
        """Writes a module. In Elm a header and a blank line come first, unless it has its own."""
        text = dedent(text).lstrip("\n")
        if self.suffix == ".elm" and not text.startswith(("module ", "port module ")):
            text = f"module {name} exposing ({exposing})\n\n{text}"
        return self.write(self.file(name), text)

    def edit(self, module, old, new):
        text = self.file(module).read_text()
        assert old in text
        self.write(self.file(module), text.replace(old, new, 1))

    def workspace(self, **options):
        return Workspace(str(self.root), builtin_language, Options(**options))

    def check(self, *paths, **options):
        """A fresh run, which shares only the cache folder with those before it."""
        return self.workspace(**options).check([str(self.root / path) for path in paths])

    def rechecked(self, **options):
        return [checked.item for checked in self.check(**options).checked]

    def errors(self, *paths, **options):
        """The item and the code of each diagnostic."""
        return [(d.item, d.problem.code) for d in self.check(*paths, **options).diagnostics]

    def tcb(self, *arguments, **variables):
        """Runs the command in the project's folder, with extra environment variables."""
        return subprocess.run(
            [*TCB, *arguments],
            cwd=self.root,
            env={**os.environ, **variables},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
            check=False,
        )
