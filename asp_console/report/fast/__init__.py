"""The report's recursions with NumPy."""
