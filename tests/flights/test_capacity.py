"""Capacity, against formulas worked by hand and simulations that share no code with it."""

import json
import random
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pytest

from asp_console import Flight, InputError, Notice, capacity, generate
from asp_console.common.separation import PRESETS, with_departures
from asp_console.flights.capacity import simulation
from asp_console.flights.capacity.saturation import Rate
from asp_console.flights.commands.capacity import _recorded_rate
from asp_console.recording.journal import Journal, Playback
from asp_console.recording.older import TODAY
from asp_console.recording.transcript import Entry
from tests.running import asp, asp_json, process, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
CHECK = "capacity --matrix icao --mix H=40,M=40,L=20"
MIX = {"H": 40, "M": 40, "L": 20}
ICAO = PRESETS["icao"].matrix
# A flight of category 1 keeps 300 s behind another, whatever lands between them.
NOT_TRIANGULAR = [[300, 60], [60, 60]]


@pytest.fixture(autouse=True)
def _one_core(monkeypatch):
    monkeypatch.setattr(simulation, "core_count", lambda: 1)


def fcfs_by_simulation(rows, shares, runways=1, count=40_000):
    """Land a long random queue, each flight on the runway that can take it first."""
    ready = [[0] * len(rows) for _ in range(runways)]
    for category in random.Random(0).choices(range(len(rows)), shares, k=count):
        runway = min(ready, key=lambda times: times[category])
        time = runway[category]
        runway[:] = [max(old, time + gap) for old, gap in zip(runway, rows[category], strict=True)]
    return 3600 * count / time


def mps_1_by_simulation(rows, shares, count=200_000):
    """Under MPS 1 an order is made of single flights and swapped pairs."""
    queue = random.Random(0).choices(range(len(rows)), shares, k=count)
    before, best = {}, {queue[0]: 0}
    for previous, current in zip(queue, queue[1:], strict=False):  # noqa: RUF007
        ends = {current: min(time + rows[last][current] for last, time in best.items())}
        for last, time in before.items():
            swapped = time + rows[last][current] + rows[current][previous]
            ends[previous] = min(ends.get(previous, swapped), swapped)
        before, best = best, ends
    return 3600 * count / min(best.values())


@pytest.mark.slow
def test_the_curve_of_the_check():
    found = asp_json(CHECK)
    assert found["fcfs_per_hour"] == 28.66
    assert [point["mps"] for point in found["points"]] == [0, 1, 2, 3, None]
    # In free order each category lands as a group.
    expected = [28.66, 30.9, 32.4, 33.6, 3600 / (0.4 * 99 + 0.4 * 80 + 0.2 * 108)]
    assert [point["per_hour"] for point in found["points"]] == pytest.approx(expected, rel=0.01)
    for point in found["points"]:
        low, high = point["interval"]
        assert (
            0.99 * point["per_hour"] < low <= point["per_hour"] <= high < 1.01 * point["per_hour"]
        )
        assert (low < high) == (point["method"] == "simulation")
    assert found["settings"]["mix"] == MIX


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "shares", "runways", "method"),
    [
        (ICAO.rows, [0, 40, 40, 20], 1, "formula"),
        (ICAO.rows, [0, 40, 40, 20], 2, "simulation"),
        (NOT_TRIANGULAR, [50, 50], 1, "simulation"),
    ],
)
def test_fcfs_equals_a_long_simulation(rows, shares, runways, method):
    found = capacity(rows, mix=shares, runways=runways, mps=None if runways > 1 else 0)
    assert found.fcfs_per_hour == pytest.approx(fcfs_by_simulation(rows, shares, runways), rel=0.01)
    assert runways > 1 or found.points[0].method == method


@pytest.mark.slow
def test_the_intervals_cover_the_true_capacity_95_times_in_100():
    truth = mps_1_by_simulation(ICAO.rows, [0, 40, 40, 20])
    points = [capacity("icao", mix=MIX, mps=1, runs=5, seed=seed).points[0] for seed in range(40)]
    assert sum(low <= truth <= high for low, high in (x.interval for x in points)) >= 35
    # Neither are they far too wide, nor is the estimate biased.
    errors = np.array([point.per_hour - truth for point in points])
    assert abs(errors.mean()) < 0.004 * truth
    assert np.mean([x.interval[1] - x.per_hour for x in points]) < 4 * errors.std()


@pytest.mark.slow
def test_the_ends_of_a_queue_do_not_flatter_the_runways():
    for runways in (1, 7):
        found = capacity([[90]], runways=runways, mps=1, runs=3)
        assert found.fcfs_per_hour == found.points[0].per_hour == 40 * runways


def test_free_order_equals_the_best_assignment_of_followers():
    """Between neighbours alone, the best blend of cycles is an optimal assignment."""
    for seed in range(30):
        rng = random.Random(seed)
        rows = [[rng.randint(1, 9) * 20 for _ in range(4)] for _ in range(4)]
        fleet = rng.choices(range(4), k=5)
        least = min(
            sum(rows[leader][follower] for leader, follower in zip(fleet, order, strict=True))
            for order in permutations(fleet)
        )
        mix = [fleet.count(category) for category in range(4)]
        found = capacity(rows, mix=mix, neighbours=True, mps=None).points[0]
        assert found.per_hour == pytest.approx(3600 * 5 / least, abs=0.006), seed


@pytest.mark.parametrize(("share", "mean_gap"), [(10, 60), (20, 60), (50, 150), (100, 300)])
def test_free_order_fills_the_gaps_that_outlast_a_flight(share, mean_gap):
    found = capacity(NOT_TRIANGULAR, mix=[share, 100 - share], mps=None, runs=3, runways=2)
    assert found.points[0].per_hour == 2 * 3600 / mean_gap


def test_rates_and_neighbours_enter_the_formula():
    assert capacity("icao", mix={"M": 1}, rate=30, mps=0).fcfs_per_hour == 30
    found = capacity(NOT_TRIANGULAR, mix=[1, 1], neighbours=True, mps=0).points[0]
    assert (found.per_hour, found.method) == (3600 / 120, "formula")


@pytest.mark.slow
def test_a_stagger_or_a_route_links_the_runways():
    staggered = capacity([[90]], runways=2, stagger=60, mps=None, runs=3)
    assert staggered.fcfs_per_hour == staggered.points[0].per_hour == 60
    flights = [Flight("A", 1, route="north")]
    found = capacity([[90]], flights, runways=2, route_spacing=120, mps=1, runs=3)
    assert found.fcfs_per_hour == found.points[0].per_hour == 30


@pytest.mark.slow
def test_the_envelope_runs_from_landings_to_take_offs():
    found = asp_json(f"{CHECK} --vary departures=0,50,100 --mps 0 --plot envelope.svg")["points"]
    shares = dict(enumerate([0, 0.4, 0.4, 0.2]))
    gap = sum(
        shares[i] * shares[j] * PRESETS["icao"].departures[i][j] for i, j in product(shares, shares)
    )
    mixed = fcfs_by_simulation(with_departures(ICAO).rows, [*shares.values()] * 2)
    assert [x["departures"] for x in found] == [0, 50, 100]
    assert [x["per_hour"] for x in found] == pytest.approx([28.66, mixed, 3600 / gap], rel=0.015)
    assert [x["arrivals_per_hour"] / x["per_hour"] for x in found] == pytest.approx(
        [1, 0.5, 0], abs=0.001
    )
    picture = Path("envelope.svg").read_text()
    assert all(words in picture for words in ("Take-offs per hour", "Landings per hour", "H=40"))


def test_a_flight_list_gives_its_mix():
    rows = ["A,B744,08:00", "B,A333,09:00", "C,A320,09:00", "D,B738,09:10", "E,C172,11:00"]
    Path("day.csv").write_text("\n".join(["flight,type,eta", *rows]))
    assert asp_json("capacity day.csv --mps 0")["fcfs_per_hour"] == 28.66
    assert capacity("day.csv", mps=0).fcfs_per_hour == 28.66
    icao, recat = asp_json("capacity day.csv --mps 0 --vary matrix=icao,recat-eu")["points"]
    assert (icao["mix"], recat["mix"]) == (MIX, {"B": 40, "D": 40, "F": 20})


@pytest.mark.parametrize(
    "mix",
    [
        "0,40,40,20",
        "0 .4 .4 .2",
        "B744=40,A320=25,B738=15,L=20",
        "l=20%, Heavy=40%; M: 40",
        [0, 40, 40, 20],
        {2: 0.4, "M": 0.4, "L": 0.2},
    ],
)
def test_a_mix_has_many_spellings(mix):
    assert capacity("icao", mix=mix, mps=0).fcfs_per_hour == 28.66


def test_a_mix_in_place_of_the_flights_is_refused():
    with pytest.raises(InputError, match="mix="):
        capacity("icao", [0, 40, 40, 20])


def test_a_mix_that_is_scaled_says_so():
    with pytest.warns(Notice, match="adds up to 5"):
        assert capacity("icao", mix="0,2,2,1", mps=0).fcfs_per_hour == 28.66


def test_two_settings_make_a_grid():
    found = capacity([[90]], vary={"rate": [20, 30], "mps": [0, 1]}, runs=3)
    assert [(x.setting, x.mps, x.per_hour) for x in found.points] == [
        (20, 0, 20),
        (20, 1, 20),
        (30, 0, 30),
        (30, 1, 30),
    ]


def test_a_seed_gives_its_own_figures_every_time():
    first, again, other = (capacity("icao", mps=1, runs=3, seed=seed) for seed in (5, 5, 6))
    assert first == again != other


@pytest.mark.slow
def test_more_cores_give_the_same_figures(monkeypatch):
    alone = capacity("icao", mix=MIX, mps=2, runs=40)
    monkeypatch.setattr(simulation, "core_count", lambda: 2)
    assert capacity("icao", mix=MIX, mps=2, runs=40) == alone


@pytest.mark.slow
def test_queues_that_are_not_solved_are_counted(monkeypatch):
    monkeypatch.setattr(simulation, "_WORK_PER_FLIGHT", 1)
    command = f"{CHECK} --runways 2 --mps 3 --runs 3"
    assert asp_json(command)["points"][0]["unproved"] == 3
    assert "not solved to optimality" in asp(command).out
    assert "not solved to optimality" in asp(f"{command} --format csv").err


@pytest.mark.slow
def test_a_result_is_saved_and_drawn():
    found = capacity("icao", mix=MIX, vary="runways=1,2", runs=3)
    found.save("result.json")
    found.save("result.csv")
    assert json.loads(Path("result.json").read_text())["settings"]["matrix"] == "icao"
    assert Path("result.csv").read_text("utf-8-sig").splitlines()[1].startswith("1,none,38.63,")
    assert found.plot().axes[0].get_xlabel() == "Runways"


def test_another_release_keeps_a_figure_that_its_search_left_unproved():
    entry = Entry("CAPACITY", facts=[{"capacity": [60.5, 0.25, "simulation", 2]}])
    today = Rate(61.0, 0.5, "simulation")
    for rules, expected in ((TODAY, 61), (TODAY._replace(is_other_release=True), 60.5)):
        journal = Journal(entry, Playback(release_rules=rules), warn=lambda _: None)
        assert _recorded_rate(journal, today).per_hour == expected
        assert journal.audit.unverified == (expected != 61)


@pytest.mark.slow
def test_a_study_replays_and_a_changed_figure_is_found():
    process("--record", "run.txt", text=f"{CHECK} --mps 1 --runs 3\n")
    assert asp("replay --check run.txt")[::2] == (0, "")
    Path("run.txt").write_text(Path("run.txt").read_text().replace("28.66", "29.66"))
    assert asp("replay --check run.txt").status == 1


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--mix 40,40,20", ["--mix", "J, H, M, L", "3 shares"]),
        ("--mix H=40,X=60", ["--mix", "'X'"]),
        ("--mix H=40,60", ["--mix", "'60'"]),
        ("--mix H=40,h=60", ["--mix", "two shares"]),
        ("--mix 0,0,0,0", ["--mix", "Every share is 0"]),
        ("--mix H=-1,M=2", ["--mix", "'-1'"]),
        ("--mix H=nan", ["--mix", "'nan'"]),
        ("example --mix H=1", ["flight list", "--mix"]),
        ("--vary departures=0,120", ["departures", "120", "0 to 100"]),
        ("--vary mps=3..1", ["--vary", "backwards"]),
        ("--vary mps=1 --mps 2", ["mps", "--vary"]),
        ("--vary rate=20 --vary runways=2", ["rate", "runways"]),
        ("--vary max-delay=5", ["--vary", "max-delay"]),
        ("--vary closed=none", ["--vary", "closed"]),
        ("--mps 21", ["--mps", "0 to 20"]),
        ("--runs 2", ["--runs", "3 to"]),
        ("--where a=b", ["--where", "flight list"]),
        ("--matrix '0 0; 0 0' --mix 50,50", ["no limit"]),
    ],
)
def test_refusals(words, expected):
    matrix = "" if "matrix" in words else "--matrix icao"
    mix = "" if "mix" in words else "--mix M=100"
    message = refusal(f"capacity {words} {matrix} {mix}")
    assert [word for word in expected if word not in message] == []


def test_generate_takes_a_mix_and_a_rate():
    flights = generate(5_000, mix=MIX, per_hour=20, runways=2)
    assert 3600 * len(flights) / flights[-1].eta == pytest.approx(20, rel=0.04)
    counts = [sum(flight.category == name for flight in flights) for name in "JHML"]
    assert counts == pytest.approx([0, 2000, 2000, 1000], rel=0.08)
    with pytest.raises(InputError, match="--load and --per-hour"):
        generate(load=0.9, per_hour=20)


def test_a_generated_list_states_its_mix_and_rate():
    command = "generate --flights 5 --mix 'H=40, M=40, L=20' --per-hour 14.33"
    printed = asp(command).out
    assert asp(printed.splitlines()[0].partition(": asp ")[2]).out == printed
    found = asp_json(command)
    assert (found["mix"], found["per_hour"], round(found["load"], 3)) == (MIX, 14.33, 0.5)
    assert "--per-hour" in refusal("generate --per-hour 0")
