"""The report's problem and its studies as Python functions."""
