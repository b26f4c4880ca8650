"""Compiles the hot packages with mypyc. Without a C compiler, the same source installs as it is.

TCB_COMPILE=0 asks for that, and TCB_COMPILE=1 makes a failure to compile an error.
"""

import hashlib
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

PACKAGE = Path("typecheck_build")
COMPILED_FOLDERS = ["checker", "project", "languages", "engine"]
# These are subclassed or patched from outside, run once, or wait on other processes and threads.
INTERPRETED_FILES = {
    *("__init__", "builtin", "failure", "origin", "plugins", "roots", "settings"),
    *("build", "database", "entries", "upkeep", "verification"),
    *("batch", "heap", "outcome", "stack", "workspace"),
    *("cluster", "logs", "processes", "spawning"),
}
# mypyc refuses a call that the platform lacks.
if sys.platform != "linux":
    INTERPRETED_FILES |= {"forking", "pipes", "shared_file"}
# Each is compiled as one C file, so that calls between its modules can be inlined.
UNITS = ["languages/elm", "languages/tcb", "checker", "engine"]
# Only code with errors in it reaches these, and optimising takes most of the build's time.
UNOPTIMISED_FOLDERS = {"advice", "recovery"}
UNOPTIMISED = "unoptimised"


def source_files(is_compiled: bool) -> list[Path]:
    paths = [path for folder in COMPILED_FOLDERS for path in (PACKAGE / folder).rglob("*.py")]
    chosen = [path for path in paths if (path.stem not in INTERPRETED_FILES) == is_compiled]
    return sorted(chosen, key=Path.as_posix)


def source_list() -> str:
    """A hash of the compiled files, then the paths of the rest, for `engine/cache/build.py`."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in source_files(True)))
    others = [path for path in source_files(False) if path.stem != "__init__"]
    return "\n".join([digest.hexdigest(), *(p.relative_to(PACKAGE).as_posix() for p in others)])


def has_c_compiler() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        command = build_ext(Distribution({"ext_modules": [Extension("probe", [str(source)])]}))
        command.build_lib = command.build_temp = folder
        try:
            command.ensure_finalized()
            command.run()
        except (BaseError, CCompilerError, OSError):
            return False
    return True


def unit_of(source: str) -> str:
    """mypyc names a module's C file after its path, with three underscores between the parts."""
    _, *parts = Path(source).stem.split("___")
    if not parts:
        return "checker"  # mypyc's own run-time library, which the checker calls most
    if UNOPTIMISED_FOLDERS.intersection(parts):
        return UNOPTIMISED
    return next((unit for unit in UNITS if "/".join(parts).startswith(f"{unit}/")), "other")


def joined_into_units(sources: list[str]) -> list[str]:
    """The largest first, so that it does not end up compiling last and alone."""
    units: dict[str, list[str]] = {}
    for source in sources:
        units.setdefault(unit_of(source), []).append(source)
    paths = []
    for name in sorted(units, key=lambda name: -sum(map(os.path.getsize, units[name]))):
        path = Path("build", f"{name.replace('/', '_')}_unit.c")
        path.write_text("".join(f'#include "{Path(each).resolve()}"\n' for each in units[name]))
        paths.append(str(path))
    return paths


class ParallelBuild(build_ext):
    """setuptools compiles one extension's files in turn, and mypyc makes one large extension."""

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_one(source, extra_postargs, **options):
            level = ["-O0"] if UNOPTIMISED in source else []
            return compile_in_turn([source], extra_postargs=[*extra_postargs, *level], **options)

        def compile_at_once(sources, **options):
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                objects = pool.map(lambda source: compile_one(source, **options), sources)
                return [path for paths in objects for path in paths]

        if sys.platform != "win32":
            self.compiler.compile = compile_at_once
            self.parallel = os.cpu_count()
        super().build_extensions()
        Path(self.build_lib, PACKAGE, "compiled.txt").write_text(source_list(), encoding="utf-8")


def extensions() -> list[Extension]:
    choice = os.environ.get("TCB_COMPILE")
    # An editable install must follow its source.
    if choice == "0" or {"editable_wheel", "egg_info", "dist_info", "sdist"} & set(sys.argv):
        return []
    if choice != "1" and not has_c_compiler():
        print("tcb: no C compiler, so installing the interpreted build", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    # Only what is compiled needs its types checked, so the extras need not be installed.
    flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    compiled = mypycify(
        [*flags, *map(str, source_files(True))],
        opt_level="2",
        debug_level="0",
        multi_file=True,
        group_name="typecheck_build.compiled",
    )
    for extension in compiled:
        # mypyc writes a dotted group's headers here, and then does not look here.
        extension.include_dirs.append(os.path.join("build", PACKAGE))
        if sys.platform != "win32":
            no_stubs = ["-fno-plt"] if sys.platform == "linux" else []  # most calls go into Python
            extension.extra_compile_args = [*extension.extra_compile_args, "-w", *no_stubs]
            if len(extension.sources) > 1:
                extension.sources = joined_into_units(extension.sources)
    return compiled


setup(ext_modules=extensions(), cmdclass={"build_ext": ParallelBuild})
