"""The wording of every message, and one file per output format."""
