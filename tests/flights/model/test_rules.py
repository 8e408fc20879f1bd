"""Small lists that each show one rule of the airport, with results worked out beforehand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from asp_console import Flight, InputError, Notice, schedule
from tests.running import asp, asp_json, dialogue, refusal

CASES = Path(__file__).with_name("cases")
NEIGHBOURS = "neighbours-only.csv --matrix '99,10,90;99,99,10;99,99,99'"
RUNWAY_CHANGE = "runway-change.csv --runways 28,16 --closed 28=11:00.. --closed 16=..11:00"
LANDINGS = {
    "own-runways.csv --runways 27L,27R --closed 27L=08:00..08:30": (
        "B 08:01:00, C 08:03:00, A 08:30:00"
    ),
    "rate-counts-departure.csv --matrix faa-cwt --rate 20": "A1 0, D1 90",
    "dep-rate.csv --departure-rate 20": "ZZA1 15:00:00, ZZA2 15:03:00, ZZA3 15:06:00",
    "same-route.csv --route-spacing 120": "ZZB1 09:00:00, ZZB3 09:01:00, ZZB2 09:02:00",
    "same-fix.csv --runways 2 --route-spacing 120": "QA1 10:00:00, QA2 10:02:00",
    "slot-after-ready.csv": "ZZC2 10:01:00, ZZC1 10:15:00",
    RUNWAY_CHANGE: "ZZD1 10:58:00, ZZD2 10:59:20, ZZD3 11:00:00, ZZD4 11:01:20",
    f"{NEIGHBOURS} --neighbours": "QA1 0, QA2 10, QA3 20",
    NEIGHBOURS: "QA1 0, QA2 10, QA3 90",
}


@pytest.fixture(autouse=True)
def lists(scratch_folder):
    shutil.copytree(CASES, ".", dirs_exist_ok=True)


def command(case):
    return f"schedule {case}"


def in_python(case):
    name, *words = shlex.split(case)
    keywords = {}
    for option, value in zip(words, [*words[1:], None], strict=False):
        if option == "--closed":
            keywords.setdefault("closed", []).append(value)
        elif option.startswith("--"):
            keywords[option[2:].replace("-", "_")] = value or True
    with pytest.warns(Notice):
        return schedule(name, **keywords)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "expected"), LANDINGS.items())
def test_the_shell_and_python_give_the_right_landings(case, expected):
    found = asp_json(command(case))
    assert ", ".join(f"{x['flight']} {x['time']}" for x in found["landings"]) == expected
    assert found["status"] == "optimal"
    landings = in_python(case).landings
    assert ", ".join(f"{x.flight} {x.clock or x.time}" for x in landings) == expected


@pytest.mark.parametrize(("case", "expected"), LANDINGS.items())
def test_so_does_ready(case, expected):
    screen = dialogue(command(case if "--matrix" in case else f"{case} --matrix icao"))
    rows = (rf"^{name} .* {time} " for name, time in map(str.split, expected.split(", ")))
    assert re.search(".*\n".join(rows), screen, re.MULTILINE)


def test_fcfs_does_not_wait_for_another_runway():
    found = asp_json(command("first-come.csv --runways 2"))
    assert (found["value"], found["fcfs"]["tpd"]) == (20675, 20675)


def test_two_open_ended_closures_state_a_change_of_runway():
    assert [x.runway_name for x in in_python(RUNWAY_CHANGE).landings] == ["28", "28", "16", "16"]


def test_a_slot_is_queued_for_but_the_delay_counts_from_the_eta():
    found = in_python("slot-after-ready.csv")
    assert [(x.delay, x.shift) for x in found.landings] == [(0, 0), (900, 0)]


def test_a_slot_leaves_the_objective_as_it_is_and_an_early_landing_makes_it_the_cost():
    assert asp_json(command("slot-after-ready.csv"))["objective"] == "tpd"
    assert schedule([[9]], [Flight("A", 1, 50, earliest=10)]).landings[0].time == 50


@pytest.mark.parametrize(
    ("case", "note"),
    [
        (
            "dep-rate.csv --rate 20",
            "on a list of departures. For take-offs, give --departure-rate.",
        ),
        ("dep-rate.csv --rate 20 --departure-rate 20", "on a list of departures.\n"),
        ("same-fix.csv --departure-rate 20", "on a list of arrivals. For landings, give --rate."),
        ("same-fix.csv --rate 20 --departure-rate 20", "on a list of arrivals.\n"),
        ("dep-rate.csv --route-spacing 60", "no flight has a route"),
        ("same-route.csv --route-spacing 60 --where flight!=ZZB1", "no two flights share a route"),
        ("same-fix.csv --neighbours", "--neighbours has no effect with this matrix"),
        ("same-fix.csv --stagger 1", "--stagger has no effect with one runway"),
        ("same-fix.csv --closed ..09:00", "'..09:00' lies before the first flight"),
        ("same-fix.csv --closed 15:00..", "'15:00..' lies long after the last flight"),
    ],
)
def test_an_option_that_can_have_no_effect_gets_a_note(case, note):
    status, _, notes = asp(command(case))
    assert (status, note in notes) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize("case", [*LANDINGS, "same-fix.csv --runways 2 --stagger 1"])
def test_an_option_that_can_have_an_effect_gets_no_note(case):
    assert not re.search("does nothing|no effect|Check its times", asp(command(case)).err)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--route-spacing -3", "--route-spacing: The seconds must be 0 or more, not -3."),
        ("--route-spacing 2m", "--route-spacing: '2m' is not a number of seconds."),
        ("--departure-rate 0", "A departure rate of 0 allows no take-offs."),
        ("--departure-rate many", "--departure-rate: 'many' is not a number."),
        ("--closed ..", "'..' is not a closure."),
        ("--closed 1=..", "'1=..' is not a closure."),
        ("--closed 10:00...", "The closure '10:00...': '10:00.' is not a time"),
        ("--closed ..noon", "The closure '..noon': 'noon' is not a time"),
        ("--closed 16=10:00..", "The closure '16=10:00..': There is no runway '16'."),
    ],
)
def test_a_bad_value_is_named(options, message):
    assert message in refusal(command(f"same-fix.csv {options}"))


@pytest.mark.parametrize(
    ("flight", "message"),
    [
        (Flight("A", 1, 0, route=["N", "S"]), "Its route must be one name"),
        (Flight("A", 1, 0, 50, earliest=51), "Its deadline is before its earliest time"),
        (Flight("A", 1, 51, 50, earliest=0), "Its deadline is before its eta"),
    ],
)
def test_a_bad_flight_is_named(flight, message):
    with pytest.raises(InputError, match=f"Flight 'A': {message}"):
        schedule([[9]], [flight])


def test_routes_match_in_any_letter_case_and_an_empty_route_is_exempt():
    flights = [Flight(str(n), 1, 0, route=r) for n, r in enumerate(["n 1", " N  1", "", None])]
    found = schedule([[1]], flights, route_spacing=60)
    assert [x.time for x in found.landings] == [0, 1, 2, 60]


def test_in_python_none_leaves_an_end_of_a_closure_open():
    flights = [Flight("A", 1, 0), Flight("B", 1, 0)]
    found = schedule([[9]], flights, runways=2, closed=[(1, 5, None), (2, None, 20)])
    assert [(x.runway, x.time) for x in found.landings] == [(1, 0), (2, 20)]


def test_a_flight_whose_runways_close_for_good_is_named():
    status, out, _ = asp(command("runway-change.csv --closed 11:00:01.."))
    assert (status, "land before the runways close" in out, "ZZD3" in out) == (1, True, True)
