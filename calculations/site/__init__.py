"""All of a project's piles at once: one run, one table, one submission."""
