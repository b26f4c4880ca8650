"""The language server. `server` has its threads, and `features` has the request handlers."""
