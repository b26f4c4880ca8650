"""`python -m typecheck_build` is the `tcb` command."""

import os
import sys

from typecheck_build.cli.main import run

if __name__ == "__main__":
    # `-m` puts the current folder on the path, where a project could pass for an installed plug-in.
    home = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    if not sys.flags.safe_path and sys.path[0] != home:
        del sys.path[0]
    run()
