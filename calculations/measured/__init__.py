"""Storing load tests, and carrying what was measured into the design. For pages and API alike."""
