"""Subcommands of `foundations`: a module with `HELP`, `add_arguments(parser)` and `run(args)` each."""
