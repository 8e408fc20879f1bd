"""Flights with times of their own. `search.py` is the way in; docs/scheduler.md explains it."""
