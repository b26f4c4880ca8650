"""Files, and the imports between them."""

from typecheck_build.report.message import Table, Template

MESSAGES: Table = {
    ("unknown-module", ""): Template("there is no module `{name}`", suggests=True),
    ("import-cycle", ""): Template(
        "this import is part of a cycle: {cycle}",
        help="move what these modules need from each other into a module of its own",
    ),
}
