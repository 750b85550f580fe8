"""Borings, piles and the values that follow from them. Pure: no Django."""
