"""Schedules as tables, sentences and figures."""
