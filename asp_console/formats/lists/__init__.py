"""The steps from a flight list's cells to its flights. formats/flights.py takes them in turn."""
