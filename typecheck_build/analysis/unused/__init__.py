"""Unused code: `roots` picks the roots, `findings` lists what they miss, `removal` deletes it."""
