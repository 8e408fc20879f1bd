"""Text in: typed numbers, matrices, flight lists and transcripts."""
