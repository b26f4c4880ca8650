"""Third-party front ends: fingerprinting their source for the cache, and trimming tracebacks."""

from __future__ import annotations

import os
import sys

from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.hints import Final

_OURS: Final = "typecheck_build."
_MOST_FRAMES: Final = 20
# For each file: the spec of the module that was loaded from it, and the file's hash at that time.
# A reload makes a new spec. An edit without a reload changes nothing in this process.
_LOADED: Final[dict[str, tuple[object, int]]] = {}
# A random fingerprint per class definition, used if the class has no file, as in a notebook.
_DEFINED: Final[dict[str, int]] = {}


def is_outside(kind: type) -> bool:
    return not kind.__module__.startswith(_OURS)


def outside_frames(error: BaseException) -> list[str]:
    """The traceback, from its first frame outside this package.

    If it has none, as when a front end returns a bad value, only the last frame is kept.
    """
    from traceback import extract_tb

    frames = extract_tb(error.__traceback__)
    outside = [index for index, frame in enumerate(frames) if not _is_ours(frame.filename)]
    shown = frames[outside[0] :] if outside else frames[-1:]
    return [f"{each.filename}:{each.lineno} in {each.name}" for each in shown[-_MOST_FRAMES:]]


def _is_ours(path: str) -> bool:
    """A compiled frame has a path from the package's parent."""
    return "typecheck_build" in path.replace(os.sep, "/").split("/")[:-1]


def note_definition(kind: type) -> None:
    """Hashes the source of a new `Language` now, while the file still matches the loaded code."""
    if is_outside(kind):
        _DEFINED[_name(kind)] = hash_bytes(os.urandom(16))
        source_fingerprint(kind)


def source_fingerprint(kind: type) -> int:
    """Covers the file of each class that `kind` inherits from, and the package that it lies in."""
    hashes: list[int] = []
    for base in kind.__mro__:
        if is_outside(base):
            hashes += _module_hashes(base.__module__) or [_DEFINED.get(_name(base), 0)]
    return hash_text(repr(hashes))


def _name(kind: type) -> str:
    return f"{kind.__module__}:{kind.__qualname__}"


def _module_hashes(name: str) -> list[int]:
    module = sys.modules.get(name)
    path: str | None = getattr(module, "__file__", None)
    if path is None or not os.path.isfile(path):
        return []
    package: str | None = getattr(module, "__package__", None)
    modules = {path: name}
    if package:
        top = os.path.dirname(path)
        for folder, _, files in os.walk(top):
            for location in [os.path.join(folder, each) for each in files if each.endswith(".py")]:
                words = os.path.relpath(location, top).removesuffix(".py").split(os.sep)
                modules.setdefault(location, ".".join([package, *words]).removesuffix(".__init__"))
    return [_file_hash(each, modules[each]) for each in sorted(modules) if os.path.isfile(each)]


def _file_hash(path: str, module: str) -> int:
    loaded = sys.modules.get(module)
    spec = getattr(loaded, "__spec__", None) or loaded  # a script has no spec
    known = _LOADED.get(path)
    if known is None or spec is None or known[0] is not spec:
        with open(path, "rb") as file:
            known = _LOADED[path] = (spec, hash_bytes(file.read()))
    return known[1]
