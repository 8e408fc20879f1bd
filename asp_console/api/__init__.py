"""What Python users call, and what the commands call too. Solvers load on first use."""
