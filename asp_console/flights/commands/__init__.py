"""The commands for flight lists."""
