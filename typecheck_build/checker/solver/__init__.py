"""Type inference: generating constraints, solving them, and generalising."""
