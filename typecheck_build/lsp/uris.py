"""Editors spell one file's URI in many ways, so the server knows a file by its path."""

from __future__ import annotations

import os
import re

from pygls.uris import to_fs_path

_LOCAL_HOST = re.compile(r"^file://localhost(?=/)", re.IGNORECASE)


def path_of(uri: str) -> str:
    """Empty for what is no file."""
    path = to_fs_path(_LOCAL_HOST.sub("file://", uri))
    return os.path.normpath(path) if path and os.path.isabs(path) and "\0" not in path else ""
