"""Arguments, and one module for each subcommand."""
