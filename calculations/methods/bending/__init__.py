"""Bending of a pile as a beam on springs (Takahashi 1985, part II)."""
