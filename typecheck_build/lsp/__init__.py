"""The language server. `server` runs it, and each file of `features` answers some requests."""
