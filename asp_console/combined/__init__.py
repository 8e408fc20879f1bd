"""What joins the report's problem to flight lists: `solve`, `evaluate` and `sweep`."""
