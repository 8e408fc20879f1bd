"""Sweeps with random runs, and over matrices, closures, demand and grids."""

import csv
import json
import statistics
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

from asp_console import Flight, InputError, Matrix, Notice, schedule, sweep_flights
from asp_console.common import workers
from asp_console.flights.api.scenarios import Experiment
from asp_console.flights.model.airport import Airport
from asp_console.flights.model.draws import drawn
from asp_console.flights.model.fcfs import fcfs_schedule
from asp_console.flights.model.queue import line_up
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import SearchResult, value_of
from asp_console.flights.scheduler import search
from tests.flights.referee import Rules, brute_force
from tests.running import asp, asp_json, environment, process, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
MATRIX = [[90, 150], [60, 80]]
FLIGHTS = [Flight(f"F{n}", 1 + n % 2, 40 * n, None, 10 + 30 * n) for n in range(5)]
DAY = "flight,type,eta\nA,B77W,08:00\nB,A320,08:00\nC,B763,08:01\nD,A320,08:02\nE,E190,08:05\n"


@pytest.fixture(autouse=True)
def day(monkeypatch):
    Path("day.csv").write_text(DAY)
    monkeypatch.setattr(workers, "core_count", lambda: 1)


def etas(point):
    return {landing.flight: landing.eta for landing in point.schedule.landings}


def test_jitter_moves_a_whole_time_window_by_one_uniform_draw():
    flight = Flight("A", 1, eta=1, earliest=0, latest=50)
    traffic = line_up(Matrix.of(MATRIX), [flight], Airport())
    moved = [drawn(traffic, 1, run, 2, 100).queue[0] for run in range(1000)]
    assert {(each.earliest - each.eta, each.latest - each.eta) for each in moved} == {(-1, 49)}
    counts = Counter(each.eta - 1 for each in moved)
    assert sorted(counts) == [-2, -1, 0, 1, 2]
    # Four standard deviations of a binomial count.
    assert all(abs(count - 200) < 51 for count in counts.values())


@pytest.mark.parametrize("seed", range(3))
def test_every_point_is_the_optimum_for_the_same_draws(seed):
    points = sweep_flights(MATRIX, FLIGHTS, vary="mps=0,2", jitter=100, runs=1, seed=seed).points
    assert etas(points[0]) == etas(points[1]) != {each.name: each.eta for each in FLIGHTS}
    moved = [replace(each, eta=etas(points[0])[each.name] + 100) for each in FLIGHTS]
    for point in points:
        assert point.value == brute_force(Rules(MATRIX, mps=point.setting), moved)
        assert point.interval == {"value": None, "mean_delay": None}


def test_a_closure_without_a_start_covers_a_flight_that_moves_before_time_0():
    point = sweep_flights(MATRIX, FLIGHTS[:1], closed="..500", jitter=100, runs=8).points[0]
    assert min(point.values) >= 10 * 400


def test_intervals_and_paired_differences_follow_students_formula():
    first, second = sweep_flights(MATRIX, FLIGHTS, vary="runways=1,2", jitter=60, runs=5).points
    differences = [
        after - before for before, after in zip(first.values, second.values, strict=True)
    ]
    for sample, mean, interval in [
        (first.values, first.value, first.interval),
        (differences, second.difference["value"], second.difference["interval"]),
    ]:
        # The tables give t = 2.7764 for four degrees of freedom.
        margin = 2.7764 * statistics.stdev(sample) / 5**0.5
        assert mean == pytest.approx(statistics.mean(sample))
        assert interval["value"] == pytest.approx((mean - margin, mean + margin), rel=1e-3)


@pytest.mark.slow
def test_the_intervals_cover_the_true_mean_and_the_true_difference(monkeypatch):
    """Two flights are due together. The later waits for what the jitter leaves of the spacing."""
    moves = range(-50, 51)

    def in_queue_order(traffic, *_):
        """For two equal flights this is optimal, and far quicker than the search."""
        assignments = tuple(fcfs_schedule(traffic))
        return SearchResult(assignments, value_of(traffic, assignments))

    monkeypatch.setattr(search, "find_schedule", in_queue_order)

    def true_mean(spacing):
        return statistics.mean(max(spacing - abs(a - b), 0) for a, b in product(moves, moves))

    truths = true_mean(100), true_mean(10) - true_mean(100)
    pair = [Flight("A", 1, 0), Flight("B", 1, 0)]
    covered = Counter()
    for seed in range(200):
        result = sweep_flights([[1]], pair, vary="rate=36,360", jitter=50, runs=8, seed=seed)
        first, second = result.points
        intervals = first.interval, second.difference["interval"]
        for truth, interval in zip(truths, intervals, strict=True):
            covered[truth] += interval["value"][0] <= truth <= interval["value"][1]
    # 95% of 200 is 190, with a standard deviation of 3.
    assert all(181 <= covered[truth] <= 199 for truth in truths), covered


@pytest.mark.slow
def test_runs_without_a_schedule_are_counted_and_shown():
    line = "sweep day.csv --max-delay 230 --jitter 150 --runs 12"
    (point,) = asp_json(line)["points"]
    solved = [value for value in point["values"] if value is not None]
    lacking = 12 - len(solved)
    assert 0 < lacking < 12
    assert point["value"] == pytest.approx(statistics.mean(solved), abs=0.001)
    assert (point["statuses"]["infeasible"], point["status"]) == (lacking, "feasible")
    sentence = f"{lacking} of 12 searches gave no schedule"
    assert sentence in asp(line).out
    _, out, err = asp(f"{line} --format csv")
    assert sentence in err
    assert next(csv.DictReader(out.splitlines()))["runs_infeasible"] == str(lacking)
    with pytest.warns(Notice, match=sentence):
        sweep_flights("day.csv", max_delay=230, jitter=150, runs=12)


def test_runs_without_a_proof_are_counted_and_shown(monkeypatch):
    real = search.find_schedule
    monkeypatch.setattr(search, "find_schedule", lambda traffic, *_: real(traffic, WorkLimit(1)))
    crowd = [Flight(f"F{n}", 1 + n % 2, 20 * n, None, 1 + 37 * n % 300) for n in range(14)]
    with pytest.warns(Notice, match="3 of 3 searches ended without a proof"):
        result = sweep_flights(MATRIX, crowd, jitter=10, runs=3)
    assert result.points[0].bound < result.points[0].value
    assert "BOUND" in result._repr_html_()


def test_ctrl_c_keeps_the_finished_runs_and_they_replay(monkeypatch, record):
    line = "sweep day.csv --jitter 60 --vary runways=1,2 --runs"
    expected = asp_json(f"{line} 2")["points"]
    real = Experiment.solve_next

    def interrupted(self, search, run, solved):
        if run == 2 and solved:
            raise KeyboardInterrupt
        return real(self, search, run, solved)

    with monkeypatch.context() as patch:
        patch.setattr(Experiment, "solve_next", interrupted)
        result = asp_json(f"{line} 5")
        assert "after 2 of 5 runs" in record(f"{line} 5")
    assert (result["runs"], result["points"]) == (2, expected)
    assert asp("replay --check r.txt").out.startswith("r.txt: same\n")


@pytest.mark.slow
def test_a_recording_replays_without_its_file_and_an_edited_one_fails(record):
    text = record("sweep day.csv --vary matrix=icao,recat-eu --vary demand=60,140 --runs 2")
    Path("day.csv").unlink()
    assert text.count('"search"') == 8
    assert asp("replay --check r.txt").status == 0
    Path("r.txt").write_text(text.replace("--runs 2", "--runs 2 --seed 2"))
    assert asp("replay --check r.txt").status == 1


SCRIPT = """
import sys, time
from asp_console import sweep_flights
from asp_console.common import workers
from asp_console.flights.api.scenarios import Experiment

print("started")
workers.core_count = lambda: 2
# Only this process is slowed down, so the worker makes most of the runs.
own_runs = []
real = Experiment.solve_run
def solve_run(self, search, run):
    own_runs.append(run)
    time.sleep(1)
    return real(self, search, run)
Experiment.solve_run = solve_run
print(list(sweep_flights("day.csv", jitter=60, runs=30, seed=4).points[0].values))
print(len(own_runs))
"""


@pytest.mark.slow
def test_a_script_without_a_main_guard_gets_the_same_draws_on_two_cores():
    Path("study.py").write_text(SCRIPT)
    done = subprocess.run(
        [sys.executable, "study.py"], env=environment(), capture_output=True, text=True, timeout=120
    )
    started, values, own_runs = done.stdout.splitlines()
    on_one_core = sweep_flights("day.csv", jitter=60, runs=30, seed=4).points[0].values
    assert (started, json.loads(values)) == ("started", list(on_one_core))
    assert int(own_runs) < 30


def test_a_grid_of_matrices_and_closures_equals_single_schedules():
    result = asp_json("sweep day.csv --vary matrix=recat-eu,icao --vary closed=none,08:02..08:03")
    cells = list(product(["recat-eu", "icao"], ["none", "08:02..08:03"]))
    values = [
        schedule(matrix, "day.csv", closed=None if closed == "none" else closed).value
        for matrix, closed in cells
    ]
    assert len(set(values)) == 4
    assert result["vary"] == ["matrix", "closed"]
    assert [(point["matrix"], point["closed"]) for point in result["points"]] == cells
    assert [point["value"] for point in result["points"]] == values


def test_a_numeric_grid_has_every_optimum():
    result = sweep_flights(MATRIX, iter(FLIGHTS), vary={"mps": [2, 0], "runways": [1, 2]})
    assert result.vary == ("mps", "runways")
    assert [(point.setting, point.value) for point in result.points] == [
        ((mps, runways), brute_force(Rules(MATRIX, mps=mps, starts=(0,) * runways), FLIGHTS))
        for mps, runways in product([0, 2], [1, 2])
    ]


@pytest.mark.slow
def test_standard_input_serves_several_matrices():
    line = "--vary matrix=icao,recat-eu --format csv"
    assert process("sweep", "-", *line.split(), text=DAY).out == asp(f"sweep day.csv {line}").out


def test_matrices_with_different_passengers_get_a_note():
    with pytest.warns(Notice, match="different numbers of passengers"):
        sweep_flights([Flight("A", 2, 0)], vary="matrix=report-b,icao")


def test_demand_drops_and_copies_flights_of_one_draw():
    points = sweep_flights(MATRIX, FLIGHTS, vary="demand=60,100,140,260", jitter=5, runs=1).points
    flights = list(map(etas, points))
    assert list(map(len, flights)) == [3, 5, 7, 13]
    assert flights[0].items() < flights[1].items() < flights[2].items() < flights[3].items()
    assert {name.partition("+")[0] for name in flights[3]} == {each.name for each in FLIGHTS}
    assert all(-5 <= eta <= 165 for eta in flights[3].values())
    whole = sweep_flights(MATRIX, FLIGHTS, vary="demand=100").points[0]
    assert whole.value == brute_force(Rules(MATRIX), FLIGHTS)


@pytest.mark.slow
def test_the_plot_of_a_grid_has_a_line_for_each_value_and_shows_the_intervals():
    result = sweep_flights("day.csv", vary=["runways=1,2", "demand=100,200"], jitter=60, runs=3)
    (panel,) = result.plot().axes
    lines = {line.get_label(): list(line.get_ydata()) for line in panel.lines}
    for demand in (100, 200):
        means = [point.mean_delay for point in result.points if point.setting[1] == demand]
        assert lines[f"Traffic (% of the list): {demand}"] == pytest.approx(means, abs=0.001)
    (bar,) = panel.containers[0].lines[2][0].get_segments()
    assert bar[:, 1] == pytest.approx(result.points[0].interval["mean_delay"], abs=0.001)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--jitter 2m", "--jitter: '2m' is not a number of seconds"),
        ("--jitter -5", "--jitter: "),
        ("--jitter 5 --runs 0", "--runs: Give from 1 to 1,000 runs, not 0"),
        ("--jitter 5 --seed x", "--seed: "),
        ("--vary mps=1 --runs 5", "--runs needs something random"),
        ("--vary mps=1 --vary MPS=2", "varied twice"),
        ("--vary mps=1..100 --vary rate=1..100", "10,000 points"),
        ("--vary mps=1..100 --jitter 5 --runs 1000", "100,000 searches"),
        ("--vary demand=0,100", "demand=0: 0% of the list leaves no flight"),
        ("--vary demand=9000000", "450,000 flights"),
        ("--vary matrix=icao,recta", "matrix=recta"),
        ("--vary matrix=90,60", "presets or files"),
        ("--vary matrix=icao --matrix icao", "Leave --matrix out"),
        ("--vary closed=none,08:30", "'08:30' is not a closure"),
        ("--vary closed=none,,", "periods or none"),
    ],
)
def test_refusals(options, message):
    assert message in refusal(f"sweep day.csv {options}")


def test_a_queue_takes_neither_jitter_nor_a_grid():
    queue = "sweep --matrix icao --sequence 1,2"
    assert "--jitter is for a flight list" in refusal(f"{queue} --jitter 9")
    assert "Give --vary once" in refusal(f"{queue} --vary mps=0 --vary mps=1")


@pytest.mark.parametrize("vary", [5, [5], {"matrix": [MATRIX]}, {"closed": 5}, {"demand": None}])
def test_python_refuses_values_of_the_wrong_kind(vary):
    with pytest.raises(InputError, match="--vary"):
        sweep_flights("day.csv", vary=vary)


def test_the_verdict_is_about_the_objective():
    """The last flight is due at 08:05:00, and two runways land it on time."""
    out = asp("sweep day.csv --runways 2 --objective llt --jitter 0 --runs 2").out
    assert out.startswith("Over 2 runs, the mean last landing time is 08:05:00 +/- 0 s.")
