"""Checking a project, as `tcb check` does."""

from __future__ import annotations

import os
from dataclasses import dataclass, field

from typecheck_build.checker.problems import Problem
from typecheck_build.engine.diagnostics import PlacedFix, Region
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.engine.workspace import ChooseLanguage, Workspace
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.languages.protocol import Language
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.roots import locate
from typecheck_build.report.catalog import word
from typecheck_build.report.failures import describe_failure, describe_notice
from typecheck_build.report.formats import render
from typecheck_build.report.wording.fixes import title

__all__ = ["CannotCheckError", "Diagnostic", "Report", "check_project"]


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
    """Its fields are those of the JSON output."""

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


class Report:
    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.diagnostics: list[Diagnostic] = []
        for each in outcome.diagnostics:
            place, problem = _place(each.path, each.region), each.problem
            fixes = tuple(_fix(fix) for fix in each.fixes)
            self.diagnostics.append(
                Diagnostic(*place, problem.code, each.item, problem, outcome.suffix, fixes)
            )
        self.checked = [each.item for each in outcome.checked]  # rather than reused
        self.warnings = [describe_notice(notice) for notice in outcome.notices]
        done, items = len(self.checked), outcome.items
        self.stats = Stats(
            outcome.files, items, done, items - done, outcome.workers, outcome.seconds
        )

    def render(self, format: str = "full") -> str:
        """What `tcb check --output-format FORMAT` reports."""
        out, err = with_deep_stack(lambda: render(self._outcome, format))
        return err if format == "elm" else out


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
) -> Report:
    """`path` is a project, or a file or folder in one. Without a `language`, it is Elm or .tcb."""
    if jobs is not None and jobs < 1:
        raise ValueError(f"jobs must be 1 or more, not {jobs}")
    choose: ChooseLanguage = builtin_language if language is None else lambda root, files: language
    folder = None if cache_dir is None else os.fspath(cache_dir)
    options = Options(jobs=jobs, cache_dir=folder, use_cache=use_cache, with_tests=with_tests)
    try:
        root, paths = locate([os.fspath(path)])
        return Report(Workspace(root, choose, options).check(paths))
    except ProjectError as error:
        raise CannotCheckError(describe_failure(error)) from None
