import json
import shutil

import pytest
from support.project import ELM_HOME

PACKAGE = {
    "type": "package",
    "name": "me/shapes",
    "summary": "Shapes",
    "license": "MIT",
    "version": "1.0.0",
    "exposed-modules": ["Main"],
    "elm-version": "0.19.0 <= v < 0.20.0",
    "dependencies": {"elm/core": "1.0.0 <= v < 2.0.0"},
    "test-dependencies": {},
}


@pytest.fixture
def configure(elm):
    """Changes keys of `elm.json`, written with `_` for `-`. None removes one."""

    def change(**changes):
        manifest = json.loads((elm.root / "elm.json").read_text())
        manifest.update({key.replace("_", "-"): value for key, value in changes.items()})
        elm.write("elm.json", json.dumps({k: v for k, v in manifest.items() if v is not None}))

    return change


@pytest.fixture
def package(elm):
    elm.write("elm.json", json.dumps(PACKAGE))
    elm.module("Main", "one = 1\n")
    return elm


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An ELM_HOME that a test may change."""
    monkeypatch.setenv("ELM_HOME", str(tmp_path / "home"))
    return shutil.copytree(ELM_HOME, tmp_path / "home")


@pytest.fixture
def install(home):
    """Installs a package with one module."""

    def write(name, version, module, text, needs=None, compiler="0.19.1"):
        folder = home / compiler / "packages" / name / version
        (folder / "src").mkdir(parents=True)
        dependencies = {**PACKAGE["dependencies"], **(needs or {})}
        facts = {"name": name, "exposed-modules": [module], "dependencies": dependencies}
        (folder / "elm.json").write_text(json.dumps({**PACKAGE, **facts}))
        (folder / "src" / f"{module}.elm").write_text(f"module {module} exposing (..)\n{text}\n")
        return folder

    return write
