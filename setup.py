"""Compiles the hot packages with mypyc. Without a C compiler, the same source installs as it is.

TCB_COMPILE=0 asks for that, and TCB_COMPILE=1 makes a failure to compile an error.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

PACKAGE = Path("typecheck_build")
HOT_FOLDERS = ["checker", "project", "languages", "engine"]
# These are subclassed or patched from outside, run once, or wait on other processes and threads.
COLD_FILES = {
    "__init__",
    "builtin",
    "failure",
    "roots",
    "settings",
    "verification",
    "heap",
    "stack",
}
COLD_FILES |= {"build", "database", "entries", "upkeep", "workspace", "outcome"}
COLD_FILES |= {"executor", "pool", "channel", "forking", "spawning", "cluster", "logs"}


def hot_files() -> list[str]:
    paths = [path for folder in HOT_FOLDERS for path in (PACKAGE / folder).rglob("*.py")]
    return sorted(str(path) for path in paths if path.stem not in COLD_FILES)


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


class ParallelBuild(build_ext):
    """setuptools compiles one extension's files in turn, and mypyc makes one large extension."""

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_at_once(sources, **options):
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                objects = pool.map(lambda source: compile_in_turn([source], **options), sources)
                return [path for paths in objects for path in paths]

        if sys.platform != "win32":
            self.compiler.compile = compile_at_once
        super().build_extensions()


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
        [*flags, *hot_files()],
        opt_level="2",
        debug_level="0",
        multi_file=True,
        group_name="typecheck_build.compiled",
    )
    for extension in compiled:
        # mypyc writes a dotted group's headers here, and then does not look here.
        extension.include_dirs.append(os.path.join("build", PACKAGE))
        if sys.platform != "win32":
            extension.extra_compile_args.append("-Wno-error")
    return compiled


setup(ext_modules=extensions(), cmdclass={"build_ext": ParallelBuild})
