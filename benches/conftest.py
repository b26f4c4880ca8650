"""Options and fixtures of the benchmarks. docs/performance.md says how to run them."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest
from harness.generate import IMPORT_SHAPES, LINES_AN_ITEM, Shape, generate
from harness.subject import Subject, copy_project

# A generated Elm project needs only what the stand-in packages have.
STAND_IN_HOME = Path(__file__).parents[1] / "examples" / "elm-home"
FINDINGS = pytest.StashKey[list[str]]()


def pytest_addoption(parser):
    add = parser.getgroup("tcb").addoption
    add("--project", type=Path, help="a project to copy and time (default: generated ones)")
    add("--entry", action="append", default=[], help="a file to check, relative to the project")
    add("--elm", type=shlex.split, help="the command that runs the Elm compiler, to compare with")
    add("--against", type=os.path.abspath, help="another `tcb` executable, to compare with")
    add("--language", choices=["elm", "tcb"], help="generate a project in this one only")
    add("--peer", type=shlex.split, help="the command of another language server, to compare with")
    add("--rounds", type=int, default=5, help="timed runs of each kind")
    add("--elm-rounds", type=int, help="the compiler's cold and new-export runs, if fewer")
    add("--plot", type=Path, default=Path(".benchmarks/scaling.png"), help="where the plot goes")
    add("--lines", type=int, default=100_000, help="of a generated project")
    add("--items-a-module", type=int, default=Shape.items_a_module)
    add("--imports", choices=IMPORT_SHAPES, default=Shape.imports)
    add("--skew", type=float, default=Shape.skew, help="of the sizes of modules, from 0 (none)")
    add("--seed", type=int, default=Shape.seed)


def pytest_configure(config):
    config.stash[FINDINGS] = []
    if not (config.option.project or config.option.elm):
        os.environ["ELM_HOME"] = str(STAND_IN_HOME)


def pytest_generate_tests(metafunc):
    if "language" in metafunc.fixturenames:
        project, chosen = metafunc.config.option.project, metafunc.config.option.language
        names = [project.resolve().name] if project else [chosen] if chosen else ["elm", "tcb"]
        metafunc.parametrize("language", names, scope="session")


def pytest_terminal_summary(terminalreporter, config):
    if config.stash[FINDINGS]:
        terminalreporter.section("findings")
        terminalreporter.write_line("\n".join(config.stash[FINDINGS]))


@pytest.fixture(scope="session")
def options(pytestconfig):
    return pytestconfig.option


@pytest.fixture
def note(request):
    """Adds a line to the summary, for a figure that is not a plain time."""
    return lambda text: request.config.stash[FINDINGS].append(f"{request.node.name}: {text}")


@pytest.fixture(scope="session")
def generated(options, tmp_path_factory):
    version = "0.19.1"
    if options.elm:
        version = subprocess.check_output([*options.elm, "--version"], text=True).strip()

    def make(language, lines):
        items, root = lines // LINES_AN_ITEM, tmp_path_factory.mktemp("generated") / language
        shape = Shape(
            language, items, options.items_a_module, options.imports, options.skew, options.seed
        )
        return Subject(root, generate(shape, root, version))

    return make


@pytest.fixture(scope="session")
def subject(language, options, generated, tmp_path_factory):
    if not options.project:
        return generated(language, options.lines)
    copy = copy_project(options.project.resolve(), tmp_path_factory.mktemp("copy") / language)
    return Subject(copy, options.entry)
