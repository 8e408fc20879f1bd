"""The commands that solve and study the report's problem."""
