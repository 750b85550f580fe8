"""Keeps what was signed as it was, and finds out if it is not."""
