"""What the flights still to land must cost at least."""
