"""The index: two more parts of a module's result, which are made only when something asks."""
