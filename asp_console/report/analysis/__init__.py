"""Appendices A-D, heuristics and the figures that the report published."""
