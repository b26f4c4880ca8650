"""Finding the mistake behind an item's errors, by trying likely repairs on its text.

A repair becomes advice only if checking the repaired text removes the error and adds none. This
package is imported when the first error is found, so correct code pays nothing for it.
"""
