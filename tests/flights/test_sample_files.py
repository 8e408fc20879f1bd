"""A small synthetic file of each kind that users bring, from the command line to its landings."""

import json
from pathlib import Path

import pytest

from tests.running import asp, asp_json, refusal

CASES = Path(__file__).with_name("cases")
MILAN_COLUMNS = "--columns flight,type,category,operation,eta,passengers --times hhmm"


def line(case):
    name, _, options = case.partition(" ")
    return f"schedule '{CASES / name}' {options}"


@pytest.mark.slow
@pytest.mark.parametrize("matrix", ["", " --matrix icao"])
@pytest.mark.parametrize(
    ("case", "landings", "said"),
    [
        ("fuller-behind.csv --overtake", "BIG 20, LEAD 100, SMALL 180", ""),
        ("fuller-behind.csv", "LEAD 0, SMALL 80, BIG 160", "11700 in place of 28700"),
        ("urgent.csv --overtake", "LEAD 0, URGENT 80, RELAXED 160", ""),
        ("fixed-slot.csv --overtake", "LEAD 10:00:00, PINNED 10:02:00, WAITS 10:03:20", ""),
        ("or-library.txt", "40, 100", "OR-Library"),
        ("target.csv", "P1 300, P2 600", ""),
        ("hhmm.csv --times hhmm", "AA1 14:55:00, AA2 15:00:00, AA3 15:05:00", ""),
        ("hhmm.csv", "AA1 1455, AA2 1535, AA3 1615", "--times hhmm"),
        ("bts.csv", "08:55:00, 09:00:00, 12:05:00", ""),
        ("bts-dates.csv", "01/13/2024 13:50:00, 01/14/2024 13:50:00", ""),
        ("opensky.csv", "10:00:00+00:00, 10:02:28+00:00", ""),
        ("pasted-weekday.tsv", "10:00:00 EDT, 10:02:28 EDT", ""),
        ("eurocontrol.csv --times dmy", "10:00:00, 10:02:28", "FILED"),
        ("pasted-board.tsv", "10:00:00", "XX2"),
        ("flight-plans.csv", "TST1 10:00:00Z, TST2 10:02:36Z", ""),
        ("a388.csv", "BIG 0, NEXT 148", "A388"),
        (f"no-header.txt {MILAN_COLUMNS}", "TST1 14:55:00, TST2 14:59:15", ""),
        ("hash-cell.csv", "A 0, B 80", ""),
        ("two-line-heading.csv", "A 10:00:00, B 10:01:20", ""),
        ("year-first.csv --times ymd", "23:59:00, 00:00:20", ""),
        ("basic-iso.csv", "10:59:59Z, 11:01:19Z", ""),
        ("closed.csv --closed 12:00..12:40", "AA1 12:40:00, AA2 12:41:20", ""),
        ("departure.csv", "AA1 0, AA2 60", ""),
    ],
)
def test_landings(case, landings, said, matrix):
    status, out, err = asp(f"{line(case)}{matrix} --format json")
    assert status == 0, err
    found = [f"{each['flight']} {each['time']}" for each in json.loads(out)["landings"]]
    for actual, expected in zip(found, landings.split(", "), strict=True):
        assert actual.endswith(expected)
    assert said in err


@pytest.mark.parametrize(
    ("case", "key", "values"),
    [
        ("opensky.csv", "category", [2, 3]),
        ("pasted-weekday.tsv", "category", [2, 3]),
        ("pasted-board.tsv", "category", [2]),
        ("flight-plans.csv", "category", [1, 2]),
        ("a388.csv", "category", [2, 3]),
        ("year-first.csv --times ymd", "flight", ["A", "B"]),
        ("basic-iso.csv", "delay", [0, 79]),
        ("closed.csv --closed 12:00..12:40", "delay", [1800, 1580]),
        ("or-library.txt", "delay", [-60, 0]),
        ("departure.csv", "operation", ["departure", "arrival"]),
    ],
)
def test_details(case, key, values):
    assert [each[key] for each in asp_json(line(case))["landings"]] == values


@pytest.mark.parametrize(
    ("case", "claims"),
    [
        ("fuller-behind.csv --overtake", ("tpd", 11700, "free")),
        ("fuller-behind.csv", ("tpd", 28700, "queue")),
        ("or-library.txt", ("cost", 60, "free")),
        ("target.csv", ("cost", 0, "queue")),
    ],
)
def test_values(case, claims):
    found = asp_json(line(case))
    assert (found["objective"], found["value"], found["category_order"]) == claims
    assert found["status"] == "optimal"


def test_a_flight_keeps_to_its_runways():
    landings = asp_json(line("allowed-runway.csv --runways 27L,27R"))["landings"]
    assert {(x["flight"], x["time"], x["runway"], x["runway_name"]) for x in landings} == {
        ("BIG1", 0, 2, "27R"),
        ("BIG2", 72, 2, "27R"),
        ("ANY", 0, 1, "27L"),
    }
    assert "--runways 27R" in asp(line("allowed-runway.csv --runways 2")).err


def test_a_starved_flight_is_named_and_can_be_protected():
    assert "The longest is 2645 s, for flight SMALL." in asp(line("starved.csv")).out
    landings = asp_json(line("starved.csv --max-delay 900"))["landings"]
    assert (len(landings), max(each["delay"] for each in landings) <= 900) == (32, True)


def test_without_overtaking_an_urgent_flight_has_no_schedule_but_a_note():
    status, out, err = asp(line("urgent.csv"))
    assert (status, "URGENT" in out, "--overtake" in out) == (1, True, True)
    assert "then there is a schedule, with a total delay of 210" in err


def test_what_is_in_doubt_is_refused_or_noted():
    assert "--times" in refusal(line("year-first.csv"))
    assert "row 2" in refusal(line("stray-quote.csv")).lower()
    assert "--columns" in asp(line("type-is-operation.csv --matrix recat-eu")).err


def test_a_tsplib_file():
    assert asp_json(f"tour '{CASES / 'tour.atsp'}'")["value"] == 6
