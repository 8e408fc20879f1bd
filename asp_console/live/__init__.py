"""LIVE: replanning as flights become known (Chapter 7)."""
