"""What a report says of the code that a run left out, or that no program reaches."""

from __future__ import annotations

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.phrases import counted, listed

if TYPE_CHECKING:
    from typecheck_build.engine.extent import Extent

_MOST_MODULES = 3


def link_warnings(extent: Extent) -> list[str]:
    faults = [f"cannot read the link `{path}`, which leads nowhere" for path in extent.broken_links]
    faults += [f"the link `{path}` leads back to a folder above" for path in extent.looping_links]
    return [f"{fault}; it is passed over" for fault in faults]


def project_notes(extent: Extent) -> list[str]:
    if not extent.projects:
        return []
    count, names = counted(len(extent.projects), "other project"), listed(extent.projects)
    return [f"left out {count}: {names}; `tcb check --all` checks every project"]


def omission_notes(extent: Extent) -> list[str]:
    notes = []
    if extent.folder:
        notes.append(
            f"checked only `{extent.folder}`, the current folder, and what it imports; "
            "run in the project's folder to check all of it"
        )
    if extent.lacks_programs:
        notes.append("no module defines `main`, so `--reachable` leaves nothing to check")
    if extent.test_modules:
        count = len(extent.test_modules)
        notes.append(
            f"left out {counted(count, 'test module')}, which `--tests` checks: "
            + listed(extent.test_modules, most=_MOST_MODULES)
        )
    if extent.absent_test_packages:
        notes.append(
            "an unknown import counts as a test's, since some test dependencies are not "
            f"installed: {listed(extent.absent_test_packages, most=_MOST_MODULES)}"
        )
    return notes


def unreached_notes(paths: list[str]) -> list[str]:
    """`paths` has one entry for each error in a module that no program reaches."""
    if not paths:
        return []
    modules = list(dict.fromkeys(paths))
    return [
        f"no program reaches {listed(modules, most=_MOST_MODULES)}, with "
        f"{counted(len(paths), 'error')}; `--reachable` leaves such modules out"
    ]
