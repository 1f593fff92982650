"""Guided lessons: their file format, how answers are checked, and the five that ship."""
