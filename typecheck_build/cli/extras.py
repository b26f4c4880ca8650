"""The libraries that only some commands need."""

from typecheck_build.project.failure import ProjectError


def require_extra(extra: str, library: str, feature: str) -> None:
    from importlib.util import find_spec

    if find_spec(library) is None:
        raise ProjectError("missing-extra", extra=extra, library=library, feature=feature)
