"""The report's problem: every aircraft waits from time 0, and only neighbours are separated."""
