"""Choosing a project's front end. Its settings may name one that a distribution has installed."""

from __future__ import annotations

import os

from typecheck_build.hints import TYPE_CHECKING, Final
from typecheck_build.languages.builtin import BUILT_IN, builtin_language, named_language
from typecheck_build.languages.origin import outside_frames
from typecheck_build.languages.protocol import Language
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.settings import SETTINGS_FILE, read_settings

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP: Final = "typecheck_build.languages"
_FOUND: Final[dict[str, EntryPoint]] = {}  # an editor asks at each keystroke, and a search is slow


def project_language(root: str, files: Files) -> type[Language]:
    name = read_settings(root, files).language
    if name is None:
        return builtin_language(root, files)
    if name in BUILT_IN:
        return named_language(name)
    if name not in _FOUND:
        _FOUND[name] = _entry_point(name, os.path.join(root, SETTINGS_FILE))
    target = _FOUND[name].value
    try:
        language = _FOUND[name].load()
    except Exception as error:
        raise ProjectError("unloadable-language", name=name, cause=repr(error)) from error
    if not (isinstance(language, type) and issubclass(language, Language)):
        raise ProjectError("not-a-language", name=name, target=target)
    return language


def crash(error: Exception) -> ProjectError:
    """An exception that ended a run: a bug in tcb, or one in an installed front end."""
    if has_plug_in():
        return ProjectError("front-end-failure", cause=repr(error), frame=outside_frames(error)[-1])
    return ProjectError("bug", cause=repr(error))


def has_plug_in() -> bool:
    """Whether this process has picked an installed front end."""
    return bool(_FOUND)


def _entry_point(name: str, path: str) -> EntryPoint:
    from importlib.metadata import entry_points

    offered = entry_points(group=GROUP)
    found = {entry.value: entry for entry in offered if entry.name == name}
    if not found:
        known = ", ".join(sorted({*BUILT_IN, *[entry.name for entry in offered]}))
        raise ProjectError("unknown-language", path=path, name=name, known=known)
    if len(found) > 1:
        raise ProjectError("ambiguous-language", name=name, targets=" and ".join(sorted(found)))
    return next(iter(found.values()))
