"""The public API. Import its names from `typecheck_build`."""
