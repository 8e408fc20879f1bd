"""One setting of a flight list, over several values."""

import csv
import io
import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console import Flight, sweep_flights
from asp_console.common.progress import watcher
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.scheduler import search
from tests.flights.referee import Rules, brute_force
from tests.running import asp, asp_json, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
MATRIX = [[90, 150, 200], [60, 80, 120], [60, 60, 70]]
SWEEP = "sweep day.csv --matrix '90,150,200;60,80,120;60,60,70'"


@pytest.fixture(autouse=True)
def flights():
    made = [
        Flight("A", 1, 0, None, 5, route="N"),
        Flight("B", 3, 20, None, 40, route="S"),
        Flight("C", 2, 40, None, 90, route="N"),
        Flight("D", 3, 60, None, 10, route="S", operation="departure"),
        Flight("E", 2, 80, None, 70, route="N", operation="departure"),
    ]
    with Path("day.csv").open("w", newline="") as file:
        rows = ((f.name, f.category, f.eta, f.passengers, f.route, f.operation) for f in made)
        csv.writer(file).writerows(
            [("flight", "category", "eta", "pax", "route", "operation"), *rows]
        )
    return made


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("mps", "0..3", [0, 1, 2, 3]),
        ("runways", "3,1,2", [1, 2, 3]),
        ("rate", "10,20,40", [10, 20, 40]),
        ("departure-rate", "10,40", [10, 40]),
        ("max-delay", "10,300,900", [10, 300, 900]),
        ("stagger", "0,30,60", [0, 30, 60]),
        ("route-spacing", "100,300", [100, 300]),
    ],
)
def test_each_point_is_the_optimum(flights, name, text, values):
    key, runways = name.replace("-", "_"), 2 if name == "stagger" else 1

    def optimum(value):
        rules = Rules(MATRIX, starts=(0,) * (value if name == "runways" else runways))
        return brute_force(rules if name == "runways" else replace(rules, **{key: value}), flights)

    found = asp_json(f"{SWEEP} --vary {name}={text} {'--runways 2' * (runways - 1)}")
    optima = list(map(optimum, values))
    assert len(set(optima)) > 1
    assert [(x[key], x["status"], x["value"], x["bound"]) for x in found["points"]] == [
        (value, "infeasible" if best is None else "optimal", best, best)
        for value, best in zip(values, optima, strict=True)
    ]
    assert (found["vary"], found["rows"]["flights"]) == (key, 5)


def test_a_point_without_a_schedule_is_shown_and_the_rest_go_on():
    status, out, _ = asp(f"{SWEEP} --vary max-delay=10,900 --format table")
    assert status == 0
    assert "none exists" in out
    assert "max-delay=10 | no schedule\nmax-delay=900 |####" in out
    assert asp(f"{SWEEP} --vary max-delay=1,2 --plot none.svg").status == 1
    rows = csv.DictReader(asp(f"{SWEEP} --vary max-delay=10,900 --format csv").out.splitlines())
    assert [(x["max_delay"], x["status"]) for x in rows] == [
        ("10", "infeasible"),
        ("900", "optimal"),
    ]


def test_each_point_starts_from_its_neighbour_with_a_limit_of_its_own(monkeypatch):
    calls, real = [], search.find_schedule

    def spy(traffic, stop, start):
        calls.append((stop, start, real(traffic, stop, start)))
        return calls[-1][2]

    monkeypatch.setattr(search, "find_schedule", spy)
    sweep_flights(MATRIX, "day.csv", vary={"mps": range(3)}, time_limit=7)
    stops, starts, found = zip(*calls, strict=True)
    assert starts == ((), found[0].assignments, found[1].assignments)
    assert [stop.seconds for stop in stops] == [7, 7, 7]
    assert stops[0].begun < stops[2].begun


@pytest.mark.parametrize(
    ("name", "strict", "loose"),
    [("stagger", 31, 30), ("route_spacing", 201, 200), ("rate", 29, 30), ("mps", 2, 3)],
)
def test_a_looser_rule_never_looks_worse(monkeypatch, name, strict, loose):
    real, rng = search.find_schedule, random.Random(3)
    crowd = [
        Flight(f"F{n}", rng.randint(1, 3), 30 * n, None, rng.randint(1, 300), route="NESW"[n % 4])
        for n in range(12)
    ]

    def idle_when_loose(traffic, stop, start):
        value = traffic.mps if name == "mps" else traffic.airport.setting(name.replace("_", "-"))
        return real(traffic, WorkLimit(1) if value == loose else stop, start)

    monkeypatch.setattr(search, "find_schedule", idle_when_loose)
    found = sweep_flights(MATRIX, crowd, runways=2, vary={name: [strict, loose]})
    values = {point.setting: point.value for point in found.points}
    alone = sweep_flights(MATRIX, crowd, runways=2, vary={name: [loose]})
    assert list(values) == sorted(values)
    assert values[loose] <= values[strict] < alone.points[0].value
    assert "of the best schedule found" in repr(found)
    assert "BOUND" in found._repr_html_()


def interrupt_at_mps_2(monkeypatch):
    real = search.find_schedule

    def interrupted(traffic, stop, *others, **named):
        if traffic.mps == 2:
            assert not stop.interruptible
            raise KeyboardInterrupt
        return real(traffic, stop, *others, **named)

    monkeypatch.setattr(search, "find_schedule", interrupted)


def test_ctrl_c_keeps_the_points_so_far(monkeypatch):
    interrupt_at_mps_2(monkeypatch)
    status, out, err = asp(f"{SWEEP} --vary mps=0..3 --format json")
    found = json.loads(out)
    assert (status, [x["mps"] for x in found["points"]], found["unsolved"]) == (0, [0, 1], [2, 3])
    assert "lacks mps '2,3'" in err


def test_a_replay_stops_where_ctrl_c_came(monkeypatch):
    with monkeypatch.context() as patch:
        interrupt_at_mps_2(patch)
        patch.setattr(
            "sys.stdin", io.TextIOWrapper(io.BytesIO(f"{SWEEP} --vary mps=0..3\n".encode()))
        )
        asp("--record run.txt")
    assert "Ctrl-C stopped" in Path("run.txt").read_text()
    assert asp("replay --check run.txt").status == 0
    edited = Path("run.txt").read_text().replace('"points": 2', '"points": 0')
    Path("run.txt").write_text(edited)
    assert asp("replay --check run.txt").status == 1


def test_progress_covers_the_whole_sweep():
    reports = []
    token = watcher.set(lambda share, words: reports.append((share, words)))
    try:
        sweep_flights(MATRIX, "day.csv", vary="runways=1,2")
    finally:
        watcher.reset(token)
    assert {(0, "runways=1"), (0.5, "runways=2")} <= set(reports)


def test_a_note_is_given_once():
    assert asp(f"{SWEEP} --vary stagger=10,20,30").err.count("has no effect with one runway") == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "Say what to vary"),
        ("--vary runway=1,2", "Did you mean runways?"),
        ("--vary objective=1,2", "'objective' cannot be varied"),
        ("--vary mps=5..1", "'5..1' runs backwards"),
        ("--vary mps=a..b", "'a..b'"),
        ("--vary rate=0,10", "rate=0"),
        ("--vary runways=1,40", "40 runways"),
        ("--vary mps=1,2 --mps 3", "Leave --mps out"),
        ("--vary mps=1 --sequence 1,2", "Give one of them"),
    ],
)
def test_refusals(options, message):
    assert message in refusal(f"{SWEEP} {options}")


def test_a_queue_takes_no_option_of_a_list():
    assert "--rate is for a flight list" in refusal("sweep --matrix icao --sequence 1,2 --rate 9")
