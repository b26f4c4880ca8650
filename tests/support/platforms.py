"""Marks for tests that need what only some systems have."""

import os
import sys

import pytest

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")

# On macOS, the system's libraries may crash in a forked process.
START_METHODS = [pytest.param("fork", marks=on_linux), "spawn"]
