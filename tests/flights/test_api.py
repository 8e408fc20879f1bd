"""`schedule` and `read_flights` as Python programs call them."""

import io
import itertools
import math
import random
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest

from asp_console import Flight, InputError, Notice, read_flights, schedule
from asp_console.common.matrix import Matrix
from asp_console.flights.api.scheduling import overtaking_may_gain
from asp_console.flights.model.airport import Airport
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.traffic import Goal
from tests.flights.referee import Rules, brute_force

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")

TWO = [Flight("A", "M", 0), Flight("B", "M", 0)]
RECORDS = [
    {"callsign": "BIG", "type": "B77W", "eta": "2026-03-01 10:00", "pax": 300, "runway": "27R"},
    {"callsign": "NEXT", "type": "A320", "eta": "2026-03-01 10:01", "pax": None, "runway": "27R"},
]


@pytest.fixture
def frame():
    table = pd.DataFrame(RECORDS)
    table.to_csv("list.csv", index=False)
    return table.assign(eta=pd.to_datetime(table["eta"]))


def test_every_kind_of_source_gives_the_same_table(frame):
    for source in ("list.csv", Path("list.csv"), RECORDS, frame, read_flights("list.csv")):
        for found in (schedule("icao", source), schedule(source)):
            table = pd.DataFrame(found.landings)
            assert table[["flight", "time", "passengers", "clock"]].to_numpy().tolist() == [
                ["BIG", 0, 300, "2026-03-01 10:00:00"],
                ["NEXT", 148, 1, "2026-03-01 10:02:28"],
            ]


def test_flights_that_were_read_are_scheduled_as_their_file_is(frame):
    flights = read_flights("list.csv")
    assert flights[0] == Flight("BIG", "H", 0, None, 300, runways=("27R",))
    assert [each.category for each in schedule("recat-eu", flights).landings] == [2, 4]
    assert schedule(flights, runways=2).llt == 60
    assert schedule(flights, runways=["27L", "27R"]).llt == 148
    assert schedule(flights, closed=[(frame["eta"][1], "10:10")]).llt == 600
    del flights[0]
    assert [each.flight for each in schedule(flights, runways="27R").landings] == ["NEXT"]


def test_the_matrix_may_be_a_file():
    Path("m.csv").write_text("leader,H,M\nH,1,2\nM,3,44\n")
    assert schedule("m.csv", TWO).llt == schedule(Path("m.csv"), TWO).llt == 44


def test_notices_are_warnings_at_the_callers_line():
    with pytest.warns(Notice, match="of 80 in place of 720") as caught:
        schedule("icao", [Flight("A", "M", 0, passengers=1), Flight("B", "M", 0, passengers=9)])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "llt"),
    [
        ({"start": "M"}, 160),
        ({"runways": "27L,27R", "stagger": 30}, 30),
        ({"rate": 20}, 180),
        ({"closed": "0..100"}, 180),
        ({"closed": [(0, 100), "150..200"]}, 200),
        ({"runways": ["N", "S"], "closed": [("S", 0, 50)], "max_delay": 50}, 50),
        ({"max_delay": 50}, None),
    ],
)
def test_rules(arguments, llt):
    assert schedule("icao", TWO, **arguments).llt == llt


def test_no_argument_raises_anything_but_input_error(frame):
    names = "passengers objective start mps runways time_limit overtake closed stagger rate"
    names += " max_delay columns where times sheet unknown matrix flights"
    values = ["x", -1, 1.5, float("nan"), 10**400, b"\xff", [None], [[1], 2], {1: []}, object()]
    usable = [("time_limit", 1.5), ("where", {1: []})]
    for name, value, flights in itertools.product(names.split(), values, (TWO, "list.csv")):
        if (name, value) not in usable:
            with pytest.raises(InputError):
                print(name, value, schedule(**{"matrix": "icao", "flights": flights, name: value}))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"flights": TWO, "time_limit": True}, "number of seconds"),
        ({"flights": [TWO[0], TWO[0]]}, "twice"),
        ({"flights": [Flight("A", 2)]}, "no matrix"),
        ({"matrix": "icao"}, "no flights"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        schedule(**arguments)


@pytest.mark.slow
def test_the_overtaking_trial_is_skipped_only_where_overtaking_gains_nothing():
    rng, skipped = random.Random(7), 0
    for _ in range(300):
        rows = [[rng.randint(0, 4) for _ in range(2)] for _ in range(2)]
        flights = []
        for name in "ABC":
            eta = rng.randint(2, 5)
            latest, earliest = rng.choice([None, eta + 3]), eta - rng.randint(0, 2)
            weights = rng.randint(1, 2), earliest, rng.randint(1, 2), rng.randint(1, 2)
            flights.append(Flight(name, rng.randint(1, 2), eta, latest, *weights))
        goal = rng.choice(list(Goal))
        traffic = line_up(Matrix.of(rows), flights, Airport(), objective=goal)
        if not overtaking_may_gain(traffic):
            skipped += 1
            rules = Rules(rows, goal.value)
            assert brute_force(rules, flights) == brute_force(
                replace(rules, overtake=True), flights
            )
    assert skipped > 50


def test_an_open_file_and_an_absurd_time_limit_get_their_remedies():
    with pytest.raises(InputError, match="Give its path"):
        schedule(io.StringIO("flight,category\nA,M"))
    for limit in (Decimal("sNaN"), 10**400):
        with pytest.raises(InputError, match="as in 10"):
            schedule([[1]], [Flight("A", 1)], time_limit=limit)


@pytest.mark.parametrize("heading", ["eta", "arr_time", "eta (min)"])
@pytest.mark.parametrize(
    "seconds", [[0, 20 * 3600], [3600, 48 * 3600], [1000, 1200], [0.000001, 1.5]]
)
def test_timedeltas_are_durations(heading, seconds):
    records = [{"category": "M", heading: timedelta(seconds=each)} for each in seconds]
    for source in (records, pd.DataFrame(records)):
        with pytest.warns(Notice) as notes:
            flights = read_flights(source)
        assert [flight.eta for flight in flights] == list(map(math.ceil, seconds))
        assert not any("clock" in str(each.message) for each in notes)


def test_deadlines_and_closures_may_be_durations_too():
    day = timedelta(days=1)
    records = [{"category": "M", "eta": day, "latest": 3 * day}]
    assert read_flights(records)[0].latest == 3 * 86400
    assert schedule(records, closed=[(day, 2 * day)]).llt == 2 * 86400


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"eta": [timedelta(0), timedelta(seconds=-5)]}, "Row 2.*between 0"),
        ({"eta": ["10:00"] * 2, "latest": [timedelta(minutes=10)] * 2}, "'600 s' is not a time"),
        ({"eta": [timedelta(0)] * 2, "date": ["2026-03-01", "2026-03-02"]}, "several dates"),
        ({"offset": [timedelta(0)] * 2}, "times in 'offset'"),
    ],
)
def test_a_duration_is_never_guessed_at(columns, message):
    with pytest.raises(InputError, match=message):
        read_flights(pd.DataFrame({"category": ["M", "H"], **columns}))
