"""Printing types, and pointing out where two differ."""
