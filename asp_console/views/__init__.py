"""Results out: the 1978 lines, tables, pictures, JSON and CSV."""
