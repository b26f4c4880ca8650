"""`tcb cache`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from typecheck_build.cli.status import CLEAN
from typecheck_build.cli.terminal import write
from typecheck_build.engine.cache.store import Store, cause_of
from typecheck_build.engine.cache.upkeep import clean, prune, size_of, usage
from typecheck_build.engine.workspace import cache_folder
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.roots import locate
from typecheck_build.project.settings import read_settings
from typecheck_build.report.cache import freed_line, usage_lines

EXAMPLE = """
tcb cache info   where the cache is, and how large
tcb cache prune  drop what is damaged, from another build, or over the size limit
tcb cache clean  delete all that tcb wrote there, and nothing else
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("action", choices=["info", "prune", "clean"], help="see the examples")
    add("paths", nargs="*", default=[], metavar="PATH", help="a project (default: the one here)")
    add("--cache-dir", metavar="DIR", help="where results are kept")


def run(arguments: Namespace) -> int:
    root, _ = locate(arguments.paths)
    settings = read_settings(root, Files())
    folder = cache_folder(root, settings, arguments.cache_dir)
    store = Store(folder, settings.max_cache_mb)
    try:
        write(_act(arguments.action, store, folder))
    except OSError as error:
        raise ProjectError("cache-failure", path=folder, cause=cause_of(error)) from None
    return CLEAN


def _act(action: str, store: Store, folder: str) -> str:
    if action == "info":
        return usage_lines(folder, usage(store), store.size_limit)
    before = size_of(store)
    (prune if action == "prune" else clean)(store)
    after = size_of(store)
    return freed_line(folder, max(before - after, 0), after)
