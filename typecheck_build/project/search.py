"""Finding the projects at and below a folder."""

from __future__ import annotations

import os
from heapq import heappop, heappush

from typecheck_build.project.files import PROJECT_FILES, Files, Subfolders, is_searched


def projects_below(top: str, files: Files, budget: int = -1) -> list[str]:
    """Sorted, and with `top` if that is one. A link may be a project, but is not searched.

    With a `budget`, it looks into only so many folders besides those that the run has listed. It
    takes first those with the fewest siblings on the way down, so a wide tree cannot use them up.
    """
    packages = files.variable("ELM_HOME")
    packages = packages and os.path.abspath(packages)
    found: list[tuple[bool, str]] = []
    heap: list[tuple[int, str, bool]] = [(1, top, False)]
    while heap:
        weight, folder, is_link = heappop(heap)
        if folder in files.listings:
            inside = _from_listing(files.listings[folder])
        elif budget:
            inside, budget = files.subfolders(folder), budget - 1
        else:
            continue
        if inside.is_project:
            found.append((is_link, folder))
        if not is_link:
            weight *= len(inside.folders) + len(inside.links) + 1
            for name in inside.folders + inside.links:
                path = os.path.join(folder, name)
                if path != packages:
                    heappush(heap, (weight, path, name in inside.links))
    by_real_path = {os.path.realpath(folder): folder for _, folder in sorted(found, reverse=True)}
    return sorted(by_real_path.values())


def _from_listing(entries: dict[str, bool]) -> Subfolders:
    folders = [name for name in entries if entries[name] and is_searched(name)]
    return Subfolders(folders, [], any(name in entries for name in PROJECT_FILES))
