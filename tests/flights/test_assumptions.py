"""A result says what it assumed, in words that suit its list."""

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from asp_console import schedule
from asp_console.flights.model.rounding import rounding_of
from tests.running import asp, asp_json, dialogue

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
COMMANDS = ["schedule", "evaluate", "simulate", "sweep --vary mps=1,2"]
OPTIONS = "--runways 27L,27R --closed 27L=08:00..08:30 --max-delay 900"


def write_list(times):
    rows = (f"QX{n},{'B77W' if n % 3 else 'A320'},{time}\n" for n, time in enumerate(times))
    Path("day.csv").write_text("flight,type,eta\n" + "".join(rows))


@pytest.fixture(autouse=True)
def timetable():
    write_list(f"2026-03-01T08:{n // 2 * 5:02}:00+01:00" for n in range(8))


@pytest.mark.parametrize("command", COMMANDS)
def test_json_has_the_given_settings_and_the_defaults(command):
    expected = {
        "flights": "day.csv",
        "matrix": "icao",
        "objective": "tpd",
        "runways": ["27L", "27R"],
        "closed": ["27L=08:00..08:30"],
        "max_delay": 900,
        "rate": None,
        "time_limit": 10,
    }
    assert expected.items() <= asp_json(f"{command} day.csv {OPTIONS}")["settings"].items()


@pytest.mark.parametrize(
    "line", [f"day.csv {OPTIONS} --passengers 9,8,7,6", "example --mps 2 --start B --overtake"]
)
def test_the_settings_repeat_the_result_in_python(line):
    result = asp_json(f"schedule {line}")
    schedule(**result["settings"]).save("again.json")
    assert json.loads(Path("again.json").read_text()) == result


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_workbook_has_a_sheet_of_settings_and_a_plot_has_a_caption(command):
    assert asp(f"{command} day.csv {OPTIONS} --output a.xlsx --plot a.svg").status == 0
    settings = dict(load_workbook("a.xlsx")["Settings"].values)
    assert (settings["matrix"], settings["closed"]) == ("icao", "27L=08:00..08:30")
    svg = Path("a.svg").read_text()
    assert "Separations: icao." in svg
    # Only the caption has the date.
    assert svg.count("2026-03-01") == 1


def test_the_sheet_of_settings_is_not_offered_as_a_flight_list():
    asp("schedule day.csv --output plan.xlsx")
    status, _, err = asp("evaluate plan.xlsx")
    assert (status, "--sheet" in err) == (0, False)


@pytest.mark.slow
def test_the_plot_of_a_day_shades_a_closure_and_keeps_its_legend_clear():
    write_list(range(0, 18000, 300))
    figure = schedule("day.csv", closed="3600..5400").plot()
    for panel in figure.axes:
        (shade,) = [patch for patch in panel.patches if patch.get_hatch()]
        assert (shade.get_x(), shade.get_width()) == (3600, 1800)
    figure.draw_without_rendering()
    legend = figure.legends[0].get_window_extent()
    assert figure.texts[-1].get_window_extent().y1 <= legend.y0
    assert legend.y1 <= figure.axes[-1].get_tightbbox().y0


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_screen_shows_clock_times_for_one_day_and_a_pipe_the_lists_own(command):
    line = f"{command} day.csv --objective llt --overtake"
    screen = asp(f"{line} --format table").out
    assert " 08:" in screen
    assert "2026" not in screen
    assert "2026-03-01T08:" in asp(line).out
    write_list(["2026-03-01T08:00:00", "2026-03-03T08:00:00"])
    assert "2026-03-03" in asp(f"{line} --format table").out


def test_a_screen_keeps_the_zone_on_the_day_that_the_clocks_change():
    write_list(["2026-03-29T01:30:00+01:00", "2026-03-29T03:30:00+02:00"])
    assert " 02:30:00+01:00" in asp("schedule day.csv --format table").out


@pytest.mark.parametrize("command", COMMANDS)
def test_without_passengers_delay_is_per_flight(command):
    out = asp(f"{command} day.csv").out
    assert "per flight" in out
    assert "passenger-seconds" not in out
    assert "passenger delay" not in out


@pytest.mark.parametrize("command", COMMANDS)
def test_a_coarse_grid_gets_a_note_with_the_jitter_to_try(command):
    err = asp(f"{command} day.csv").err
    assert "5-minute grid and 8 of 8 coincide, which inflates the delay" in err
    assert "--jitter 150" in err


def test_live_gets_that_note_and_a_sweep_with_jitter_does_not():
    assert "inflates" in dialogue("LIVE", "day.csv")
    assert "inflates" not in asp("sweep day.csv --jitter 150 --runs 2").err


@pytest.mark.parametrize(
    ("etas", "step"),
    [
        ([77 + n // 2 * 900 for n in range(20)], 900),
        ([13, *(n // 2 * 300 for n in range(20))], 300),
        ([n * 300 for n in range(20)], None),
        ([n // 2 * 131 for n in range(20)], None),
        ([0] * 20, None),
    ],
)
def test_a_grid_counts_if_it_is_coarse_and_many_etas_coincide(etas, step):
    rounding = rounding_of(etas)
    assert (rounding and rounding.step) == step
