"""Answers about an open file, from its present text and the interfaces of the last check.

None of this touches the engine's own program or store, so it can run while a check does.
Everything here needs a deep stack.
"""
