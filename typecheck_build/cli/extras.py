"""The libraries that only some commands need."""

from importlib.util import find_spec

from typecheck_build.project.failure import ProjectError


def require_extra(extra: str, library: str, feature: str) -> None:
    if find_spec(library) is None:
        raise ProjectError("missing-extra", extra=extra, library=library, feature=feature)
