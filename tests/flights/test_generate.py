from pathlib import Path

import pytest

from asp_console.common.separation import PRESETS, with_departures
from asp_console.flights.model.synthetic import synthetic_flights
from tests.running import asp, asp_json, refusal

RECAT = PRESETS["recat-eu"].matrix


def test_a_seed_gives_its_own_list_every_time():
    assert asp("generate --seed 0") == asp("generate --seed 0")
    assert asp_json("generate --seed 0")["flights"] != asp_json("generate")["flights"]


@pytest.mark.parametrize("matrix", [*PRESETS, "'60 90; 70 80'"])
def test_the_list_is_labelled_and_can_be_scheduled(matrix):
    command = f"generate --flights 6 --load 120% --matrix {matrix}"
    printed = asp(command).out
    assert asp(f"{command} --output saved.csv").out.count("\n") == 1
    Path("piped.csv").write_text(printed)
    assert printed.startswith("# Synthetic")
    assert Path("saved.csv").read_text("utf-8-sig") == printed
    assert asp(printed.splitlines()[0].partition(": asp ")[2]).out == printed
    for name in ("piped.csv", "saved.csv"):
        assert len(asp_json(f"schedule {name} --matrix {matrix}")["landings"]) == 6


@pytest.mark.parametrize(("load", "runways", "departures"), [(0.9, 1, 0), (1.5, 3, 0), (1, 1, 0.4)])
def test_the_load_is_the_share_of_time_that_separations_take(load, runways, departures):
    flights = synthetic_flights(RECAT, 10_000, load, runways, 5, departures=departures)
    rows = [f.category + (RECAT.size if f.operation == "departure" else 0) for f in flights]
    needed = sum(map(with_departures(RECAT).gap, rows, rows[1:]))
    assert needed / (runways * flights[-1].eta) == pytest.approx(load, rel=0.03)


def test_passengers_of_their_own_leave_the_rest_alone():
    usual = synthetic_flights(RECAT, 200, 1, 1, 3)
    own = synthetic_flights(RECAT, 200, 1, 1, 3, own_passengers=True)
    assert [(f.category, f.eta) for f in own] == [(f.category, f.eta) for f in usual]
    assert all(
        a.passengers / 2 <= b.passengers <= a.passengers for a, b in zip(usual, own, strict=True)
    )
    assert len({flight.passengers for flight in own}) > 50


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("--load 90", "0.9 or 90%"),
        ("--load 0", "0.9 or 90%"),
        ("--flights 0", "1 to 100,000"),
        ("--runways 11", "1 to 10"),
        ("--seed x", "--seed"),
        ("--matrix '0 0; 0 0'", "another matrix"),
    ],
)
def test_bad_input(words, remedy):
    assert remedy in refusal(f"generate {words}")
