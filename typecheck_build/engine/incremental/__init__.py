"""The queries: what a module or an item needs checked, and what can be reused."""
