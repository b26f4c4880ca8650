"""Finding the project that the paths on a command line belong to."""

from __future__ import annotations

import os

from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import PROJECT_FILES, Files, is_searched
from typecheck_build.project.layout import absolute_path, is_within
from typecheck_build.project.settings import ELM_FILE, read_settings

# For each project's folder, the absolute paths to check in it.
Targets = dict[str, list[str]]


def locate(paths: list[str]) -> tuple[str, list[str]]:
    """The project that some paths lie in, and those paths made absolute. No path means here."""
    targets = _by_project(_absolute(paths))
    if len(targets) > 1:
        first, second = [inside[0] for inside in targets.values()][:2]
        raise ProjectError("two-projects", first=first, second=second)
    return next(iter(targets.items()))


def find_targets(paths: list[str], is_all: bool, files: Files) -> tuple[Targets, bool]:
    """All the projects that the paths stand for, and whether they make a batch.

    A folder stands for the projects below it if `is_all`, or if it has no modules of its own.
    """
    plain: list[str] = []
    below: list[str] = []
    for path in paths:
        files.is_folder(os.path.abspath(path))  # so that a watcher learns when it comes or goes
    for path in _absolute(paths):
        may_hold_projects = os.path.isdir(path) and not has_project_file(path)
        if is_all and not os.path.isdir(path):
            raise ProjectError("not-a-folder", path=path)
        has_modules = may_hold_projects and _has_own_modules(path)
        is_searched_through = is_all or (may_hold_projects and not has_modules)
        found = _projects_below(path, files) if is_searched_through else []
        if is_all and not found and not has_modules:
            raise ProjectError("no-projects", path=path)
        below += found
        if has_modules or not found:
            plain.append(path)
    targets = _by_project(plain) if plain else {}
    for root in below:
        targets.setdefault(root, []).append(root)
    return _without_aliases(targets), bool(below) or is_all or len(targets) > 1


def _projects_below(folder: str, files: Files) -> list[str]:
    from typecheck_build.project.search import projects_below

    return projects_below(folder, files)


def _absolute(paths: list[str]) -> list[str]:
    for path in paths:
        if not os.path.lexists(path):
            raise ProjectError("no-such-path", path=path)
    try:
        here = os.getcwd()
    except OSError:
        raise ProjectError("no-such-path", path=".") from None
    return [_folder_of_project_file(absolute_path(here, path)) for path in paths or [here]]


def _by_project(paths: list[str]) -> Targets:
    home = nearest_project(os.getcwd())
    groups: dict[tuple[str | None, str], list[str]] = {}
    for path in paths:
        root = nearest_project(path)
        # A source folder may lie outside its project, and even inside another.
        if home is not None and root != home and is_source(home, path):
            root = home
        # Loose files on two drives have no folder in common.
        drive = "" if root else os.path.splitdrive(path)[0].lower()
        groups.setdefault((root, drive), []).append(path)
    return {
        root or os.path.commonpath([_folder(path) for path in inside]): inside
        for (root, _), inside in groups.items()
    }


def _without_aliases(targets: Targets) -> Targets:
    """A project that is reached as a whole by a link and by its own path is checked once."""
    if len(targets) < 2:
        return targets
    kept: dict[object, str] = {}
    for root in sorted(targets, key=os.path.islink):
        kept.setdefault(os.path.realpath(root) if root in targets[root] else (root,), root)
    return {root: targets[root] for root in kept.values()}


def _has_own_modules(top: str) -> bool:
    """Whether a folder that is no project has a source file that is not of a project below it."""
    home = nearest_project(top)
    is_elm = home is not None and os.path.lexists(os.path.join(home, ELM_FILE))
    suffix = ".elm" if is_elm else ".tcb"
    projects: list[str] = []
    loose: list[str] = []
    for folder, subfolders, names in os.walk(top):
        subfolders[:] = filter(is_searched, subfolders)
        if any(name in PROJECT_FILES for name in names):
            projects.append(folder)
            subfolders.clear()
        elif any(name.endswith(suffix) and not name.startswith(".") for name in names):
            if folder == top or (home is not None and is_source(home, folder)):
                return True
            loose.append(folder)
    return home is None and any(
        not any(is_source(project, folder) for project in projects) for folder in loose
    )


def _folder(path: str) -> str:
    return path if os.path.isdir(path) else os.path.dirname(path)


def _folder_of_project_file(path: str) -> str:
    return os.path.dirname(path) if os.path.basename(path) in PROJECT_FILES else path


def has_project_file(folder: str) -> bool:
    return any(os.path.lexists(os.path.join(folder, name)) for name in PROJECT_FILES)


def nearest_project(path: str) -> str | None:
    folder = _folder(path)
    while not has_project_file(folder):
        parent = os.path.dirname(folder)
        if parent == folder:
            return None
        folder = parent
    return folder


def is_source(root: str, path: str) -> bool:
    """Whether `path` lies in a source folder that the project at `root` names."""
    import json

    if nearest_project(path) == path:
        return path == root
    try:
        folders = read_settings(root, Files()).sources
        if folders is None:
            with open(os.path.join(root, ELM_FILE), "rb") as file:
                folders = json.load(file)["source-directories"]
        tops = [absolute_path(root, folder) for folder in folders]
    except (OSError, ValueError, LookupError, TypeError, RecursionError, ProjectError):
        return False  # if this is the project, opening it will say what is wrong
    is_inside = any(is_within(path, top) for top in tops)
    return is_inside and (nearest_project(path) == root or not path.startswith(root + os.sep))
