"""`tcb unused`."""

from __future__ import annotations

import sys

from typecheck_build.analysis.unused.findings import UncertainError, Unused
from typecheck_build.analysis.unused.placing import placed
from typecheck_build.analysis.whole import WholeProject
from typecheck_build.cli.parser import (
    add_cache_flags,
    add_color_flag,
    add_format_flag,
    add_jobs_flag,
)
from typecheck_build.cli.project import open_workspace
from typecheck_build.cli.status import BUG, CLEAN, ERRORS, UNCHECKED
from typecheck_build.cli.terminal import wants_color, write, write_verbatim
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.stack import with_deep_stack
from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report import unused as report
from typecheck_build.report.formats import render
from typecheck_build.report.style import Style

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

EXAMPLE = """
tcb unused                       what no `main`, exposed module or test reaches
tcb unused --output-format json  for tools
tcb unused --diff | git apply    remove it
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="a project, or anything inside one")
    add("--diff", action="store_true", help="print a patch that removes all but the dependencies")
    add_format_flag(parser)
    add_jobs_flag(parser)
    add_cache_flags(parser)
    add_color_flag(parser)
    add("-q", "--quiet", action="store_true", help="print the findings and nothing else")


def run(arguments: Namespace) -> int:
    options = Options(
        jobs=arguments.jobs,
        cache_dir=arguments.cache_dir,
        use_cache=not arguments.no_cache,
        is_indexed=True,
    )
    workspace, _ = open_workspace(arguments.paths, options)
    whole = WholeProject(workspace)
    outcome = whole.check(workspace)
    program = workspace.program
    if program is None:
        _show_errors(outcome, arguments)
        return BUG

    def search() -> int:
        try:
            return _search(whole, program, outcome, arguments)
        finally:
            program.results.store.close()  # writes the indexes that the search computed

    return with_deep_stack(search)


def _search(whole: WholeProject, program: Program, outcome: Outcome, arguments: Namespace) -> int:
    style = Style(wants_color(arguments.color, sys.stdout), quiet=arguments.quiet)
    try:
        unused = Unused(whole, program, outcome.diagnostics)
    except UncertainError as error:
        outcome.diagnostics = error.diagnostics
        _show_errors(outcome, arguments)
        if arguments.output_format != "elm":  # its readers parse all of stderr
            write("", report.uncertain_line(len(error.diagnostics), style))
        return UNCHECKED
    outcome.diagnostics = placed(unused, whole)
    if arguments.diff:
        from typecheck_build.analysis.unused.removal import removal
        from typecheck_build.report.patch import patch

        changes = removal([each for found in unused.findings.values() for each in found])
        write_verbatim(patch(changes, whole.root))
        write("", report.beside_patch(outcome, Style(quiet=arguments.quiet)))
    else:
        write(*report.render_unused(outcome, arguments.output_format, style))
    return ERRORS if outcome.diagnostics else CLEAN


def _show_errors(outcome: Outcome, arguments: Namespace) -> None:
    """Under `--diff`, stdout is for the patch alone."""
    color = wants_color(arguments.color, sys.stderr if arguments.diff else sys.stdout)
    out, err = render(outcome, arguments.output_format, color=color, quiet=True)
    write(*(("", out + err) if arguments.diff else (out, err)))
