import random
import re
import tracemalloc
from dataclasses import replace
from functools import partial

import pytest

from asp_console import Flight, InputError, schedule, solve
from asp_console.common.progress import watcher
from asp_console.flights.model.schedule import checked_schedule
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from asp_console.flights.model.traffic import Assignment
from asp_console.flights.scheduler import position_shifting
from asp_console.flights.scheduler.search import find_schedule
from asp_console.flights.scheduler.tuning import TUNING
from tests.flights.random_lists import random_case, searched, traffic_of
from tests.flights.referee import Rules, brute_force, check_schedule
from tests.flights.scheduler import stress

TWO_KINDS = [[60, 110], [70, 80]]


def congested_list(count, seed=1):
    rng = random.Random(seed)
    return [
        Flight(f"F{n}", rng.randint(1, 2), rng.randint(0, 50 * count), None, rng.randint(1, 400))
        for n in range(count)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_search_agrees_with_brute_force(first):
    statuses = stress.try_cases(range(first, first + 100))
    assert statuses["infeasible", "infeasible"]
    assert statuses["optimal", "feasible"], "no search was too narrow, so no bound was tried"


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(1184, id="time is not traded for cost under deadlines"),
        pytest.param(979, id="a higher early cost keeps a flight from going first"),
        pytest.param(1877, id="flights with different runways do not swap"),
        pytest.param(944, id="a flight that would be early makes nobody wait"),
    ],
)
def test_shortcuts_keep_to_their_conditions(seed):
    """Rare cases, each of which goes wrong if that one condition is dropped."""
    assert stress.try_case(seed, random_case)[0] == "optimal"


def test_a_stagger_is_among_the_conditions_for_being_out_of_the_way():
    rules = Rules([[1]], starts=(0, 0), overtake=True, names=("L", "R"), stagger=20)
    flights = [
        Flight("X", 1, 0, None, 1, runways=("L",)),
        Flight("Y", 1, 5, None, 9, runways=("R",)),
    ]
    assert searched(rules, flights).value == brute_force(rules, flights) == 25


def test_subproblems_keep_the_optimum_when_earliest_times_are_out_of_queue_order():
    rows = [
        (2, 17, 36, 2),
        (2, 24, 37, 7),
        (2, 6, 38, 9),
        (1, 17, 39, 4),
        (1, 25, 40, 5),
        (2, 5, 41, 7),
    ]
    flights = [Flight(f"F{eta}", x, eta, None, load, first) for x, first, eta, load in rows]
    rules = Rules([[5, 3], [6, 7]], overtake=True)
    stress.assert_proves(rules, flights, brute_force(rules, flights), stress.BACKLOG_ONLY)


@pytest.mark.slow
def test_beams_keep_the_optimum_once_a_later_flight_has_landed_early():
    rules = Rules([[10]], "cost", overtake=True)
    flights = [Flight("A", 1, 0), *(Flight(name, 1, 100, None, 1, 50, 1, 5) for name in "BC")]
    for seed in range(4):
        stress.assert_beams_keep_the_optimum(rules, flights, brute_force(rules, flights), seed)


@pytest.mark.parametrize(
    ("rules", "rows"),
    [
        pytest.param(
            Rules([[1, 1, 9], [9, 1, 1], [9, 9, 1]], neighbours_only=True),
            [(1, 0, 0), (1, 0, 1), (2, 0, None), (3, 0, None)],
            id="neighbours of one category keep the least separation",
        ),
        pytest.param(
            Rules([[5, 5], [5, 5]], starts=(0, 0, 0)),
            [(1, 10, None), (1, 11, None), (2, 0, 0)],
            id="no deadline passes to another category",
        ),
        pytest.param(
            Rules([[5]]),
            [(1, 0, 0), (1, 0, 5), (1, 0, 10)],
            id="deadlines that just fit",
        ),
    ],
)
def test_a_flight_leaves_no_more_time_than_those_behind_it_need(rules, rows):
    flights = [Flight(f"F{n}", *row) for n, row in enumerate(rows)]
    stress.assert_beams_keep_the_optimum(rules, flights, brute_force(rules, flights), 0)


@pytest.mark.slow
@pytest.mark.parametrize("tuning", [TUNING, stress.LAGRANGIAN], ids=["usual", "tight"])
def test_solve_shifts_across_runways_under_the_reports_model(tuning, monkeypatch):
    monkeypatch.setattr(position_shifting, "find_schedule", partial(find_schedule, tuning=tuning))
    for seed in range(60):
        rng = random.Random(seed)
        matrix, objective = random_case(seed)[0].matrix[:3], rng.choice(["llt", "tpd"])
        matrix = [row[: len(matrix)] for row in matrix]
        starts = [rng.randint(0, len(matrix)) for _ in range(rng.choice([2, 2, 3]))]
        loads = [rng.randint(0, 9) for _ in matrix]
        queue, mps = rng.choices(range(1, len(matrix) + 1), k=8 - len(starts)), rng.randint(0, 3)
        options = {"objective": objective, "start": starts, "sequence": queue, "mps": mps}
        plan = solve(matrix, loads, **options)
        flights = [Flight(str(n), x, passengers=loads[x - 1]) for n, x in enumerate(queue)]
        rules = Rules(matrix, objective, starts, mps, neighbours_only=True)
        assert plan.value == brute_force(rules, flights), seed
        assert max(map(abs, plan.shifts)) <= mps


def test_solve_refuses_shifting_that_it_cannot_prove(monkeypatch):
    monkeypatch.setattr(position_shifting, "MAX_WORK", 50)
    monkeypatch.setattr(position_shifting, "_WORK_PER_AIRCRAFT", 0)
    with pytest.raises(InputError, match="smaller MPS"):
        solve("report-b", sequence=[1, 3, 2] * 5, mps=3, runways=2)


@pytest.mark.slow
def test_positions_of_their_own_agree_with_mps():
    """Replanning gives each flight its own range of positions; here they all spell out one MPS."""
    for seed in range(150):
        rules, flights = random_case(seed)
        rules = replace(rules, mps=seed % 3)
        ranges = tuple((n - rules.mps, n + rules.mps) for n in range(len(flights)))
        traffic = replace(traffic_of(rules, flights), mps=None, positions=ranges)
        found = checked_schedule(traffic, find_schedule(traffic, TimeLimit(600)))
        assert stress.exact(found.value) == brute_force(rules, flights), seed


def test_separation_holds_beyond_neighbours():
    matrix = [[1, 1, 100], [1, 1, 1], [1, 1, 1]]
    found = schedule(matrix, [Flight(str(x), x, 0) for x in (1, 2, 3)], mps=0)
    assert [landing.time for landing in found.landings] == [0, 1, 100]


@pytest.mark.slow
def test_only_the_flights_in_conflict_are_named():
    flights = [Flight(f"F{n}", 1 + n % 2, 200 * n, 200 * n + 150) for n in range(300)]
    flights += [Flight("X", 1, 30_100, 30_110), Flight("Y", 2, 30_100, 30_110)]
    found = schedule([[60, 60], [60, 60]], flights, time_limit=600)
    assert (found.status, found.unfitted, found.landings) == ("infeasible", ("X", "Y"), ())


def test_only_the_rule_in_the_way_is_named():
    rules = Rules(TWO_KINDS, starts=(0, 0), mps=1, closed=((None, 0, 500),), stagger=5, rate=30)
    found = searched(rules, [Flight("A", 1, 10), Flight("B", 2, 20, 400), Flight("C", 1, 900, 999)])
    assert (found.unfitted, found.obstacles) == (("B",), ("closure",))


@pytest.mark.slow
def test_a_limit_of_work_gives_the_same_schedule_every_time():
    rules, flights = Rules(TWO_KINDS, overtake=True), congested_list(70)
    first, second = (searched(rules, flights, WorkLimit(150_000)) for _ in range(2))
    assert (first, first.status) == (second, "feasible")
    check_schedule(rules, flights, first)


def test_a_starting_schedule_is_kept_unless_it_is_beaten_or_breaks_a_rule():
    flights = [Flight("A", 1, 0, None, 1), Flight("B", 1, 0, None, 1)]
    swapped = (Assignment(1, 1, 0), Assignment(0, 1, 60))
    free, queued = (traffic_of(Rules(TWO_KINDS, overtake=way), flights) for way in (True, False))
    assert find_schedule(free, TimeLimit(600), swapped).assignments == swapped
    assert find_schedule(queued, TimeLimit(600), swapped).assignments == (
        Assignment(0, 1, 0),
        Assignment(1, 1, 60),
    )
    assert find_schedule(free, TimeLimit(600), (Assignment(0, 7, 0),)).bound == 60


@pytest.mark.slow
def test_progress_gives_the_best_value_and_the_gap():
    seen = []
    token = watcher.set(lambda _, text: seen.append(text))
    try:
        found = searched(Rules(TWO_KINDS, overtake=True), congested_list(70), WorkLimit(150_000))
    finally:
        watcher.reset(token)
    best, gap = re.fullmatch(r"best (\d+), gap ([\d.]+)%", seen[-1]).groups()
    assert int(best) == found.value
    assert float(gap) == pytest.approx(100 - 100 * found.bound / found.value, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("unit", [10**7 + 1, 10**14 + 1])
def test_huge_times_go_without_multipliers_and_claim_nothing_false(unit):
    """Three flights want one moment. The best is a gap early, on time, and a gap late."""
    flights = [Flight(name, 1, 5 * unit, None, 1, 1, 1, 1) for name in "ABC"]
    rules = Rules([[unit]], "cost", overtake=True)
    found = searched(rules, flights, WorkLimit(30_000))
    check_schedule(rules, flights, found)
    assert found.bound <= 2 * unit <= found.value


@pytest.mark.slow
def test_a_list_that_spans_a_year_needs_no_table_over_it():
    """Two flights a month want the same second, so one of each pair lands a gap early."""
    month = 30 * 86_400 + 1
    flights = [Flight(f"F{n}", 1, (1 + n // 2) * month, None, 1, 0, 1, 3) for n in range(24)]
    tracemalloc.start()
    try:
        found = searched(Rules([[61]], "cost", overtake=True), flights)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (found.status, found.value) == ("optimal", 12 * 61)
    assert peak < 50e6


@pytest.mark.parametrize(
    ("flights", "options", "message"),
    [
        ([], {}, "no flights"),
        ([Flight("A", "Q")], {}, "Flight 'A': The matrix has no category 'Q'"),
        ([Flight("A", 1, 1.5)], {}, "Flight 'A': eta .seconds. must be a whole number"),
        ([Flight("A", 1, passengers=10**18), Flight("B", 1, 1, None, 7)], {}, "too large"),
        ([Flight("A", 1, 5), Flight("A", 2, 5)], {}, "listed twice"),
        ([Flight("A", 1, 5, 4)], {}, "deadline is before its eta"),
        ([Flight("A", 1, 5, 5, earliest=6)], {}, "deadline is before its earliest time"),
        ([Flight("A", 1, late_cost=-1)], {}, "late cost must be a number from 0"),
        ([Flight("A", 1, early_cost=float("nan"))], {}, "early cost must be a number"),
        ([Flight("A", 1, late_cost=1 / 3)], {}, "more than 6 decimals"),
        ([Flight("A", 1, operation="taxi")], {}, "no operation 'taxi'"),
        ([Flight("A", 1, runways=("09",))], {"runways": ["27L", "27R"]}, "no runway '09'"),
        ([Flight("A", 1)], {"time_limit": 0}, "above 0"),
        ([Flight("A", 1)], {"passengers": [1]}, "one per category"),
    ],
)
def test_bad_flights_are_refused(flights, options, message):
    with pytest.raises(InputError, match=message):
        schedule("icao", flights, **options)
