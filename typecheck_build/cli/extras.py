"""Checking that an optional dependency is installed before a command needs it."""

import sys

from typecheck_build.project.failure import ProjectError


def require_extra(library: str, feature: str) -> None:
    from importlib.util import find_spec

    if find_spec(library) is None:
        facts = {"python": sys.executable, "requirement": _requirement(library)}
        raise ProjectError("missing-extra", library=library, feature=feature, **facts)


def _requirement(library: str) -> str:
    """The library with the versions that pyproject.toml allows, if tcb is installed."""
    import re
    from importlib.metadata import PackageNotFoundError, requires

    try:
        lines = requires("typecheck-build") or []
    except PackageNotFoundError:
        lines = []
    pinned = (re.match(rf"{library}[<>=][^;]*", line) for line in lines)
    return next((found[0] for found in pinned if found), library)
