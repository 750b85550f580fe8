"""Load tests and field measurements, reduced to the constants that the design methods use."""
