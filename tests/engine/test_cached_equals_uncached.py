"""Whatever the edits, every way of reusing results reports what a fresh check does.

`edits/` holds the projects and their edits. EDIT_HISTORIES=1000 runs that many random histories
in place of the few seeded ones.
"""

import json
import os
import shutil
import tempfile
import tomllib
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test
from support.front_ends import forgetful_language
from support.project import ELM_HOME

from typecheck_build.engine.incremental.verification import refuted_modules
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render, render_failure

HISTORIES = int(os.environ.get("EDIT_HISTORIES", "0"))
SEEDED = settings(
    max_examples=3,
    stateful_step_count=8,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
LONG = settings(SEEDED, max_examples=HISTORIES or 1, stateful_step_count=40, derandomize=False)
pytestmark = pytest.mark.filterwarnings("ignore:The recursion limit will not be reset")
KIT = {
    "type": "package",
    "name": "elm/kit",
    "exposed-modules": ["Kit"],
    "elm-version": "0.19.0 <= v < 0.20.0",
    "dependencies": {"elm/core": "1.0.0 <= v < 2.0.0"},
    "test-dependencies": {},
}


def install_packages(home):
    shutil.copytree(ELM_HOME, home)
    for version in ("1.0.0", "2.0.0"):
        folder = home / "0.19.1/packages/elm/kit" / version
        folder.mkdir(parents=True)
        (folder / "elm.json").write_text(json.dumps({**KIT, "version": version}))


def answer(workspace, paths, unsaved=None):
    """All that a user would see."""
    try:
        outcome = workspace.check(paths, unsaved)
    except ProjectError as error:
        return "".join(render_failure(error, "full"))
    report = "".join(render(outcome, "full"))
    assert not outcome.has_crashed(), report
    return f"{report}{outcome.items} items"


class Editing(RuleBasedStateMachine):
    """A state maps each path to its stretches of text, in order."""

    def __init__(self, suffix, language):
        super().__init__()
        self.suffix, self.language = suffix, language
        self.choices = tomllib.loads(
            (Path(__file__).parent / "edits" / f"{suffix[1:]}.toml").read_text()
        )
        self.root = Path(tempfile.mkdtemp(prefix="tcb-edits-"))
        if suffix == ".elm":
            install_packages(self.root / "home")
            os.environ["ELM_HOME"] = str(self.root / "home")
        self.history = [{}]
        self.paths = []
        self.watcher = self.workspace(use_cache=False)
        self.editor = self.workspace()
        first = {
            path: {key: texts[0] for key, texts in stretches.items()}
            for path, stretches in self.choices.items()
        }
        assert self.go_to(first).startswith("No errors")

    def teardown(self):
        os.environ["ELM_HOME"] = str(ELM_HOME)
        shutil.rmtree(self.root)

    def workspace(self, **options):
        return Workspace(str(self.root), self.language, Options(**{"jobs": 1, **options}))

    def pooled_workspace(self):
        return self.workspace(jobs=2, pool_threshold=0, cache_dir=str(self.root / ".pooled"))

    def texts(self, state):
        texts = {self.root / path: "\n".join(parts.values()) for path, parts in state.items()}
        return {path: f"{text}\n".encode() for path, text in texts.items() if text.strip()}

    def go_to(self, state):
        """Types the change into an editor, saves it, and then checks it in every way."""
        old, new = self.texts(self.history[-1]), self.texts(state)
        self.history.append(state)
        changed = {path: text for path, text in new.items() if old.get(path) != text}
        for path in old.keys() - new.keys():
            path.unlink()
        for path in changed:
            path.parent.mkdir(parents=True, exist_ok=True)
        unsaved = {str(path): text for path, text in changed.items() if path.suffix == self.suffix}
        self.save({path: text for path, text in changed.items() if path.suffix != self.suffix})
        before_saving = answer(self.editor, self.paths, unsaved)
        self.save(changed)

        fresh = self.workspace(use_cache=False)
        expected = answer(fresh, self.paths)
        assert before_saving == expected
        for workspace in (
            *(self.workspace(), self.workspace()),
            *(self.pooled_workspace(), self.pooled_workspace()),
            self.watcher,
        ):
            assert answer(workspace, self.paths) == expected
            # A wrong interface or input would show only after some later edit.
            if fresh.program and workspace.program:
                assert not refuted_modules(workspace.program, fresh.program)
        return expected

    def save(self, texts):
        for path, text in texts.items():
            path.write_bytes(text)
            os.utime(path, (1, 1))  # so an edit that keeps the size keeps the mtime too

    def rewritten(self, state, random):
        places = [(path, key) for path, parts in self.choices.items() for key in parts]
        weights = [len(self.choices[path][key]) - 1 for path, key in places]
        ((path, key),) = random.choices(places, weights)
        return {**state, path: {**state.get(path, {}), key: random.choice(self.choices[path][key])}}

    def some_module(self, random):
        paths = [path for path in self.history[-1] if path.startswith("src/")]
        return random.choice(paths or ["src/Main" + self.suffix])

    # Hypothesis favours early choices, which here are the dull ones, so it only seeds the choosing.
    chance = st.randoms(use_true_random=True)

    @rule(random=chance)
    def edit(self, random):
        for _ in range(3):
            self.go_to(self.rewritten(self.history[-1], random))

    @rule(random=chance)
    def edit_a_sound_project(self, random):
        """Errors switch shortcuts off, so a project must not only ever gather them."""
        for _ in range(2):
            self.go_to(self.history[1])
            self.go_to(self.rewritten(self.history[1], random))

    @rule(random=chance)
    def edit_in_several_places(self, random):
        state = self.history[-1]
        for _ in range(random.randint(2, 5)):
            state = self.rewritten(state, random)
        self.go_to(state)

    @rule(random=chance)
    def switch_branch(self, random):
        self.go_to(random.choice(self.history[1:]))

    @rule(random=chance)
    def move_lines(self, random):
        state, path = self.history[-1], self.some_module(random)
        parts = list(state.get(path, {}).items())
        part = parts.pop() if parts and random.random() < 0.5 else (random.random(), "-- moved\n")
        parts.insert(random.randint(len(parts) // 2, len(parts)), part)
        self.go_to({**state, path: dict(parts)})

    @rule(random=chance, new_name=st.sampled_from([None, "Extra", "Bse", "Data/Other"]))
    def delete_or_rename(self, random, new_name):
        state, path = dict(self.history[-1]), self.some_module(random)
        parts = state.pop(path, {})
        if new_name is not None:
            name = new_name.replace("/", ".")
            header = {"header": f"module {name} exposing (..)"} if "header" in parts else {}
            state[f"src/{new_name}{self.suffix}"] = {**parts, **header}
        self.go_to(state)

    @rule(random=chance)
    def type_and_discard(self, random):
        drafts = self.texts(self.rewritten(self.history[-1], random))
        unsaved = {str(path): text for path, text in drafts.items() if path.suffix == self.suffix}
        expected = answer(self.workspace(use_cache=False), self.paths, unsaved)
        assert answer(self.editor, self.paths, unsaved) == expected
        assert answer(self.editor, self.paths) == self.go_to(self.history[-1])

    @rule(random=chance)
    def check_one_module(self, random):
        self.paths = [str(self.root / self.some_module(random))]
        self.go_to(self.rewritten(self.history[-1], random))
        self.paths = []


@pytest.mark.parametrize("suffix", [".elm", ".tcb"])
def test_every_run_reports_the_same(suffix):
    chosen = LONG if HISTORIES else SEEDED
    run_state_machine_as_test(lambda: Editing(suffix, builtin_language), settings=chosen)


@pytest.mark.parametrize("suffix", [".elm", ".tcb"])
def test_a_dropped_input_is_caught(suffix):
    patient = settings(SEEDED, max_examples=100)
    with pytest.raises(AssertionError, match=r"error\["):
        run_state_machine_as_test(lambda: Editing(suffix, forgetful_language), settings=patient)
