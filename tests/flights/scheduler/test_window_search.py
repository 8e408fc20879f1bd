import csv
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console import read_flights
from asp_console.flights.model.checker import broken_rule
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from asp_console.flights.model.traffic import value_of
from asp_console.flights.scheduler.search import find_schedule, heuristic_schedule
from tests.benchmarks.instances import busy_day
from tests.benchmarks.tardiness import descent, tardiness_list
from tests.flights.random_lists import searched, traffic_of
from tests.flights.referee import Rules, check_schedule
from tests.flights.scheduler import stress


@pytest.mark.slow
def test_the_heuristic_keeps_every_rule_and_mostly_finds_the_optimum():
    counts = stress.try_heuristic(range(150))
    assert counts["optimal"] > 4 * (counts["worse"] + counts["none found"])


def test_the_heuristic_keeps_positions_that_follow_from_no_mps():
    _, rules, flights = busy_day(3, 1, overtake=True, count=20, load=2)
    positions = [(0, 19)] * 20
    positions[0] = 9, 9
    positions[8] = 0, 1
    traffic = replace(traffic_of(rules, flights), positions=tuple(positions))
    assert broken_rule(traffic, heuristic_schedule(traffic, (), 2)) is None


@pytest.mark.slow
def test_a_busy_day_under_mps_is_as_good_as_the_baseline():
    """tests/benchmarks/mps_beam.cpp reaches this cost at width 128."""
    _, rules, flights = busy_day(3, 1, 3, overtake=True, count=400, load=1.0)
    found = searched(rules, flights, WorkLimit(900_000))
    check_schedule(rules, flights, found)
    assert found.value <= 3_947_067


@pytest.mark.slow
def test_a_search_that_stops_within_a_round_keeps_its_gain_and_repeats_exactly():
    _, rules, flights = busy_day(3, 1, 3, overtake=True, count=400)
    traffic = traffic_of(rules, flights)
    greedy, first, second = (
        find_schedule(traffic, WorkLimit(work)) for work in (1, 90_000, 90_000)
    )
    assert first == second
    assert broken_rule(traffic, first.assignments) is None
    assert value_of(traffic, first.assignments) < value_of(traffic, greedy.assignments)


@pytest.mark.slow
@pytest.mark.parametrize(("tardiness", "spread"), [(0.4, 0.4), (0.6, 0.8)])
def test_free_early_landings_do_as_well_as_a_descent(tardiness, spread):
    case = tardiness_list(30, tardiness, spread, seed=7)
    found = searched(case.rules, case.flights, WorkLimit(400_000))
    check_schedule(case.rules, case.flights, found)
    assert found.value <= descent(case)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::asp_console.Notice")
def test_forty_jobs_reach_the_cost_of_swaps_and_insertions():
    folder = Path(__file__).parents[1] / "cases"
    with (folder / "tardiness-matrix.csv").open() as file:
        matrix = [list(map(int, row)) for row in csv.reader(file)]
    listed = read_flights(folder / "tardiness.csv", matrix=matrix)
    flights = [replace(flight, category=int(flight.category)) for flight in listed]
    assert searched(Rules(matrix, "cost"), flights, WorkLimit(400_000)).value <= 35_098


def test_a_time_limit_stops_the_greedy_rule_on_a_long_list():
    _, rules, flights = busy_day(1, 1, overtake=True, count=1_300, load=1.1)
    traffic = traffic_of(rules, flights)
    found = find_schedule(traffic, TimeLimit(1, begun=-1e9))
    assert found.assignments == fcfs_schedule(traffic)
