"""The report's results as the lines of 1978, tables and figures."""
