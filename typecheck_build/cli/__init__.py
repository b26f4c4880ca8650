"""The `tcb` command, with one file per subcommand, and `tcb-elm`."""
