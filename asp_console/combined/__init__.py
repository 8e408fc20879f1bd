"""The commands and functions that need both `report` and `flights`.

`evaluate` and `sweep` accept either the report's problem or a flight list. `solve` needs the flight
scheduler for position shifting on several runways. They are here so that `report` never has to
import `flights`.
"""
