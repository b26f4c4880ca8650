"""Paths for GitHub, which wants them from the top of the repository and not of the project."""

import os

from typecheck_build.project.layout import is_within, relative_path


def path_in_checkout(root: str, path: str) -> str:
    """The path relative to `GITHUB_WORKSPACE`, or else to `root`.

    GitHub shows no lines for a link, so it is the path of the real file.
    """
    root = os.path.realpath(root)
    location = os.path.join(root, path)
    real = os.path.realpath(location)
    if workspace := os.environ.get("GITHUB_WORKSPACE"):
        workspace = os.path.realpath(workspace)
        for candidate in (real, os.path.normpath(location)):
            if is_within(candidate, workspace):
                return relative_path(workspace, candidate)
    return relative_path(root, real)
