"""What release 1.1.0 offered keeps working. `interface-2.json` was written by that release."""

import json
from pathlib import Path

import pytest

import asp_console
from asp_console import Flight, read_flights, schedule, simulate
from tests.released import interface
from tests.running import dialogue

RELEASED = json.loads((Path(__file__).parent / "interface-2.json").read_text())
pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_public_name_keeps_its_arguments_and_members(name):
    assert name in asp_console.__all__
    then, now = RELEASED["names"][name], interface.arguments(name)
    assert now["by position"][: len(then["by position"])] == then["by position"]
    assert set(then["by keyword"]) <= {*now["by keyword"], *now["by position"]}
    assert then["defaults"].items() <= now["defaults"].items()
    required = {*now["by position"], *now["by keyword"]} - set(now["defaults"])
    assert required <= {*then["by position"], *then["by keyword"]}
    assert set(then["members"]) <= set(interface.members(name))


@pytest.mark.parametrize("command", RELEASED["options"])
def test_a_command_keeps_its_options(command):
    assert RELEASED["options"][command]
    assert set(RELEASED["options"][command]) <= set(interface.options(command))


@pytest.mark.parametrize("command", RELEASED["at READY"])
def test_a_command_is_still_known_at_ready(command):
    assert f"usage: {command.upper()}" in dialogue(f"HELP {command}")


@pytest.mark.parametrize("line", RELEASED["json keys"])
def test_every_json_key_is_still_there(line):
    assert set(RELEASED["json keys"][line]) <= set(interface.json_keys(line))


def test_the_released_ways_to_give_a_matrix_and_flights():
    Path("day.csv").write_text("flight,category,eta\nA,M,0\nB,M,0\n")
    flights = [Flight("A", "M", 0), Flight("B", "M", 0)]
    assert read_flights(path="day.csv", matrix="icao") == read_flights("day.csv") == flights
    for values, named in [
        (("day.csv",), {}),
        (("icao", flights), {}),
        (("icao",), {"flights": "day.csv"}),
        ((None, "day.csv"), {}),
        ((), {"flights": flights}),
        ((), {"matrix": "day.csv"}),
    ]:
        # Three miles at 135 knots.
        assert schedule(*values, **named).llt == simulate(*values, **named).live.llt == 80
