"""Subcommands of `foundations`: a module with `HELP`, `add_arguments(parser)` and `run(args)` each."""


class CommandError(Exception):
    """Printed to standard error as it stands; the exit status is 1."""
