"""`tcb-elm`, with a shell script for a compiler."""

import json
import os
import signal
import subprocess
import sys

import pytest
from support.layouts import SOUND, WRONG, application

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell")

CHECK = ["make", "src/Main.elm", "--output=/dev/null", "--report=json"]
ECHO = '#!/bin/sh\nread -r line\necho "compiler $line $*"\necho aside >&2\nexit 7\n'


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return path


@pytest.fixture
def app(tmp_path):
    app = application(tmp_path / "app")
    app.module("Main", SOUND)
    return app


@pytest.fixture
def compiler(tmp_path):
    return script(tmp_path / "last/elm", ECHO)


@pytest.fixture
def call(app, tmp_path):
    """Calls it through a link named `elm`, which is first on the path."""
    entry = f"#!{sys.executable}\nfrom typecheck_build.cli.stand_in import run\nrun()\n"
    link = tmp_path / "first/elm"
    link.parent.mkdir()
    link.symlink_to(script(tmp_path / "tcb-elm", entry))
    path = os.pathsep.join(str(tmp_path / name) for name in ("first", "middle", "last"))

    def call_with(*arguments, cwd=app.root, **variables):
        environment = {**os.environ, "PATH": path, "TCB_ELM": "", **variables}
        done = subprocess.run(
            ["elm", *arguments],
            cwd=cwd,
            env=environment,
            input="typed\n",
            capture_output=True,
            text=True,
            timeout=60,
        )
        return done.returncode, done.stdout, done.stderr

    return call_with


@pytest.mark.parametrize(
    "arguments",
    [
        CHECK,
        ["make", "--report", "json", "--debug", "--output", "/dev/null", "src/Main.elm"],
        ["make", "--optimize", "--output=/dev/null", "src/Main.elm", "--report", "json"],
    ],
)
def test_a_check_is_answered(app, call, compiler, arguments):
    assert call(*arguments) == (0, "", "")
    app.module("Main", WRONG)
    status, out, err = call(*arguments)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert json.loads(err)["errors"][0]["path"] == str(app.file("Main"))


def test_without_json_the_errors_go_to_stderr(app, call):
    app.module("Main", WRONG)
    status, out, err = call("make", "Main.elm", "--output=/dev/null", cwd=app.root / "src")
    assert (status, out, "error[type-mismatch]" in err) == (1, "", True)


def test_as_for_the_compiler_a_test_dependency_is_not_found(app, call):
    app.module("Main", f"import Time\n{SOUND}")
    assert json.loads(call(*CHECK)[2])["errors"][0]["problems"][0]["title"] == "MODULE NOT FOUND"


def test_a_file_that_is_absent(call, compiler):
    status, _, err = call(*CHECK, "src/Gone.elm")
    report = json.loads(err)
    assert (status, report["path"], report["title"]) == (1, None, "FILE NOT FOUND")


@pytest.mark.parametrize(
    "arguments",
    [
        ["--version"],
        ["install", "elm/time"],
        ["make", "src/Main.elm"],
        ["make", "src/Main.elm", "--output=main.js"],
        ["make", "--output=/dev/null", "--report=json"],
        ["make", "--output=/dev/null", "elm.json/Absent.elm"],
        [*CHECK, "--docs=docs.json"],
        [*CHECK, "--report=json"],
    ],
)
def test_any_other_call_is_handed_on_whole(call, compiler, arguments):
    assert call(*arguments) == (7, f"compiler typed {' '.join(arguments)}\n", "aside\n")


def test_a_missing_package_or_a_bad_manifest_is_the_compilers(app, call, compiler, tmp_path):
    assert call(*CHECK, ELM_HOME=str(tmp_path / "empty"))[0] == 7
    assert call("make", "app/src/Main.elm", "--output=/dev/null", cwd=tmp_path)[0] == 7
    app.write("elm.json", "{")
    assert call(*CHECK)[0] == 7
    compiler.unlink()
    status, _, err = call(*CHECK)
    assert (status, json.loads(err)["path"]) == (1, "elm.json")


@pytest.mark.parametrize("name", ["TERM", "PIPE"])
def test_the_compiler_gets_the_process_with_its_signals(call, compiler, name):
    script(compiler, f"#!/bin/sh\nkill -{name} $$\nexit 7\n")
    assert call("repl")[0] == -getattr(signal, f"SIG{name}")


def test_tcb_elm_chooses_the_compiler(call, compiler, tmp_path):
    other = script(tmp_path / "lamdera", "#!/bin/sh\nexit 9\n")
    assert call("repl", TCB_ELM=str(other))[0] == 9


def test_it_never_calls_itself(call, compiler, tmp_path):
    script(tmp_path / "middle/elm", f'#!/bin/sh\nexec {tmp_path / "tcb-elm"} "$@"\n')
    assert call("repl")[0] == 7
    for chosen in ("tcb-elm", "middle/elm", "absent"):
        status, _, err = call("repl", TCB_ELM=str(tmp_path / chosen))
        assert (status, "TCB_ELM must name" in err) == (1, True)


def test_with_no_compiler(call):
    assert call("--version") == (0, "0.19.1\n", "")
    status, _, err = call("make", "src/Main.elm")
    assert (status, "found no Elm compiler" in err) == (1, True)
    assert call("make", "Absent.elm", "--output=/dev/null")[2].startswith("-- FILE NOT FOUND --")
