"""Numerics that know no soil: a bar on springs, a beam on springs, consolidation."""
