"""Memoised queries over modules and items, their store, and the pool that runs them."""
