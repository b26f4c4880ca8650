"""From the paths on a command line to the project that they lie in."""

from __future__ import annotations

from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.plugins import project_language
from typecheck_build.project.roots import locate


def open_workspace(paths: list[str], options: Options) -> tuple[Workspace, list[str]]:
    """The workspace, and the paths made absolute."""
    root, paths = locate(paths)
    return Workspace(root, project_language, options), paths
