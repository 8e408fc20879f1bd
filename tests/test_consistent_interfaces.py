"""The shell, READY, LIVE and Python take the same things, and understand them alike."""

import inspect
from dataclasses import dataclass
from pathlib import Path

import pytest

from asp_console import Flight, InputError, Notice, schedule, simulate, solve
from asp_console.common.api.arguments import seconds_of, takes
from asp_console.common.api.setting import Option, setting
from asp_console.flights.api.settings import Settings
from tests.running import MATRIX_B, QUEUE, asp, asp_json, dialogue, process, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
MATRIX_TEXT = "96 181 228; 72 80 117; 72 80 90"


@pytest.fixture
def day():
    Path("day.csv").write_text("flight,type,eta\nBIG,B77W,0\nNEXT,A320,0\nLAST,A320,5\n")


def test_one_field_gives_a_setting_its_option_check_and_keyword():
    @dataclass(frozen=True, kw_only=True)
    class More(Settings):
        taxi_time: int = setting(0, "SECONDS", "from the gate", read=seconds_of)

    function = takes(More)(lambda settings, caller: settings.taxi_time)
    assert More.options()[0] == Option("taxi-time", "SECONDS", "from the gate")
    assert inspect.signature(function).parameters["taxi_time"].default == 0
    assert function(taxi_time="90") == function(taxi_time=90) == 90
    with pytest.raises(InputError, match="--taxi-time: 'soon' is not a number of seconds"):
        function(taxi_time="soon")


@pytest.mark.parametrize(("function", "command"), [(schedule, "schedule"), (simulate, "simulate")])
def test_every_option_of_a_problem_is_a_keyword(function, command):
    shown = asp(f"{command} --help").out
    for name in inspect.signature(function).parameters.keys() - {"flights"}:
        assert f"\n  --{name.replace('_', '-')} " in shown


@pytest.mark.parametrize(
    "texts",
    [
        {"matrix": "recat-eu"},
        {"passengers": "500,300,150,5"},
        {"runways": "27L,27R", "start": "H,M", "stagger": "30"},
        {"mps": "none", "rate": "20", "objective": "1"},
        {"mps": "0", "max_delay": "600", "closed": "0..60", "time_limit": "5"},
    ],
)
def test_python_takes_an_options_text(day, texts):
    options = " ".join(f"--{name.replace('_', '-')} {text}" for name, text in texts.items())
    in_shell, found = asp_json(f"schedule day.csv {options}"), schedule("day.csv", **texts)
    assert found.value == in_shell["value"]
    assert [each.time for each in found.landings] == [x["time"] for x in in_shell["landings"]]


@pytest.mark.parametrize(
    ("name", "text"),
    [("rate", "fast"), ("departure-rate", "-3"), ("route-spacing", "2m"), ("start", "X")],
)
def test_a_bad_value_gets_one_message_everywhere(day, name, text):
    with pytest.raises(InputError, match=f"^--{name}: .*{text}") as caught:
        schedule("icao", "day.csv", **{name.replace("-", "_"): text})
    words = f"day.csv --matrix icao --{name} {text}"
    assert refusal(f"schedule {words}") == f"asp: {caught.value}\n"
    assert f"ERROR: {caught.value}" in dialogue(f"SCHEDULE {words}")
    assert f"ERROR: {caught.value}" in dialogue("LIVE", words)


def test_a_wrong_keyword_names_the_function():
    with pytest.raises(TypeError, match=r"^schedule\(\) .* 'runway'"):
        schedule("example", runway=2)


def test_python_has_the_example():
    assert schedule("example", mps=3).value == asp_json("schedule example --mps 3")["value"]


@pytest.mark.parametrize("name", ["gaps", "matrix[1].csv", "matrix (1).csv", "a;b.csv"])
def test_a_matrix_is_its_text_or_any_file(name):
    Path(name).write_text(MATRIX_TEXT.replace("; ", "\n"))
    for source in (MATRIX_TEXT, name):
        # Case 4.7 of the report.
        assert solve(source, [300, 150, 100], start=2, planes=[1, 5, 5]).value == 758550
        options = f"--matrix '{source}' --passengers 300,150,100 --start 2 --planes 1,5,5"
        assert asp_json(f"solve {options}")["value"] == 758550
        assert "758550" in dialogue(f"SOLVE {options}")


@pytest.mark.parametrize("heavy", ["H", "h", "Heavy", "B77W"])
def test_a_flight_names_its_category_as_a_list_may(heavy):
    flights = [Flight("A", heavy, 0), Flight("B", "A320", 1)]
    assert schedule(flights, mps=0).llt == schedule("icao", flights, mps=0).llt == 148


@pytest.mark.parametrize("category", ["M dep", "m DEP"])
def test_a_departure_is_given_as_it_is_printed(category):
    Path("day.csv").write_text(f"flight,category,eta\nA,M,0\nB,{category},1\n")
    for source in ("day.csv", [Flight("A", "M", 0), Flight("B", category, 1)]):
        last = schedule(source, mps=0).landings[-1]
        assert (last.operation, last.time) == ("departure", 75)


def test_a_flights_runways_are_written_as_the_option_is():
    flights = [Flight(name, "M", 0, runways="27L,27R") for name in "AB"]
    assert schedule(flights, runways="27L,27R,09").llt == 0


def test_python_hears_that_passengers_do_nothing():
    with pytest.warns(Notice, match="passengers of its own"):
        schedule(MATRIX_B, [Flight("A", 1, passengers=5)], passengers=[1, 2, 3])


@pytest.mark.slow
@pytest.mark.parametrize(
    "text", [QUEUE, "\n".join(QUEUE), "# Chapter 5\nB747x2 DC-9, B707\n2,3,2,1,2\n\n1 3 3 2 1 2\n"]
)
def test_a_sequence_comes_from_a_file_or_standard_input(text):
    Path("queue.txt").write_text(text)
    line = "solve --matrix report-b --start 2 --mps 5 --sequence"
    assert asp_json(f"{line} queue.txt")["value"] == 1883250
    assert "1883250" in dialogue(f"{line} queue.txt")
    assert "1883250" in process(*line.split(), "-", text=text).out


def test_a_missing_sequence_is_named():
    assert "Cannot read 'queue.txt'" in refusal("solve --matrix icao --sequence queue.txt")
    assert "no category '1.5'" in refusal("solve --matrix icao --sequence 1.5")


def test_a_matrix_without_passengers_says_what_it_counts():
    assert "counts as one" in asp("solve --matrix icao --planes 1,1,1,1").err
    assert asp("solve --matrix icao --planes 1,1,1,1 --passengers 4,3,2,1").err == ""
    assert asp("solve --matrix report-b --planes 1,1,1").err == ""
