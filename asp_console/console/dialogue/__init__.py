"""Asking and showing: a session, and the terminal, pipe or script that it speaks to."""
