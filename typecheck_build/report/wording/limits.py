"""Messages for code that exceeds a limit, and for internal errors."""

from typecheck_build.report.message import Table, Template

MESSAGES: Table = {
    ("too-complex", ""): Template("this is too large to check", note="the limit is {limit}"),
    ("too-complex", "type"): Template(
        "a type here grows to more than {limit} parts",
        help="look for a value that is paired with itself again and again, and name its type",
    ),
    ("too-complex", "solving"): Template(
        "the types of this definition take more than {limit} steps to solve",
        help="split it into definitions with annotations",
    ),
    ("too-complex", "patterns"): Template(
        "these patterns take more than {limit} steps to check for coverage",
        help="match on fewer values at once, with one `case` inside another",
    ),
    ("too-complex", "nesting"): Template(
        "this is nested more than {limit} levels deep",
        help="move the inner parts into definitions of their own",
    ),
    ("too-complex", "chain"): Template(
        "this chain has more than {limit} links",
        help="split it over several definitions",
    ),
    ("internal-error", "exception"): Template(
        "tcb failed while checking this",
        note="{cause}",
        help="this is a bug in tcb and says nothing about your code; please report it",
    ),
    ("internal-error", "worker-died"): Template(
        "each worker that tried to check this died",
        help="if the machine did not run out of memory, this is a bug in tcb; please report it",
    ),
}
