"""Settlement under load, and the spring at the pile's head."""
