"""Vertical capacity by a standard's formulas, and the reduction of the tip on a thin bearing layer."""
