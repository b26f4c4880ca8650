"""The names of `typing`, `collections.abc` and `mypy_extensions` that annotations here need.

Importing those takes a fifth of a run that finds no change. mypy and mypyc see the real names.
At run time they have no effect, so stand-ins do.
"""

__all__ = ["TYPE_CHECKING", "Any", "Callable", "Final", "final", "i64", "mypyc_attr"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Final, final

    from mypy_extensions import i64, mypyc_attr
else:
    from _collections_abc import Callable  # which Python has loaded already

    class _Subscriptable:
        def __class_getitem__(cls, argument):
            return cls

    def _unchanged(definition):
        return definition

    Any = Final = _Subscriptable
    i64 = int
    final = _unchanged

    def mypyc_attr(*flags, **options):
        return _unchanged
