"""What every method is made of: the case, the working, the result and the registry."""
