"""The wording of every message, and one file an output format."""
