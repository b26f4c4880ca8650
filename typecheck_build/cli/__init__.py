"""The `tcb` command: one file a subcommand."""
