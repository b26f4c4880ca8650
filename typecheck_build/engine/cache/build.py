"""Which build of `tcb` this is. Results never pass from one build to another."""

from __future__ import annotations

import os
import sys

import typecheck_build
from typecheck_build.checker import fingerprint
from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.languages import origin
from typecheck_build.languages.protocol import Language

VERSION = "0.1.0"  # pyproject.toml reads it without importing this file, so it must be a literal
# The parts that decide what gets stored. Messages are worded afresh on every run.
_DECIDING = ("checker", "project", "languages", "engine")


def is_compiled() -> bool:
    return not fingerprint.__file__.endswith(".py")


def source_fingerprint() -> int:
    return _SOURCE_FINGERPRINT


def _hash_source() -> int:
    """A hash of the package's own source, so it is the same wherever that source is built."""
    top = os.path.dirname(typecheck_build.__file__)
    compiled, *paths = _listed_sources(top) or ["", *_all_sources(top)]
    hashes = sorted(_hash_file(os.path.join(top, path)) for path in paths)
    return hash_text(f"{VERSION} {compiled} {hashes}")


def _listed_sources(top: str) -> list[str]:
    """`setup.py` hashes the compiled files once, since reading them would slow every run."""
    try:
        with open(os.path.join(top, "compiled.txt"), "rb", buffering=0) as file:
            return file.readall().decode().split() if is_compiled() else []
    except OSError:
        return []


def _all_sources(top: str) -> list[str]:
    paths: list[str] = []
    for part in _DECIDING:
        for folder, subfolders, names in os.walk(os.path.join(top, part)):
            subfolders[:] = [name for name in subfolders if name != "__pycache__"]
            paths += [os.path.join(folder, name) for name in names if name.endswith(".py")]
    return paths


def class_name(language: Language) -> str:
    """The name by which a worker imports the language's class."""
    return f"{type(language).__module__}:{type(language).__qualname__}"


def salt_for(language: Language) -> int:
    """Covers all that a result depends on outside the project's files."""
    kind = type(language)
    parts = [
        source_fingerprint(),
        is_compiled(),
        sys.version_info[:2],  # its Unicode tables decide what a letter is
        class_name(language),
        language.version(),
        language.settings.generalize_lets,
    ]
    if origin.is_outside(kind):
        parts.append(origin.source_fingerprint(kind))
    return hash_text(repr(parts))


def _hash_file(path: str) -> int:
    with open(path, "rb", buffering=0) as file:
        return hash_bytes(file.readall())


_SOURCE_FINGERPRINT = _hash_source()
