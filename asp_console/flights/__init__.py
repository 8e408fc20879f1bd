"""Flight lists: aircraft with their own arrival times, under an airport's rules."""
