"""The pages of calculations and their review."""
