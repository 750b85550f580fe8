"""One-dimensional consolidation: a method of its own, and a source of ground settlement for others."""
