"""What LIVE and `simulate` show: each step in `ladder`, and the comparisons in `debrief`."""
