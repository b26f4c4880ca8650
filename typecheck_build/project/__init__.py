"""A project on disk: its root, settings and source folders, and every read of its files."""
