"""One module for each command, with `run(options, settings)` giving its exit status."""
