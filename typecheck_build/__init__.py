"""An incremental, parallel type checker for Elm and for .tcb. docs/embedding.md is the manual.

Each name is imported on first use, so that the `tcb` command pays for none of them.
"""

TYPE_CHECKING = False  # spares importing `typing`
if TYPE_CHECKING:
    from typecheck_build.api import terms, trees, types
    from typecheck_build.api.checking import Error, Typing, check, infer
    from typecheck_build.api.projects import (
        CannotCheckError,
        Diagnostic,
        Project,
        Report,
        check_project,
        check_projects,
    )
    from typecheck_build.api.showing import show
    from typecheck_build.api.solving import Combine, Equal, Generated, Solution, generate, solve

__all__ = [
    "CannotCheckError",
    "Combine",
    "Diagnostic",
    "Equal",
    "Error",
    "Generated",
    "Project",
    "Report",
    "Solution",
    "Typing",
    "check",
    "check_project",
    "check_projects",
    "generate",
    "infer",
    "show",
    "solve",
    "terms",
    "trees",
    "types",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name in ("terms", "trees", "types"):
            return import_module(f"{__name__}.api.{name}")
        if name in __all__:
            for home in ("checking", "solving", "showing", "projects"):
                module = import_module(f"{__name__}.api.{home}")
                if name in module.__all__:
                    return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
