"""Where the prelude lies, and those of its types that literals, lists and `if` need."""

import os

from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.types import Con, interned
from typecheck_build.hints import Final
from typecheck_build.languages import tcb
from typecheck_build.project.layout import ModuleFile

PRELUDE: Final = "Prelude"
# No written import can spell this, so a project may have a module `Prelude` of its own.
PRELUDE_IMPORT: Final = "(prelude)"
_PACKAGE: Final = "tcb"

INT: Final = interned(Con("Int", PRELUDE, _PACKAGE))
TEXT: Final = interned(Con("Text", PRELUDE, _PACKAGE))
BOOL: Final = interned(Con("Bool", PRELUDE, _PACKAGE))
LIST: Final = interned(Con("List", PRELUDE, _PACKAGE, constructor_kind(1)))
BUILT_IN: Final = {con.key: con for con in (INT, TEXT, BOOL, LIST)}


def prelude_file() -> ModuleFile:
    # A compiled module's own `__file__` can name a folder that does not exist.
    location = os.path.join(os.path.dirname(tcb.__file__), "Prelude.tcb")
    return ModuleFile(PRELUDE, f"{_PACKAGE}:Prelude.tcb", location, _PACKAGE, False)
