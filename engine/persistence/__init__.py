"""Ordinary persistent homology along one path, on a complex and arrays of steps."""
