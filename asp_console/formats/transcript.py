"""Moved to recording/transcript.py."""

from ..recording.transcript import (
    ATTENTION,
    HEADER,
    INTERRUPTED,
    Entry,
    Fact,
    Transcript,
    comparable,
    input_text,
    is_input,
)

__all__ = [
    "ATTENTION",
    "HEADER",
    "INTERRUPTED",
    "Entry",
    "Fact",
    "Transcript",
    "comparable",
    "input_text",
    "is_input",
]
