"""The one way in which a run ends without a verdict."""


class ProjectError(Exception):
    """The project cannot be checked at all. `report.failures` words each variant."""

    def __init__(self, variant: str, **facts: str) -> None:
        super().__init__(variant, facts)
        self.variant = variant
        self.facts = facts
