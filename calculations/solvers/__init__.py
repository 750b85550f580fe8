"""Numerics that know no soil: a bar on springs, a beam on springs and layered consolidation.

Any consistent units will do; the docstrings speak of kN, m and days.
"""
