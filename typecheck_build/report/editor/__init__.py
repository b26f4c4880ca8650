"""The words that only the language server shows."""
