"""Moved to recording/transcript.py."""

from ..recording.transcript import HEADER, Entry, Fact, Transcript, comparable

__all__ = ["HEADER", "Entry", "Fact", "Transcript", "comparable"]
