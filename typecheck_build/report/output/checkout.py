"""GitHub places a finding by its path in the repository, of which a project may be one folder."""

import os


def path_in_checkout(root: str, path: str) -> str:
    """A path of the project, from the top of the workflow's checkout if it lies in one."""
    workspace = os.environ.get("GITHUB_WORKSPACE")
    if workspace:
        workspace = os.path.realpath(workspace)
        location = os.path.normpath(os.path.join(os.path.realpath(root), path))
        if location.startswith(os.path.join(workspace, "")):
            return os.path.relpath(location, workspace).replace(os.sep, "/")
    return path
