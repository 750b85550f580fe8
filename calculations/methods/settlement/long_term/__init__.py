"""The parts of the head spring under long-term load."""
