"""The file system as one run sees it. A run reads only through here, so all of it is recorded."""

from __future__ import annotations

import os
import sys
import time
from stat import S_ISREG

from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.checker.limits import FILE_BYTES
from typecheck_build.hints import Final, final
from typecheck_build.project.failure import ProjectError

# An input's key is one of these, then a path or a variable's name.
FILE: Final = "f"
FOLDER: Final = "d"
EXISTENCE: Final = "x"
VARIABLE: Final = "e"
SUBFOLDERS: Final = "s"
REAL_PATH: Final = "r"
CONSULTED: Final = "c"  # a file whose text bears on which modules there are

PROJECT_FILES: Final = ("elm.json", "tcb.toml")
_NEVER_SEARCHED: Final = ("elm-stuff", "node_modules")

_READING: Final[int] = os.O_RDONLY | getattr(os, "O_BINARY", 0)

UNTRUSTED: Final = 0
# A file this close to the run could change again without its times moving.
_CLOCK_TICK_NS: Final = 50_000_000
_COARSE_TICK_NS: Final = 2_000_000_000


class SourceChangedError(Exception):
    """A file no longer holds what this run assumed, so the run must start again."""


@final
class Observation:
    """One input as a run saw it. An unchanged `stamp` (size, times, inode) implies `digest`."""

    def __init__(self, stamp: int, digest: int) -> None:
        self.stamp = stamp
        self.digest = digest


@final
class Subfolders:
    """All that a search for projects needs of a folder. Other files come and go unnoticed."""

    def __init__(self, folders: list[str], links: list[str], is_project: bool) -> None:
        self.folders = folders
        self.links = links
        self.is_project = is_project


def is_searched(name: str) -> bool:
    """Whether a folder of this name may hold projects of the user's."""
    return not name.startswith(".") and name not in _NEVER_SEARCHED


# Recorded before a read, and left there if it fails, so that a watcher learns when it would not.
_UNREADABLE: Final = Observation(UNTRUSTED, 0)


@final
class Files:
    """Reads files, folders and variables, and records each in `seen` as an input of the run."""

    def __init__(self, unsaved: dict[str, bytes] | None = None) -> None:
        """`unsaved` maps absolute paths to an editor's text, which hides the file on disk."""
        self.unsaved = unsaved or {}
        self.unsaved_folders = {os.path.dirname(path) for path in self.unsaved}
        self.earlier: dict[str, Observation] = {}
        self.seen: dict[str, Observation] = {}
        self.contents: dict[str, bytes] = {}
        self.listings: dict[str, dict[str, bool]] = {}
        self.broken_links: set[str] = set()  # in the folders listed, whose listings lack them
        self.keeps_contents = False  # so that nothing is read twice, and no edit can intervene
        self.started_ns = time.time_ns()
        # On Windows `st_ctime` is the creation time, so no time shows an edit that restores mtime.
        self.has_change_times = sys.platform != "win32"

    def digest(self, path: str) -> int:
        """The hash of a file, without reading it if an earlier run did."""
        if not self.recalled_digest(path):
            self.read(path)
        return self.seen[FILE + path].digest

    def recalled_digest(self, path: str) -> int:
        """The hash of a file if that is known without reading it, or else 0."""
        key = FILE + path
        return self.seen[key].digest if key in self.seen or self._recall(key) else 0

    def adopt(self, path: str, observation: Observation) -> None:
        """Records what another process of this run saw in a file."""
        if self.seen.setdefault(FILE + path, observation).digest != observation.digest:
            raise SourceChangedError

    def note_unreadable(self, path: str) -> None:
        """Records that another process of this run could not read a file."""
        self.seen[FILE + path] = _UNREADABLE

    def release(self, path: str) -> None:
        """Frees a file's content. If it is read again, it must still be the same."""
        if not self.keeps_contents:
            self.contents.pop(path, None)

    def read(self, path: str) -> bytes:
        data = self.contents.get(path)
        if data is None:
            assumed = self.seen.get(FILE + path)
            self.seen[FILE + path] = _UNREADABLE
            try:
                data, stamp = self._load(path)
            except ProjectError:
                if assumed is None or assumed is _UNREADABLE:
                    raise
                raise SourceChangedError from None  # it was readable earlier in this run
            observed = self.seen[FILE + path] = Observation(stamp, hash_bytes(data))
            self.contents[path] = data
            if assumed is not None and assumed.digest != observed.digest:
                raise SourceChangedError
        return data

    def consult(self, path: str) -> bytes:
        """As `read`, but a change to this file makes the next run discover modules afresh."""
        data = self.read(path)
        self.seen[CONSULTED + path] = self.seen[FILE + path]
        return data

    def listing(self, folder: str) -> dict[str, bool]:
        """Whether each entry of a folder is itself a folder. An absent folder is empty."""
        entries = self.listings.get(folder)
        if entries is None:
            first = self.seen.setdefault(FOLDER + folder, _UNREADABLE)
            entries, links, stamp = self._scan(folder)
            names = sorted([name + "/" if entries[name] else name for name in entries] + links)
            # The run may have acted on an earlier observation, so the next run must compare that.
            if first is _UNREADABLE:
                self.seen[FOLDER + folder] = Observation(stamp, hash_text("\0".join(names)))
            self.listings[folder] = entries
        return entries

    def subfolders(self, folder: str) -> Subfolders:
        """A folder that cannot be read has none."""
        found, stamp = Subfolders([], [], False), UNTRUSTED
        try:
            stamp = self._stamp(os.stat(folder))
            for entry in list(os.scandir(folder)):
                if entry.name in PROJECT_FILES:
                    found.is_project = True
                elif entry.is_dir(follow_symlinks=False) and is_searched(entry.name):
                    found.folders.append(entry.name)
                elif entry.is_symlink() and is_searched(entry.name):
                    found.links.append(entry.name)
        except OSError:
            pass
        names = [*sorted(found.folders), "", *sorted(found.links), str(found.is_project)]
        self.seen[SUBFOLDERS + folder] = Observation(stamp, hash_text("\0".join(names)))
        return found

    def real_path(self, path: str) -> str:
        real = os.path.realpath(path)
        self.seen.setdefault(REAL_PATH + path, Observation(UNTRUSTED, hash_text(real)))
        return real

    def is_broken_link(self, path: str) -> bool:
        if os.path.islink(path):
            self.listing(os.path.dirname(path))
        return path in self.broken_links

    def is_folder(self, path: str) -> bool:
        return self._entry(path) is True

    def is_file(self, path: str) -> bool:
        return self._entry(path) is False

    def variable(self, name: str) -> str:
        value = os.environ.get(name, "")
        # Each one that is read holds a path, and a relative one depends on the current folder.
        meaning = value and os.path.abspath(value)
        self.seen[VARIABLE + name] = Observation(UNTRUSTED, hash_text(meaning))
        return value

    def is_unchanged(self) -> bool:
        """Whether all inputs of the earlier run are unchanged."""
        return all(self._is_unchanged(key, old) for key, old in self.earlier.items())

    def is_current(self) -> bool:
        """Whether all inputs recorded here are still unchanged."""
        files = Files(self.unsaved)
        files.earlier = self.seen
        if not files.is_unchanged():
            return False
        self.seen = files.seen  # with the stamps of files that are now old enough to trust
        return True

    def changed_files(self) -> list[str] | None:
        """The files whose content has changed. None if any other kind of input has."""
        changed: list[str] = []
        for key, earlier in self.earlier.items():
            if not self._is_unchanged(key, earlier):
                if key[:1] != FILE or self.seen.get(key, _UNREADABLE) is _UNREADABLE:
                    return None
                changed.append(key[1:])
        return changed

    def rewind(self, count: int) -> None:
        """Forgets all but the first few inputs, since the rest were only compared, not used."""
        self.seen = dict(list(self.seen.items())[:count])
        self.contents, self.listings, self.broken_links = {}, {}, set()

    def _is_unchanged(self, key: str, earlier: Observation) -> bool:
        try:
            if key not in self.seen and not self._recall(key):
                self._observe(key)
        except ProjectError:
            return earlier.digest == _UNREADABLE.digest
        except (ValueError, IndexError):  # a stored key that is no path
            return False
        return self.seen[key].digest == earlier.digest

    def _observe(self, key: str) -> None:
        if key[0] == FILE:
            self.read(key[1:])
        elif key[0] == FOLDER:
            self.listing(key[1:])
        elif key[0] == EXISTENCE:
            self._entry(key[1:])
        elif key[0] == SUBFOLDERS:
            self.subfolders(key[1:])
        elif key[0] == REAL_PATH:
            self.real_path(key[1:])
        elif key[0] == CONSULTED:
            self.consult(key[1:])
        else:
            self.variable(key[1:])

    def _entry(self, path: str) -> bool | None:
        """True for a folder, false for a file, and None for nothing at all."""
        found = True if os.path.isdir(path) else None
        if not found and (os.path.lexists(path) or path in self.unsaved):
            found = False
        # The first answer may have been acted on, so it is the one that a later run must confirm.
        self.seen.setdefault(EXISTENCE + path, Observation(UNTRUSTED, hash_text(str(found))))
        return found

    def _recall(self, key: str) -> bool:
        earlier = self.earlier.get(key)
        if earlier is None or earlier.stamp == UNTRUSTED:
            return False
        path = key[1:]
        if path in self.unsaved or path in self.unsaved_folders:
            return False
        try:
            if self._stamp(os.stat(path)) != earlier.stamp:
                return False
        except OSError:
            return False
        self.seen[key] = earlier
        return True

    def _stamp(self, status: os.stat_result) -> int:
        modified, changed = status.st_mtime_ns, status.st_ctime_ns
        tick = _CLOCK_TICK_NS if changed % 1_000_000_000 else _COARSE_TICK_NS
        if not self.has_change_times or max(modified, changed) + tick >= self.started_ns:
            return UNTRUSTED
        return hash((status.st_size, modified, changed, status.st_ino)) >> 2

    def _load(self, path: str) -> tuple[bytes, int]:
        if path in self.unsaved:
            return self.unsaved[path], UNTRUSTED
        try:
            # Taken first: an edit after it leaves a stamp that no longer matches.
            status = os.stat(path)
            if not S_ISREG(status.st_mode):
                raise ProjectError("not-a-file", path=path)
            if status.st_size > FILE_BYTES:
                raise ProjectError("file-too-large", path=path, limit=f"{FILE_BYTES >> 20} MiB")
            return _read_whole(path, status.st_size), self._stamp(status)
        except OSError as error:
            raise ProjectError("unreadable", path=path, cause=str(error.strerror)) from None

    def _scan(self, folder: str) -> tuple[dict[str, bool], list[str], int]:
        """The entries, where those that are links lead, and the stamp."""
        entries: dict[str, bool] = {}
        links: list[str] = []
        try:
            stamp = self._stamp(os.stat(folder))
            for entry in list(os.scandir(folder)):
                if entry.is_symlink():
                    # What a link points to can change while its folder does not.
                    stamp = UNTRUSTED
                    if os.path.isdir(entry.path):
                        entries[entry.name] = True
                        links.append(f"{entry.name}/{os.path.realpath(entry.path)}")
                    elif os.path.exists(entry.path) or entry.path in self.unsaved:
                        entries[entry.name] = False
                    else:
                        self.broken_links.add(entry.path)
                        links.append(f"{entry.name}//")
                else:
                    entries[entry.name] = entry.is_dir()
        except (FileNotFoundError, NotADirectoryError):
            stamp = UNTRUSTED
        except OSError as error:
            raise ProjectError("unreadable", path=folder, cause=str(error.strerror)) from None
        for path in self.unsaved:
            parent, name = os.path.split(path)
            if parent == folder and name not in entries:
                entries[name] = False
                stamp = UNTRUSTED
        return entries, links, stamp


def _read_whole(path: str, expected_size: int) -> bytes:
    """Half the system calls of `open` and `read`, for a file that still has the expected size."""
    descriptor = os.open(path, _READING)
    try:
        parts = [os.read(descriptor, expected_size + 1)]
        if len(parts[0]) != expected_size:
            while part := os.read(descriptor, 1 << 20):
                parts.append(part)
        return b"".join(parts)
    finally:
        os.close(descriptor)
