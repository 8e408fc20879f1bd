"""What releases 1.1.0 and 1.2.0 offered keeps working. Each wrote its own interface file."""

import json
from pathlib import Path

import pytest

import asp_console
from asp_console import Flight, read_flights, schedule, simulate
from asp_console.console.framework import parse_arguments
from asp_console.console.shell import find_command
from asp_console.version import __version__
from tests.released import interface
from tests.running import dialogue

HERE = Path(__file__).parent
RELEASES = {
    "1.1.0": json.loads((HERE / "interface-2.json").read_text()),
    "1.2.0": json.loads((HERE / "interface-3.json").read_text()),
}
pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")


def each_in(section):
    """Run a test on each `name` in a section of every interface file, with what it was `then`."""
    cases = []
    for release, sections in RELEASES.items():
        entries = sections.get(section, {})
        if isinstance(entries, list):
            entries = dict.fromkeys(entries)
        cases += [pytest.param(*entry, id=f"{release} {entry[0]}") for entry in entries.items()]
    assert cases, section
    return pytest.mark.parametrize(("name", "then"), cases)


@pytest.mark.slow
@each_in("names")
def test_a_public_name_keeps_its_arguments_and_members(name, then):
    assert name in asp_console.__all__
    now = interface.arguments(name)
    assert now["by position"][: len(then["by position"])] == then["by position"]
    assert set(then["by keyword"]) <= {*now["by keyword"], *now["by position"]}
    assert then["defaults"].items() <= now["defaults"].items()
    required = {*now["by position"], *now["by keyword"]} - set(now["defaults"])
    assert required <= {*then["by position"], *then["by keyword"]}
    assert set(then["members"]) <= set(interface.members(name))


@each_in("options")
def test_a_command_or_program_keeps_its_options(name, then):
    assert then
    assert set(then) <= set(interface.options(name))
    command = find_command(name or None)
    takes_value = {f"--{option.name}": bool(option.value) for option in command.options}
    for flag in then:
        if flag == "--version":
            assert interface.printed(flag) == f"asp {__version__}\n"
        else:
            words = [flag, "x"] if takes_value[flag] else [flag]
            assert list(parse_arguments(command, words).options) == [flag.removeprefix("--")]


@pytest.mark.slow
@each_in("at READY")
def test_a_command_is_still_known_at_ready(name, then):
    assert f"usage: {name.upper()}" in dialogue(f"HELP {name}")


@pytest.mark.slow
@each_in("json keys")
def test_every_json_key_is_still_there(name, then):
    interface.write_files()
    assert set(then) <= set(interface.json_keys(name))


@pytest.mark.slow
@each_in("csv columns")
def test_every_csv_column_keeps_its_name_and_place(name, then):
    interface.write_files()
    assert then
    assert interface.csv_columns(name)[: len(then)] == then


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
