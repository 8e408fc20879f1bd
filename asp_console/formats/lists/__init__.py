"""Moved up to formats/."""
