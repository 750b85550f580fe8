"""Design studies, which run the other methods many times."""
