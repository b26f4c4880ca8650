"""Checking a project as `tcb check` does, either once or repeatedly as it is edited."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from typecheck_build.analysis.changes import Changes
from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.symbols import VALUE, Value
from typecheck_build.checker.typed_tree import Node
from typecheck_build.checker.types import Scheme, holds_error, scheme_parts
from typecheck_build.engine.batch import ProjectBatch
from typecheck_build.engine.diagnostics import LineIndex, PlacedFix, Region
from typecheck_build.engine.incremental.item_query import qualified
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.outcome import Member, Options, Outcome
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workspace import ChooseLanguage, Workspace
from typecheck_build.languages.plugins import project_language
from typecheck_build.languages.protocol import Item, Language
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import SourceChangedError
from typecheck_build.project.roots import locate
from typecheck_build.report.catalog import word
from typecheck_build.report.failures import describe_failure, describe_notice
from typecheck_build.report.formats import render
from typecheck_build.report.tree import tree_json
from typecheck_build.report.wording.extent import link_warnings, omission_notes
from typecheck_build.report.wording.fixes import title

__all__ = ["CannotCheckError", "Diagnostic", "Project", "Report", "check_project", "check_projects"]

_T = TypeVar("_T")
_Path = str | os.PathLike[str]


class CannotCheckError(Exception):
    """There is no verdict: a path, a setting or a package is at fault."""


@dataclass(frozen=True)
class Edit:
    """Replaces a region of a file with `text`."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    text: str


@dataclass(frozen=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    """One error in a project. Its fields are those of the JSON output."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    code: str
    item: str | None
    problem: Problem = field(repr=False, compare=False)
    _suffix: str = field(repr=False)
    fixes: tuple[Fix, ...] = field(default=(), repr=False)

    @property
    def message(self) -> str:
        return with_deep_stack(lambda: word(self.problem, self._suffix).text())


@dataclass(frozen=True)
class Stats:
    files: int
    items: int
    items_checked: int
    items_reused: int
    workers: int
    seconds: float


@dataclass(frozen=True)
class ProjectStatus:
    """One of several projects. `status` is the exit status that it would have had alone."""

    path: str
    status: int
    failure: str | None  # why it could not be checked


class Report:
    """The result of checking one or more projects."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.diagnostics: list[Diagnostic] = []
        for each in outcome.diagnostics:
            place, problem = _place(each.path, each.region), each.problem
            fixes = tuple(_fix(fix) for fix in each.fixes)
            suffix = outcome.suffix_at(each.path)
            self.diagnostics.append(
                Diagnostic(*place, problem.code, each.item, problem, suffix, fixes)
            )
        self.checked = [each.item for each in outcome.checked]  # rather than reused
        self.changed: list[str] = []  # since the last check of a `Project`
        self.warnings = [describe_notice(notice) for notice in outcome.notices]
        for extent in (outcome.extent, *(member.extent for member in outcome.members)):
            self.warnings += link_warnings(extent) + omission_notes(extent)
        self.projects = [_project_status(member) for member in outcome.members]
        done, items = len(self.checked), outcome.items
        self.stats = Stats(
            outcome.files, items, done, items - done, outcome.workers, outcome.seconds
        )

    def render(self, format: str = "full") -> str:
        """What `tcb check --output-format FORMAT` reports."""
        out, err = with_deep_stack(lambda: render(self._outcome, format))
        return err if format == "elm" else out


def _project_status(member: Member) -> ProjectStatus:
    failure = None if member.failure is None else describe_failure(member.failure)
    return ProjectStatus(member.path, member.status, failure)


def _place(path: str, region: Region) -> tuple[str, int, int, int, int]:
    return path, region.line, region.column, region.end_line, region.end_column


def _fix(fix: PlacedFix) -> Fix:
    edits = (Edit(*_place(edit.path, edit.region), edit.text) for edit in fix.edits)
    return Fix(title(fix), tuple(edits))


def check_project(
    path: str | os.PathLike[str] = ".",
    *,
    language: type[Language] | None = None,
    jobs: int | None = None,
    cache_dir: str | os.PathLike[str] | None = None,
    use_cache: bool = True,
    with_tests: bool = False,
    reachable: bool = False,
) -> Report:
    """`path` is a project, or a file or folder in one. A `language` overrides the project's."""
    with _refusing():
        options = _options(jobs, cache_dir, use_cache, with_tests, reachable)
        workspace, paths = _open(path, language, options)
        return Report(workspace.check(paths))


def check_projects(
    paths: Iterable[_Path] = (".",),
    *,
    recursive: bool = False,
    language: type[Language] | None = None,
    jobs: int | None = None,
    cache_dir: _Path | None = None,
    use_cache: bool = True,
    with_tests: bool = False,
    reachable: bool = False,
) -> Report:
    """Checks the projects that `paths` lie in, or if `recursive`, all at or below those folders.

    The report's paths start at the current folder. A project that cannot be checked raises nothing,
    but has a `failure` in the report's `projects`.
    """
    listed = [paths] if isinstance(paths, (str, os.PathLike)) else paths
    names = [os.fspath(path) for path in listed]
    if not names:
        raise ValueError("paths must not be empty")
    options = _options(jobs, cache_dir, use_cache, with_tests, reachable)
    with _refusing():
        return Report(ProjectBatch(names, recursive, _chooser(language), options).check())


class Project:
    """A project that stays in memory between checks. It takes the arguments of `check_project`.

    Items have qualified names, and an unknown name raises `KeyError`. A query uses the last check.
    It runs a check first if there has been none, or if a file that it needs has changed.
    """

    def __init__(
        self,
        path: _Path = ".",
        *,
        language: type[Language] | None = None,
        jobs: int | None = None,
        cache_dir: _Path | None = None,
        use_cache: bool = True,
        with_tests: bool = False,
        reachable: bool = False,
    ) -> None:
        options = _options(jobs, cache_dir, use_cache, with_tests, reachable)
        with _refusing():
            self._workspace, self._paths = _open(path, language, options)
        self._unsaved: dict[str, bytes] = {}
        self._outcome: Outcome | None = None
        self._changes = Changes()

    def check(
        self, unsaved: Mapping[str, str] | Mapping[os.PathLike[str], str] | None = None
    ) -> Report:
        """`unsaved` maps paths, relative to the project, to text that overrides those files."""
        root = self._workspace.root
        self._unsaved = {
            os.path.abspath(os.path.join(root, path)): text.encode("utf-8", "surrogatepass")
            for path, text in (unsaved or {}).items()
        }
        self._outcome = None
        changed = self._ask(self._changes.advance)
        assert self._outcome is not None
        report = Report(self._outcome)
        report.changed = changed or []
        return report

    def items(self) -> list[str]:
        """The project's own definitions, each module after those that it imports."""
        return self._answer(
            lambda program: [
                qualified(module.scope(), item.name)
                for module in program.own_modules()
                for item in module.source.items()
            ]
        )

    def scheme(self, name: str) -> Scheme | None:
        """Of an item, a constructor or any other declared value. None if it holds an error."""

        def answer(program: Program) -> Scheme | None:
            for module, bare in _homes(program, name):
                symbol = module.scope().lookup(VALUE, bare)
                if isinstance(symbol, Value) and symbol.home.path == module.file.path:
                    return None if holds_error(scheme_parts(symbol.scheme), True) else symbol.scheme
            _item(program, name)
            return None

        return self._answer(answer)

    def tree(self, name: str) -> Node | None:
        """The item's definition, with positions from the start of its file. None after an error."""
        return self._answer(lambda program: self._tree(name, *_item(program, name)))

    def tree_json(self, name: str) -> str | None:
        """What `tcb show --output-format json` prints."""

        def answer(program: Program) -> str | None:
            module, item = _item(program, name)
            tree, index = self._tree(name, module, item), LineIndex(module.source.decoded().text)
            assert self._outcome is not None
            return tree and tree_json(
                tree,
                name,
                module.file.path,
                lambda node: index.region(node.start, node.end),
                self._outcome.suffix,
            )

        return self._answer(answer)

    def _tree(self, name: str, module: Module, item: Item) -> Node | None:
        assert self._outcome is not None
        faulty = {(each.path, each.item) for each in self._outcome.diagnostics}
        tree = None if (module.file.path, name) in faulty else item_tree(module, item)
        nodes = [] if tree is None else tree.walk()
        for node in nodes:
            node.start += item.start
            node.end += item.start
        return None if holds_error([node.type for node in nodes], opens_aliases=True) else tree

    def _answer(self, question: Callable[[Program], _T]) -> _T:
        boxed = self._ask(lambda program: [question(program)])
        if boxed is None:
            raise CannotCheckError("the last check ended in an internal error; see its report")
        return boxed[0]

    def _ask(self, question: Callable[[Program], _T]) -> _T | None:
        """None after an internal error, which leaves no program to ask."""

        def answer(program: Program) -> _T:
            try:
                return question(program)
            finally:
                program.results.store.close()

        with _refusing():
            for is_last in (False, False, True):
                if self._outcome is None:
                    self._outcome = self._workspace.check(
                        self._paths, self._unsaved, needs_program=True
                    )
                program = self._workspace.program
                try:
                    return None if program is None else with_deep_stack(partial(answer, program))
                except (SourceChangedError, ProjectError):  # a file has changed or gone
                    if is_last:
                        raise
                    self._outcome = None
        return None


def _options(
    jobs: int | None, cache_dir: _Path | None, use_cache: bool, with_tests: bool, reachable: bool
) -> Options:
    if jobs is not None and jobs < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    return Options(
        jobs=jobs,
        cache_dir=None if cache_dir is None else os.path.abspath(os.path.expanduser(cache_dir)),
        use_cache=use_cache,
        with_tests=with_tests,
        reachable_only=reachable,
    )


def _chooser(language: type[Language] | None) -> ChooseLanguage:
    return project_language if language is None else lambda root, files: language


def _open(
    path: _Path, language: type[Language] | None, options: Options
) -> tuple[Workspace, list[str]]:
    root, paths = locate([os.fspath(path)])
    return Workspace(root, _chooser(language), options), paths


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ProjectError as error:
        raise CannotCheckError(describe_failure(error)) from error.__cause__
    except SourceChangedError:
        raise CannotCheckError("the project's files keep changing") from None


def _homes(program: Program, name: str) -> list[tuple[Module, str]]:
    """The modules that a qualified name could lie in, the project's own first."""
    qualifier, _, bare = name.rpartition(".")
    modules = sorted(program.named(qualifier), key=lambda module: not module.file.is_own)
    return [(module, bare) for module in modules]


def _item(program: Program, name: str) -> tuple[Module, Item]:
    for module, bare in _homes(program, name):
        for item in module.source.items():
            if item.name == bare:
                return module, item
    raise KeyError(name)
