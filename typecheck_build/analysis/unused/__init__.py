"""What no root reaches: `roots` chooses them, `findings` searches, and `removal` edits."""
