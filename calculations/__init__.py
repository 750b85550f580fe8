"""What is computed, and who signed it."""
