"""From the paths on a command line to the projects that they lie in."""

from __future__ import annotations

from typecheck_build.engine.outcome import Options, Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.hints import TYPE_CHECKING, Callable
from typecheck_build.languages.plugins import project_language
from typecheck_build.project.files import Files
from typecheck_build.project.roots import find_targets, locate

if TYPE_CHECKING:
    from typecheck_build.engine.batch import ProjectBatch


def open_workspace(paths: list[str], options: Options) -> tuple[Workspace, list[str]]:
    """The workspace, and the paths made absolute."""
    root, paths = locate(paths)
    return Workspace(root, project_language, options), paths


def open_projects(
    paths: list[str], is_all: bool, options: Options, stays_up: bool
) -> tuple[Workspace | ProjectBatch, Callable[[], Outcome]]:
    """The project or batch of projects that `paths` select, and a function that checks it."""
    search = Files()
    targets, is_batch = find_targets(paths, is_all, search)
    if is_batch:
        from typecheck_build.engine.batch import ProjectBatch

        batch = ProjectBatch(paths, is_all, project_language, options, stays_up)
        batch.found = targets, search
        return batch, batch.check
    ((root, inside),) = targets.items()
    options.is_current_folder = not paths and inside != [root]
    workspace = Workspace(root, project_language, options)
    return workspace, lambda: workspace.check(inside)
