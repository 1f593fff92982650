"""Shortening representative cycles."""
