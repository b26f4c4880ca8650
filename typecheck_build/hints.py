"""The names of `typing` and `mypy_extensions` that this package needs while it runs.

Importing those two takes a tenth of a run that finds no change. mypy and mypyc see the real names.
At run time they have no effect, so stand-ins do.
"""

__all__ = ["TYPE_CHECKING", "Any", "Final", "final", "i64", "mypyc_attr"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Final, final

    from mypy_extensions import i64, mypyc_attr
else:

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
