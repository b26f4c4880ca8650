"""`tcb.toml`."""

from __future__ import annotations

import os

from typecheck_build.checker.suggestions import near_names
from typecheck_build.hints import Final
from typecheck_build.project.decoding import decode_as_marked
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files

SETTINGS_FILE: Final = "tcb.toml"
ELM_FILE: Final = "elm.json"
CACHE_FOLDER: Final = ".tcb_cache"
CACHE_MEGABYTES: Final = 256
_KEYS: Final = [
    "language",
    "sources",
    "entries",
    "cache-dir",
    "max-cache-mb",
    "jobs",
    "generalize-lets",
    "unused-ignore",
]


class Settings:
    """The contents of `tcb.toml`, with defaults. Paths are relative to the project."""

    def __init__(self) -> None:
        self.language: str | None = None  # the name of an installed front end
        self.sources: list[str] | None = None
        self.entries: list[str] = []
        self.unused_ignore: list[str] = []
        self.cache_dir = CACHE_FOLDER
        self.max_cache_mb = CACHE_MEGABYTES
        self.jobs: int | None = None
        self.generalize_lets = True


def read_settings(root: str, files: Files) -> Settings:
    settings = Settings()
    path = os.path.join(root, SETTINGS_FILE)
    if not files.is_file(path):
        return settings
    for key, value in _read_table(path, files).items():
        if key == "language":
            if not isinstance(value, str) or not value:
                raise ProjectError("bad-setting", path=path, key=key, expected="name")
            settings.language = value
        elif key == "sources":
            settings.sources = _paths(path, key, value)
        elif key == "entries":
            settings.entries = _paths(path, key, value)
        elif key == "unused-ignore":
            settings.unused_ignore = _paths(path, key, value)
        elif key == "cache-dir":
            if not isinstance(value, str) or not _is_path(value):
                raise ProjectError("bad-setting", path=path, key=key, expected="path")
            settings.cache_dir = value
        elif key == "max-cache-mb":
            settings.max_cache_mb = _count(path, key, value)
        elif key == "jobs":
            settings.jobs = _count(path, key, value)
        elif key == "generalize-lets":
            if not isinstance(value, bool):
                raise ProjectError("bad-setting", path=path, key=key, expected="switch")
            settings.generalize_lets = value
        else:
            raise ProjectError("unknown-setting", path=path, key=key, nearest=_nearest_key(key))
    return settings


def _read_table(path: str, files: Files) -> dict[str, object]:
    import tomllib

    text = decode_as_marked(files.read(path)).sound_text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise ProjectError("malformed", path=path, format="TOML", cause=str(error)) from None


def _nearest_key(key: str) -> str:
    from difflib import get_close_matches

    return (near_names(key, _KEYS) or get_close_matches(key, _KEYS, 1, 0.0))[0]


def _is_path(value: object) -> bool:
    return isinstance(value, str) and value != "" and "\0" not in value


def _count(path: str, key: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise ProjectError("bad-setting", path=path, key=key, expected="count")
    return value


def _paths(path: str, key: str, value: object) -> list[str]:
    if not isinstance(value, list) or not all(_is_path(entry) for entry in value):
        raise ProjectError("bad-setting", path=path, key=key, expected="paths")
    return value
