import random
from dataclasses import replace

import pytest

from asp_console import Flight, InputError, schedule, solve
from asp_console.solvers.scheduling import pieces, shifting
from tests.schedule_referee import brute_force, check_schedule

SEEDS = range(300)


def random_case(seed):
    rng = random.Random(seed)
    size, runways = rng.randint(1, 4), rng.choice([1, 1, 2, 2, 3])
    gaps = rng.choice([range(4), range(1, 60), [0, 2, 5, 50]])
    matrix = [[rng.choice(gaps) for _ in range(size)] for _ in range(size)]
    count = rng.randint(1, {1: 7, 2: 5, 3: 4}[runways] + seed % 2 * (size < 4))
    has_eta, deadlines = rng.random() < 0.75, rng.choice([0, 0, 0.4, 1])
    span, offset = rng.choice([1, 2, 5]) * max(gaps) // runways, rng.choice([0, 0, 7, 10**10])
    flights = []
    for number in range(count if has_eta else min(count, 6 - runways)):
        eta = offset + rng.randint(0, span) if has_eta else None
        latest = (eta or 0) + rng.randint(0, 2 * max(gaps)) if rng.random() < deadlines else None
        flights.append(Flight(f"F{number}", rng.randint(1, size), eta, latest, rng.randint(0, 9)))
    starts = [rng.randint(0, size) for _ in range(runways)]
    return (
        matrix,
        flights,
        rng.choice(["tpd", "tpd", "llt"]),
        starts,
        rng.choice([None, None, 0, 1, 2]),
    )


@pytest.fixture(params=["as it is", "narrow and divided"])
def search(request, monkeypatch):
    """Small lists fit in the first sweep, so the second setting forces the other paths."""
    if request.param != "as it is":
        monkeypatch.setattr(pieces, "_WIDTHS", (1, 2, 4, 4096))
        monkeypatch.setattr(pieces, "_MAX_BAND", -1)
        monkeypatch.setattr(pieces, "_EASY_LABELS", 1)
        monkeypatch.setattr(pieces, "_SHORTEST_HALF", 1)
        monkeypatch.setattr(pieces, "_LONG", 4)


def test_schedules_agree_with_brute_force(search):
    statuses = set()
    for seed in SEEDS:
        matrix, flights, objective, starts, mps = random_case(seed)
        found = schedule(
            matrix, flights, objective=objective, start=starts, mps=mps, time_limit=600
        )
        expected = brute_force(matrix, flights, objective, starts, mps)
        assert found.value == expected, seed
        assert found.status == ("infeasible" if expected is None else "optimal"), seed
        statuses.add(found.status)
        if expected is not None:
            check_schedule(matrix, flights, found, objective, starts, mps)
            continue
        named = [f if f.name in found.unfitted else replace(f, latest=None) for f in flights]
        assert brute_force(matrix, named, objective, starts, mps) is None, seed
    assert statuses == {"optimal", "infeasible"}


def test_a_search_cut_short_keeps_its_bound_below_the_optimum(monkeypatch):
    monkeypatch.setattr(pieces, "_WIDTHS", (1,))
    monkeypatch.setattr(pieces, "_MAX_BAND", -1)
    monkeypatch.setattr(pieces, "_SHORTEST_HALF", 1)
    monkeypatch.setattr(pieces, "_LONG", 4)
    unproved = 0
    for seed in SEEDS:
        matrix, flights, objective, starts, mps = random_case(seed)
        found = schedule(
            matrix, flights, objective=objective, start=starts, mps=mps, time_limit=600
        )
        if found.status == "feasible":
            unproved += 1
            check_schedule(matrix, flights, found, objective, starts, mps)
            assert found.bound <= brute_force(matrix, flights, objective, starts, mps), seed
    assert unproved > 10


def test_solve_shifts_across_runways_under_the_reports_model(search):
    for seed in range(120):
        rng = random.Random(seed)
        matrix, _, objective, _, _ = random_case(seed)
        starts = [rng.randint(0, len(matrix)) for _ in range(rng.choice([2, 2, 3]))]
        loads = [rng.randint(0, 9) for _ in matrix]
        queue, mps = rng.choices(range(1, len(matrix) + 1), k=8 - len(starts)), rng.randint(0, 3)
        flights = [Flight(str(n), x, passengers=loads[x - 1]) for n, x in enumerate(queue)]
        plan = solve(matrix, loads, objective=objective, start=starts, sequence=queue, mps=mps)
        assert plan.value == brute_force(matrix, flights, objective, starts, mps, True), seed
        assert max(map(abs, plan.shifts)) <= mps


def test_solve_refuses_shifting_that_it_cannot_prove(monkeypatch):
    monkeypatch.setattr(shifting, "MAX_WORK", 50)
    with pytest.raises(InputError, match="smaller MPS"):
        solve("report-b", sequence=[1, 3, 2] * 5, mps=3, runways=2)


def test_separation_holds_beyond_neighbours():
    matrix = [[1, 1, 100], [1, 1, 1], [1, 1, 1]]
    flights = [Flight(str(x), x, 0) for x in (1, 2, 3)]
    found = schedule(matrix, flights, mps=0)
    check_schedule(matrix, flights, found, mps=0)
    assert [landing.time for landing in found.landings] == [0, 1, 100]


def test_only_the_flights_in_conflict_are_named():
    flights = [Flight(f"F{n}", 1 + n % 2, 200 * n, 200 * n + 150) for n in range(300)]
    flights += [Flight("X", 1, 30_100, 30_110), Flight("Y", 2, 30_100, 30_110)]
    found = schedule([[60, 60], [60, 60]], flights, time_limit=600)
    assert (found.status, found.unfitted, found.landings) == ("infeasible", ("X", "Y"), ())


@pytest.mark.parametrize(
    ("flights", "options", "message"),
    [
        ([], {}, "no flights"),
        ([("A", 1)], {}, "Expected a Flight"),
        ([Flight("A", "Q")], {}, "Flight 'A': The matrix has no category 'Q'"),
        ([Flight("A", 1, 1.5)], {}, "Flight 'A': eta .seconds. must be a whole number"),
        ([Flight("A", 1, passengers=10**18)], {}, "too large"),
        ([Flight("A", 1)], {"passengers": dict.fromkeys([1, 2, 3, 4], 9)}, "Expected a list"),
        ([Flight("A", 1)], {"time_limit": 0}, "above 0"),
        ([Flight("A", 1)], {"passengers": [1]}, "one per category"),
    ],
)
def test_bad_flights_are_refused(flights, options, message):
    with pytest.raises(InputError, match=message):
        schedule("icao", flights, **options)
