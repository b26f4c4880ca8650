"""Shared by `type`, `kind`, `show`, `graph` and `impact`: checking, and showing errors."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from typecheck_build.checker.dialect import Dialect
from typecheck_build.checker.problems import Problem
from typecheck_build.checker.suggestions import near_names
from typecheck_build.cli.parser import add_cache_flags, add_color_flag
from typecheck_build.cli.project import open_workspace
from typecheck_build.cli.status import BUG, ERRORS
from typecheck_build.cli.terminal import wants_color, write
from typecheck_build.engine.cache.type_encoding import encode_problem
from typecheck_build.engine.diagnostics import LineIndex, place
from typecheck_build.engine.incremental.program import Module, Program
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.trace import Trace
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.plugins import project_language
from typecheck_build.languages.protocol import Scope
from typecheck_build.languages.tcb.fragments import lone_scope
from typecheck_build.languages.tcb.language import Tcb
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import ModuleFile
from typecheck_build.project.roots import locate
from typecheck_build.project.settings import read_settings
from typecheck_build.report.formats import render


def add_scope_flags(parser: ArgumentParser) -> None:
    scope = "use the names of this module of the project (default: the prelude's)"
    parser.add_argument("--in", dest="module", metavar="MODULE", help=scope)
    add_cache_flags(parser)
    add_color_flag(parser)


def chosen_scope(arguments: Namespace) -> tuple[Scope, Dialect]:
    root, _ = locate([])
    files = Files()
    dialect = Tcb(read_settings(root, files)).dialect()
    if arguments.module is None:
        return lone_scope(), dialect
    if project_language(root, files) is not Tcb:
        raise ProjectError("not-a-tcb-project", path=root)
    return open_module(arguments.module, arguments)[0].scope(), dialect


def open_module(name: str, arguments: Namespace) -> tuple[Module, Outcome]:
    """Checks one module of the project in this folder, and what it imports."""
    options = Options(cache_dir=arguments.cache_dir, use_cache=not arguments.no_cache)
    workspace, _ = open_workspace([], options)
    root, files = workspace.root, Files()
    project = project_language(root, files)(read_settings(root, files)).project(root, files, False)
    asker = ModuleFile("", "", "", "", True)
    found = [file for file in project.find(name, asker) if file.is_own]
    if not found:
        raise unknown_name("module", name, [file.name for file in project.entries([])])
    program, outcome = _checked(workspace, [found[0].location], arguments)
    own = program.own_modules()
    return next(module for module in own if module.file.path == found[0].path), outcome


def add_project_flags(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="*", default=[], metavar="PATH", help="as for `tcb check`")
    parser.add_argument("--tests", action="store_true", help="include an Elm project's tests/")
    add_cache_flags(parser)
    add_color_flag(parser)


def open_program(arguments: Namespace) -> Program:
    """Checks what `tcb check` would, and returns the program even if the code has errors."""
    options = Options(
        cache_dir=arguments.cache_dir, use_cache=not arguments.no_cache, with_tests=arguments.tests
    )
    workspace, paths = open_workspace(arguments.paths, options)
    return _checked(workspace, paths, arguments)[0]


def _checked(
    workspace: Workspace, paths: list[str], arguments: Namespace
) -> tuple[Program, Outcome]:
    """Runs the check. After an internal error there is no program, so it reports that and exits."""
    outcome = workspace.check(paths, needs_program=True)
    if workspace.program is None:
        raise SystemExit(show_errors(outcome, "full", arguments))
    return workspace.program, outcome


def unknown_name(noun: str, name: str, known: list[str]) -> ProjectError:
    near = near_names(name, known)
    if near:
        return ProjectError("misspelt-name", noun=noun, name=name, nearest=near[0])
    return ProjectError("no-such-name", noun=noun, name=name)


def show_problems(problems: list[Problem], title: str, text: str, arguments: Namespace) -> int:
    """Reports problems in text from the command line. `title` is shown in place of a path."""
    outcome = Outcome("", ".tcb", Trace())
    index = LineIndex(text)
    for problem in sorted(problems, key=lambda problem: problem.span.start):
        outcome.diagnostics.append(place(encode_problem(problem), 0, index, title, "", ""))
    return show_errors(outcome, "full", arguments)


def show_errors(outcome: Outcome, format: str, arguments: Namespace) -> int:
    write(*render(outcome, format, color=wants_color(arguments.color, sys.stdout), quiet=True))
    return BUG if outcome.has_crashed() else ERRORS
