"""Results as lines, tables, timelines, JSON and CSV."""
