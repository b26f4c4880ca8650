"""The names of `typing`, `collections` and `mypy_extensions` that a check needs.

Importing those takes a fifth of a run that finds no change. mypy and mypyc see the real names.
At run time most have no effect, so stand-ins do.
"""

__all__ = [
    "TYPE_CHECKING",
    "Any",
    "Callable",
    "Final",
    "deque",
    "final",
    "i64",
    "mypyc_attr",
    "u8",
    "u16",
    "u32",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections import deque
    from collections.abc import Callable
    from typing import Any, Final, final

    from mypy_extensions import i64, mypyc_attr, u8, u16, u32
else:
    from _collections import deque
    from _collections_abc import Callable  # which Python has loaded already

    class _Subscriptable:
        def __class_getitem__(cls, argument):
            return cls

    def _unchanged(definition):
        return definition

    Any = Final = _Subscriptable
    i64 = u8 = u16 = u32 = int
    final = _unchanged

    def mypyc_attr(*flags, **options):
        return _unchanged
