"""What the language server shows besides diagnostics."""
