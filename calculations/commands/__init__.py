"""The subcommands of `foundations` that compute or review."""
