"""What every area shares: the time matrix, errors, files, tables and plots."""
