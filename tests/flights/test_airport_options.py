"""The airport's rules as options, and what `schedule` says and writes about them."""

import csv
import io
import re
import sys
from pathlib import Path

import pytest

from tests.console.test_saving import rows_of, texts_in
from tests.running import asp, asp_json, dialogue, process, refusal

# Under icao, 80 s part two M.
TWO = "flight,category,eta\nA,M,12:00\nB,M,12:00"


def listed(text, options=""):
    Path("list.csv").write_text(text, encoding="utf-8")
    return f"schedule list.csv {options}"


def times(line):
    return [each["time"] for each in asp_json(line)["landings"]]


@pytest.mark.parametrize(
    ("options", "first", "second"),
    [
        ("--runways 2", "12:00:00", "12:00:00"),
        ("--runways 09,27 --stagger 30", "12:00:00", "12:00:30"),
        ("--runways 27, --rate 20", "12:00:00", "12:03:00"),
        ("--runways 09 --start M", "12:01:20", "12:02:40"),
        ("--closed 11:00..12:00", "12:00:00", "12:01:20"),
        ("--closed 12:00..12:01 --closed 12:02..12:10", "12:01:00", "12:10:00"),
        ("--runways 27L/27R --closed 27l=12:00..12:01", "12:00:00", "12:01:00"),
        ("--runways 2 --closed 2=12:00..12:01", "12:00:00", "12:01:00"),
        ("--closed 22:00..12:30", "12:30:00", "12:31:20"),
        ("--closed 11:00..01:00", "01:00:00", "01:01:20"),
    ],
)
def test_rules(options, first, second):
    assert times(listed(TWO, options)) == [first, second]


def test_fcfs_keeps_the_rules_too():
    found = asp_json(listed(TWO, "--closed 12:00..12:10 --rate 30"))
    assert found["fcfs"] == {"llt": 720, "tpd": 1320, "late": 0}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--closed 12:40..12:00", "must end after it begins"),
        ("--closed 12:00-12:40", "FROM..UNTIL"),
        ("--closed noon..13:00", "The closure 'noon..13:00'"),
        ("--runways 27L,27R --closed 09=12:00..12:40", "no runway '09'. Use 27L, 27R"),
        ("--runways 27L,27l", "named twice"),
        ("--runways 27", "add a comma"),
        ("--runways two", "not a number of runways"),
        ("--runways 0", "1 or more"),
        ("--rate 0", "1 or more"),
        ("--stagger 1.5", "--stagger: "),
        ("--max-delay -1", "--max-delay: "),
        ("--objective speed", "or cost"),
    ],
)
def test_refusals(options, message):
    assert message in refusal(listed(TWO, options))


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ("--closed 09:00..10:00", "before the first flight"),
        ("--stagger 30", "no effect with one runway"),
    ],
)
def test_a_rule_without_effect_is_noted(options, note):
    assert note in asp(listed(TWO, options)).err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--max-delay 60", "--max-delay 60"),
        ("--max-delay 90 --rate 30", "--rate 30"),
        ("--max-delay 20 --runways 2 --stagger 30", "--stagger 30"),
        ("--max-delay 90 --closed 12:01..12:05", "the closure"),
    ],
)
def test_without_a_schedule_the_flights_and_the_rule_are_named(options, cause):
    status, out, _ = asp(listed(TWO, options + " --output out.csv --plot out.svg"))
    assert (status, cause in out, re.search(r"\bB\b", out) is not None) == (1, True, True)
    assert list(Path().glob("out.*")) == []


def test_departures_are_distinguished_everywhere():
    line = listed(
        "flight,category,operation,eta\nUP,H,D,0\nDOWN,M,A,500",
        "--runways 27L --passengers 4,3,2,1",
    )
    screen = asp(line + " --format table").out
    assert re.search(r"UP +H dep +27L", screen)
    assert re.search(r" 27L \|-+M\n27L dep \|H-+\n", screen)
    assert asp(line + " --format csv").out.split()[1] == "UP,H,1,0,0,0,27L,departure"
    assert [each["passengers"] for each in asp_json(line)["landings"]] == [3, 2]


def test_decimal_costs_are_exact():
    line = listed("flight,category,eta,late cost\nA,M,0,9\nB,M,77,0.1")
    assert "; cost 0.3." in asp(line).out
    assert (asp_json(line)["value"], asp_json(line)["fcfs"]["cost"]) == (0.3, 0.3)


def test_the_screen_ends_with_the_answer_in_words():
    line = listed("flight,category,eta,passengers\nTINY,L,0,1\nFULL,H,0,99", "--format table")
    # H needs 74 s behind L, and L 305 s behind H.
    assert asp(line).out.splitlines()[-5:] == [
        "Against first come, first served, the last landing is 231 s later (312%) and the delay "
        "is 7021 passenger-seconds less (95%).",
        "Optimal in total passenger delay, with each category landing in queue order.",
        "Landing order: FULL, TINY.",
        "Last landing 305 s; delay 305 passenger-seconds.",
        "Mean delay 3 s per passenger, 152.5 s per flight. The longest is 305 s, for flight TINY.",
    ]
    assert "Every aircraft counted as one passenger." in asp(listed(TWO)).out


def test_the_saved_file_is_the_users_own_with_the_landing_added():
    text = 'note;flight;type;eta;runway\n"a\nb";Ä2;A320;12:00:10;\n=1+1;A1;B738;12:00;27R\n'
    assert asp(listed(text, "--runways 27R --output out.csv")).status == 0
    assert rows_of("out.csv", ";") == [
        ["note", "flight", "type", "eta", "runway", "landing", "new runway", "delay", "shift"],
        ["a\nb", "Ä2", "A320", "12:00:10", "", "12:01:20", "27R", "70", "0"],
        ["'=1+1", "A1", "B738", "12:00", "27R", "12:00:00", "27R", "0", "0"],
    ]
    assert times("schedule out.csv --runways 27R") == ["12:00:00", "12:01:20"]
    assert "never replaced" in refusal("schedule out.csv --output out.csv")


def test_a_name_that_comes_twice_gets_each_its_own_landing():
    asp(listed("flight,category,eta\nA,M,900\nA,M,0", "--output out.csv"))
    assert [row[3] for row in rows_of("out.csv")] == ["landing", "900", "0"]


def test_standard_input_is_read_and_never_replaced(monkeypatch):
    listed(TWO)
    with Path("list.csv").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert "never replaced" in refusal("schedule - --output list.csv")
        out = asp("schedule - --where flight=B --format csv").out
    assert [row["flight"] for row in csv.DictReader(io.StringIO(out))] == ["B"]


@pytest.mark.slow
def test_names_in_a_plot_stay_text():
    names = ["$a^b$", r"$\frac{$", "<b>&", "_x"]
    rows = "\n".join(f"{name},M,12:0{2 * n}" for n, name in enumerate(names))
    options = "--runways $1$,_2 --closed 12:01..12:02 --plot out.svg"
    assert asp(listed(f"flight,category,eta\n{rows}", options)).status == 0
    assert {*names, "Runway $1$", "closed", "eta", "M", "12:02:00"} <= set(texts_in("out.svg"))


def test_ready_takes_icao_for_a_list_that_does_not_fit_its_matrix():
    out = dialogue(listed(TWO))
    assert ("does not fit the current matrix" in out, "12:01:20" in out) == (True, True)


@pytest.mark.slow
def test_a_recording_with_an_overtaking_trial_replays_without_its_list():
    line = listed("flight,category,eta,passengers\nA,M,0,1\nB,M,0,9", "--closed 500..600")
    assert "of 80 in place of 720" in process("--record", "run.txt", text=line + "\n").out
    Path("list.csv").unlink()
    assert asp("replay --check run.txt").status == 0


def test_a_closure_in_the_wrong_order_does_not_pass_for_a_night():
    assert "lasts 16.2 hours" in asp(listed(TWO, "--closed 20:00..12:12")).err
    assert "lasts" not in asp(listed(TWO, "--closed 03:00..12:12")).err


def test_more_runways_are_no_remedy_for_a_closed_airport():
    assert "--runways" not in asp(listed(TWO, "--closed 12:00..12:40 --max-delay 600")).out
    assert "--runways" in asp(listed(TWO, "--closed 1=12:00..12:40 --max-delay 600")).out


def test_passengers_that_no_flight_takes_get_a_notice():
    rows, option = "flight,category,eta,passengers\nA,M,0,5\nB,M,0,", "--passengers 1,2,3,4"
    assert "has no effect" in asp(listed(rows + "7", option)).err
    assert "has no effect" not in asp(listed(rows, option)).err


def test_ready_does_not_give_its_matrix_to_an_or_library_file():
    Path("one.txt").write_text("1 0\n0 10 20 30 1.00 1.00\n99999\n")
    assert "which has its own separations." in dialogue("schedule one.txt")


def test_a_delay_below_zero_is_no_percentage():
    # First come, first served delays B by 80 s. Landing at 0 and 80 makes that -120 s.
    line = listed("flight,category,earliest,eta\nA,M,0,100\nB,M,0,100", "--objective tpd")
    assert "200 s in delay." in asp(line).out
    assert "the delay is 200 s less." in " ".join(asp(f"{line} --format table").out.split())
