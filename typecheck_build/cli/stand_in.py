"""`tcb-elm`, a stand-in for `elm`. It answers checks, and passes other calls to the compiler."""

from __future__ import annotations

import os
import sys

from typecheck_build.cli.main import serve
from typecheck_build.cli.status import CLEAN, ERRORS
from typecheck_build.cli.terminal import wants_color, write
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.elm.language import Elm
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.layout import absolute_path
from typecheck_build.project.settings import ELM_FILE
from typecheck_build.report.formats import render, render_failure

_VERSION = "0.19.1"  # printed when there is no compiler; most tools know this version
_NO_OUTPUT = ("/dev/null", "NUL", "$null")
_WITHOUT_EFFECT = ("--debug", "--optimize")
# Failures that go to the compiler, which may download a package, and is the authority on
# `elm.json`.
_FOR_THE_COMPILER = ("missing-package", "broken-package", "no-source-folder", "no-elm-project")
# Lists the programs that this call has passed through, so that a script named `elm` which calls
# `tcb-elm` cannot cause a loop.
_TRIED = "TCB_ELM_TRIED"


def run() -> None:
    """The console script."""
    serve(main)


def main(argv: list[str]) -> int:
    """Every failure exits with status 1, as it does in the compiler."""
    flags, files = _parse(argv)
    format = "elm" if flags.get("--report") == "json" else "full"
    failure = ProjectError("no-compiler")
    if _is_check(argv, flags, files):
        try:
            outcome = _check(files)
            if not outcome.has_crashed() or _compiler() is None:
                return _report(outcome, format)
        except ProjectError as error:
            # elm-watch makes the compiler download packages by naming a file that does not exist.
            is_probe = error.variant == "no-such-path" and format != "elm"
            if not (is_probe or _is_for_the_compiler(error)):
                return _fail(error, format)
            failure = error
        except Exception as error:
            failure = ProjectError("bug", cause=repr(error))
    try:
        return _hand_on(argv, failure)
    except ProjectError as error:
        return _fail(error, format)


def _parse(argv: list[str]) -> tuple[dict[str, str], list[str]]:
    """The flags and the files after the command. A repeated flag gets the value ""."""
    flags: dict[str, str] = {}
    files: list[str] = []
    words = iter(argv[1:])
    for word in words:
        if not word.startswith("-"):
            files.append(word)
        elif word in ("--output", "--report"):
            value = next(words, "")
            flags[word] = "" if word in flags else value
        elif word not in _WITHOUT_EFFECT:
            name, _, value = word.partition("=")
            flags[name] = "" if name in flags else value
    return flags, files


def _is_check(argv: list[str], flags: dict[str, str], files: list[str]) -> bool:
    return (
        argv[:1] == ["make"]
        and bool(files)
        and all(file.endswith(".elm") for file in files)
        and flags.keys() <= {"--output", "--report"}
        and flags.get("--output") in _NO_OUTPUT
        and flags.get("--report", "json") == "json"
    )


def _check(files: list[str]) -> Outcome:
    """Like the compiler, takes the project from the current folder and not from the files."""
    root = here = os.getcwd()
    while not os.path.isfile(os.path.join(root, ELM_FILE)):
        if root == os.path.dirname(root):
            raise ProjectError("no-elm-project", path=here)
        root = os.path.dirname(root)
    options = Options(infers_tests=False)
    options.discards_results = True
    workspace = Workspace(root, lambda root, files: Elm, options)
    return workspace.check([absolute_path(here, file) for file in files])


def _is_for_the_compiler(error: ProjectError) -> bool:
    is_manifest = os.path.basename(error.facts.get("path", "")) == ELM_FILE
    return is_manifest or error.variant in _FOR_THE_COMPILER


def _report(outcome: Outcome, format: str) -> int:
    out, err = render(outcome, format, color=wants_color("auto", sys.stderr))
    if outcome.diagnostics:
        write("", err + out)
        return ERRORS
    write(out, err)
    return CLEAN


def _fail(error: ProjectError, format: str) -> int:
    """Without JSON, tools recognise a failure by a heading in the compiler's style."""
    from typecheck_build.report.wording.elm_titles import failure_title

    heading = "" if format == "elm" else f"-- {failure_title(error)} ".ljust(80, "-") + "\n\n"
    out, err = render_failure(error, format, color=wants_color("auto", sys.stderr))
    write(out, heading + err)
    return ERRORS


def _tried() -> list[str]:
    earlier = os.environ.get(_TRIED, "").split(os.pathsep)
    return [*filter(None, earlier), os.path.realpath(sys.argv[0])]


def _compiler() -> str | None:
    from shutil import which

    chosen = os.environ.get("TCB_ELM")
    folders = [None] if chosen else [folder or "." for folder in os.get_exec_path()]
    found = (which(chosen or "elm", path=folder) for folder in folders)
    tried = _tried()
    return next((path for path in found if path and os.path.realpath(path) not in tried), None)


def _hand_on(argv: list[str], failure: ProjectError) -> int:
    """Replaces this process with the compiler. Raises `failure` if there is no compiler."""
    import signal

    compiler, chosen = _compiler(), os.environ.get("TCB_ELM")
    if compiler is None:
        if chosen:
            raise ProjectError("bad-compiler", path=chosen)
        if argv != ["--version"]:
            raise failure
        write(f"{_VERSION}\n")
        return CLEAN
    environment = {**os.environ, _TRIED: os.pathsep.join([*_tried(), os.path.realpath(compiler)])}
    try:
        if sys.platform == "win32":  # where `exec` starts a second process and does not wait
            import subprocess

            signal.signal(signal.SIGINT, lambda number, frame: None)
            return subprocess.call([compiler, *argv], env=environment)
        # Python ignores these two, and the compiler would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.execve(compiler, [compiler, *argv], environment)
    except OSError as error:
        raise ProjectError("unrunnable", path=compiler, cause=str(error.strerror)) from None
