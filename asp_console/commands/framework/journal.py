"""Moved to recording/journal.py."""

from ...recording.journal import Journal, Playback

__all__ = ["Journal", "Playback"]
