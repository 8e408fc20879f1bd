"""The shortest round trip, as a landing problem (Chapter 3).

Each city is a category with one aircraft, distances are separations, and the objective is the
last landing time. Home is both the zeroth landing and an aircraft that waits. Nothing can
afford to follow that aircraft, so it lands last and closes the trip.
"""

import math

from ...model.cities import Cities, Tour
from ...model.errors import TooLargeError
from ...model.problem import Objective
from .table import Table, table_fits
from .task import Task

_HOME = 1


def shortest_tour(cities: Cities) -> Tour:
    task = _landing_task(cities)
    if not table_fits(task):
        raise TooLargeError(
            f"With distances of this many digits, the table for {cities.size} cities does not fit "
            "in memory. Round the distances, or use fewer cities."
        )
    *visits, home = Table(task).identify(0, task.counts)
    return Tour(cities, (home, *visits))


def _landing_task(cities: Cities) -> Task:
    numbers = range(_HOME, cities.size + 1)
    exact = [[cities.distance(start, end) for end in numbers] for start in numbers]
    scale = math.lcm(*(distance.denominator for row in exact for distance in row))
    from_home, *others = (tuple(int(distance * scale) for distance in row) for row in exact)
    longer_than_any_tour = sum(map(max, [from_home, *others])) + 1
    ones = (1,) * cities.size
    gaps = ((longer_than_any_tour,) * cities.size, *others)
    return Task(tuple(numbers), gaps, (from_home,), ones, ones, Objective.LLT)
