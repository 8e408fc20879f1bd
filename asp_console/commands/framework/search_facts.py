"""Moved to recording/searches.py."""

from ...recording.searches import integers

__all__ = ["integers"]
