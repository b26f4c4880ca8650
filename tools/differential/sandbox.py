"""A private copy of a project, so that mutations and caches never touch the original."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path

from .source import Source


class Sandbox:
    def __init__(self, project: Path, place: Path, entries: list[str]) -> None:
        project = project.resolve()
        manifest = json.loads((project / "elm.json").read_text(encoding="utf-8"))
        folders = [
            (project / path).resolve() for path in manifest.get("source-directories", ["src"])
        ]
        # A source folder may lie outside the project, as `../src` does.
        top = Path(os.path.commonpath([project, *folders]))
        self.root = place.resolve() / project.relative_to(top)
        self.folders = [os.path.relpath(folder, project) for folder in folders]
        self.root.mkdir(parents=True, exist_ok=True)
        skipped = shutil.ignore_patterns(".*", "elm-stuff", "node_modules")
        for folder, path in zip(folders, self.folders, strict=True):
            shutil.copytree(folder, self.root / path, ignore=skipped, dirs_exist_ok=True)
        if "source-directories" in manifest:
            manifest["source-directories"] = self.folders
        self.write("elm.json", json.dumps(manifest, ensure_ascii=False))
        exposed = manifest.get("exposed-modules", [])
        if isinstance(exposed, dict):
            exposed = [name for group in exposed.values() for name in group]
        self.entries = entries
        self.sources = self.reach(entries or self.paths(exposed))

    def read(self, path: str) -> str:
        return (self.root / path).read_bytes().decode()

    def write(self, path: str, text: str) -> None:
        (self.root / path).write_bytes(text.encode())

    def paths(self, modules: list[str]) -> list[str]:
        """The files of those modules that are the project's own."""
        files = [
            Path(folder, name.replace(".", "/") + ".elm")
            for name in modules
            for folder in self.folders
        ]
        return [file.as_posix() for file in files if (self.root / file).is_file()]

    def reach(self, entries: list[str]) -> dict[str, Source]:
        sources: dict[str, Source] = {}
        waiting = [Path(entry).as_posix() for entry in entries]
        while waiting:
            path = waiting.pop()
            if path not in sources:
                sources[path] = Source(self.read(path))
                waiting.extend(self.paths(sources[path].imports()))
        return dict(sorted(sources.items()))
