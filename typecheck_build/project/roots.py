"""Finding the project that the paths on a command line belong to."""

from __future__ import annotations

import os

from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import is_within
from typecheck_build.project.settings import ELM_FILE, SETTINGS_FILE, read_settings


def locate(paths: list[str]) -> tuple[str, list[str]]:
    """The project that some paths lie in, and those paths made absolute. No path means here."""
    for path in paths:
        if not os.path.lexists(path):
            raise ProjectError("no-such-path", path=path)
    try:
        here = os.getcwd()
    except OSError:
        raise ProjectError("no-such-path", path=".") from None
    paths = [_folder_of_project_file(os.path.abspath(path)) for path in paths or [here]]
    roots = {nearest_project(path): path for path in paths}
    # A source folder may lie outside its project, and even inside another.
    home = nearest_project(here)
    if home is not None and list(roots) != [home] and all(is_source(home, path) for path in paths):
        return home, paths
    if len(roots) > 1:
        first, second = list(roots.values())[:2]
        raise ProjectError("two-projects", first=first, second=second)
    root = next(iter(roots))
    if root is None:
        root = os.path.commonpath([_folder(path) for path in paths])
    return root, paths


def _folder(path: str) -> str:
    return path if os.path.isdir(path) else os.path.dirname(path)


def _folder_of_project_file(path: str) -> str:
    return os.path.dirname(path) if os.path.basename(path) in (ELM_FILE, SETTINGS_FILE) else path


def has_project_file(folder: str) -> bool:
    return any(os.path.lexists(os.path.join(folder, name)) for name in (ELM_FILE, SETTINGS_FILE))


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
        tops = [os.path.abspath(os.path.join(root, folder)) for folder in folders]
    except (OSError, ValueError, LookupError, TypeError, RecursionError, ProjectError):
        return False  # if this is the project, opening it will say what is wrong
    is_inside = any(is_within(path, top) for top in tops)
    return is_inside and (nearest_project(path) == root or not path.startswith(root + os.sep))
