"""A real day at Frankfurt, with a runway lost or a rate imposed."""

from dataclasses import replace

from asp_console import read_flights
from asp_console.model.separation import with_departures
from asp_console.model.times import HOUR
from tests.benchmarks.instances import RECAT, Case
from tests.schedule_referee import Rules

# Time 0 of movements.csv is its first movement, at 04:45.
NOON = 7 * HOUR + 15 * 60


def read_frankfurt(folder, name):
    """As the referee takes them: with no name twice, and categories as numbers."""
    flights = read_flights(folder / "frankfurt" / f"{name}.csv", "recat-eu")
    return [
        replace(flight, name=str(number), category=RECAT.category(flight.category))
        for number, flight in enumerate(flights)
    ]


def disrupted_days(folder, overtake=True):
    arrivals, movements = read_frankfurt(folder, "arrivals"), read_frankfurt(folder, "movements")
    one = Rules(RECAT.rows, overtake=overtake)
    two = replace(one, starts=(0, 0))
    mixed = replace(two, matrix=with_departures(RECAT).rows, departures=True)
    return [
        Case("arrivals on one runway", one, arrivals),
        Case("the same, --max-delay 1800", replace(one, max_delay=1800), arrivals),
        Case(
            "movements, 1=12:00..14:00",
            replace(mixed, closed=((1, NOON, NOON + 2 * HOUR),)),
            movements,
        ),
        Case("arrivals on two, --rate 20", replace(two, rate=20), arrivals),
    ]
