"""The `robosoccer` command: one module in `commands/` for each of its subcommands."""
