"""`tcb check`."""

from __future__ import annotations

import sys

from typecheck_build.cli.extras import require_extra
from typecheck_build.cli.parser import (
    add_cache_flags,
    add_color_flag,
    add_format_flag,
    add_jobs_flag,
)
from typecheck_build.cli.project import open_projects
from typecheck_build.cli.terminal import wants_color, write
from typecheck_build.engine.outcome import Notice, Options, Outcome
from typecheck_build.hints import TYPE_CHECKING, Callable
from typecheck_build.project.failure import ProjectError
from typecheck_build.report.formats import render

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


EXAMPLE = """
tcb check                       the whole project
tcb check src/Main.elm          one module and what it imports
tcb check --all                 every project at or below this folder
tcb check --reachable           only what the programs import
tcb check --watch               stay up and recheck on each change
tcb check --explain             say why each item was checked
tcb check --output-format json  for tools
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="projects, or files and folders inside them")
    add("--all", action="store_true", help="check every project at or below each folder")
    add("--reachable", action="store_true", help="check only programs and what they import")
    add_jobs_flag(parser)
    add_format_flag(parser)
    add("--show-all", action="store_true", help="print every error in full, however many are alike")
    add_cache_flags(parser)
    add("--verify-cache", action="store_true", help="check afresh, and fail if the cache differs")
    add("--explain", action="store_true", help="say why each item was checked")
    add("--tests", action="store_true", help="also check an Elm project's tests")
    add("-w", "--watch", action="store_true", help="stay up and recheck on each change")
    add("--trace", metavar="FILE", help="write the schedule in Chrome's trace format")
    add("--scheduler", metavar="ADDRESS", help="run the work on a Dask cluster")
    add_color_flag(parser)
    add("-q", "--quiet", action="store_true", help="print the diagnostics and nothing else")
    add("-v", "--verbose", action="store_true", help="show the logs, the workers' too")


def run(arguments: Namespace) -> int:
    options = Options(
        jobs=arguments.jobs,
        cache_dir=arguments.cache_dir,
        use_cache=not arguments.no_cache,
        verify_cache=arguments.verify_cache,
        with_tests=arguments.tests,
        reachable_only=arguments.reachable,
        scheduler=arguments.scheduler,
        verbose=arguments.verbose,
        is_traced=arguments.trace is not None,
    )
    options.discards_results = not (arguments.watch or arguments.verify_cache)
    subject, check_quietly = open_projects(arguments.paths, arguments.all, options, arguments.watch)
    if arguments.verbose:
        _show_logs()
    if arguments.scheduler is not None:
        require_extra("distributed", "--scheduler")

    def check() -> Outcome:
        return _check_with_progress(check_quietly, options, arguments)

    if arguments.watch:
        require_extra("watchfiles", "--watch")
        from typecheck_build.cli.watch import watch

        return watch(subject, check, lambda outcome: _report(outcome, arguments), arguments)
    outcome = check()
    if arguments.verify_cache and arguments.no_cache:
        outcome.notices.append(Notice("nothing-to-verify"))
    return _report(outcome, arguments)


def _report(outcome: Outcome, arguments: Namespace) -> int:
    if arguments.verbose:
        _log_phases(outcome)
    out, err = render(
        outcome,
        arguments.output_format,
        color=wants_color(arguments.color, sys.stdout),
        explain=arguments.explain,
        quiet=arguments.quiet,
        stream=arguments.watch,
        show_all=arguments.show_all,
    )
    if arguments.watch:
        from typecheck_build.cli.watch import fit_to_screen

        out = fit_to_screen(out, err, arguments)
    write(out, err)
    if arguments.trace is not None:
        _write_trace(outcome, arguments.trace)
    return outcome.status()


def _check_with_progress(
    check: Callable[[], Outcome], options: Options, arguments: Namespace
) -> Outcome:
    if arguments.quiet or arguments.verbose or sys.stderr is None or not sys.stderr.isatty():
        return check()
    from typecheck_build.report.progress import ProgressBar

    bar = ProgressBar(sys.stderr)
    options.progress = bar.update
    try:
        return check()
    finally:
        bar.close()


def _write_trace(outcome: Outcome, path: str) -> None:
    from typecheck_build.report.chrome_trace import chrome_trace

    try:
        with open(path, "w", encoding="utf-8") as file:
            file.write(chrome_trace(outcome.trace))
    except OSError as error:
        raise ProjectError("unwritable", path=path, cause=str(error.strerror)) from None


def _show_logs() -> None:
    import logging

    from typecheck_build.engine.workers.logs import LOGGER

    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(processName)s: %(message)s"))
    LOGGER.handlers = [handler]
    LOGGER.setLevel(logging.INFO)


def _log_phases(outcome: Outcome) -> None:
    from typecheck_build.engine.workers.logs import LOGGER

    for event in outcome.trace.events:
        if not event.facts:
            LOGGER.info("%s, %.0f ms", event.name, 1000 * (event.end - event.start))
