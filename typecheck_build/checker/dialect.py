"""The few rules on which the languages of this checker differ."""

from typecheck_build.checker.types import Con, Type
from typecheck_build.hints import final


@final
class Dialect:
    """The typing rules that a front end chooses, and its boolean and list types."""

    def __init__(
        self,
        boolean: Type,
        list_constructor: Con,
        *,
        extensible_records: bool = False,
        generalize_lets: bool = True,
        polymorphic_recursion: bool = True,
        shadowing: bool = True,
        recursive_values: bool = True,
        pattern_arity_code: str = "type-mismatch",
    ) -> None:
        self.boolean = boolean
        self.list_constructor = list_constructor
        # Records are rows with a tail variable, instead of products under row equations.
        self.extensible_records = extensible_records
        self.generalize_lets = generalize_lets
        # An annotated definition may use itself at another type.
        self.polymorphic_recursion = polymorphic_recursion
        # A local name may hide another, or an item of its own module.
        self.shadowing = shadowing
        # A `let` binding without parameters may be part of a cycle.
        self.recursive_values = recursive_values
        # The error for a constructor pattern with too many or too few arguments.
        self.pattern_arity_code = pattern_arity_code

    def is_list(self, head: Type) -> bool:
        """Compares keys, because a constructor decoded from the cache may be another object."""
        return isinstance(head, Con) and head.key == self.list_constructor.key
