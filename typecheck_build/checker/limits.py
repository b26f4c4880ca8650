"""Bounds on input, far above real code, that turn a hang or a crash into a refusal."""

from typecheck_build.hints import Final

FILE_BYTES: Final = 32 * 1024 * 1024
NESTING: Final = 2_000  # brackets, lambdas, lets and cases inside one another
CHAIN: Final = 100_000  # operators, fields or `else if`s in a row, summed along one path
ARITY: Final = 2_000  # parts of a tuple, and arrows in a kind
KIND_ORDER: Final = 100  # kinds inside the parameters of kinds
TYPE_SIZE: Final = 200_000  # nodes that one walk over a type may visit
SOLVER_STEPS: Final = 50_000_000  # nodes that all the walks of one item may visit
COVERAGE_STEPS: Final = 2_000_000  # pattern cells that one `case` may inspect
SEARCH_STEPS: Final = 100_000  # equations that one search among givens may copy or try


class TypeTooLargeError(Exception):
    """A type exceeds `TYPE_SIZE`. A caller that knows the position reports it."""
