"""Flights, the airport's rules, schedules and the checker."""
