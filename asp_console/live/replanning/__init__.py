"""Section 7.2: flights become known one by one, and the plan is updated each time."""
