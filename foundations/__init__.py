"""The site: projects, people, borings and piles."""

__version__ = "0.1.0"
