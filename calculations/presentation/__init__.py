"""A result made ready to read, in the reader's language and unit of force. Pure: pages and reports share it."""
