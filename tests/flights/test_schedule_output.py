"""A day's schedule: its hours, its one screen, its plot, its workbook, and the notebook."""

import json
import pickle
import random
import re
from dataclasses import asdict
from datetime import datetime, time
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from asp_console import (
    Flight,
    InputError,
    Landing,
    Schedule,
    evaluate_flights,
    schedule,
    sweep_flights,
)
from tests.marks import posix_only
from tests.running import asp, asp_json

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")
# Under icao an M keeps 80 s behind an M.
PAIRS = "flight,category,eta\nA,M,08:59:30\nB,M,08:59:30\nC,M,11:10\nD,M,11:10\n"
NAMES = ["$x^{$", "<b>&amp;", "=1+1", "#N/A", "O'Hare", "_under", "\\frac", "a\x1bb", "東京", "007"]


def write(text):
    Path("day.csv").write_text(text, encoding="utf-8")


def write_day():
    """19 hours, in each of which the flights crowd. They really landed up to two minutes late."""
    rng, rows = random.Random(1), ["flight,category,eta,passengers,ata"]
    for number in range(19 * 6):
        hour, minute = 4 + number // 6, rng.randint(0, 6)
        eta, ata = (f"{hour:02}:{each:02}" for each in (minute, minute + rng.randint(0, 2)))
        rows.append(f"QA{number},{rng.choice('HMM')},{eta},{rng.randint(50, 300)},{ata}")
    write("\n".join(rows))


def write_names():
    write("flight,category,eta\n" + "".join(f"{x},M,{100 * n}\n" for n, x in enumerate(NAMES)))


def svg_texts(name):
    return ["".join(x.itertext()) for x in ElementTree.parse(name).iterfind(".//{*}text")]


def test_json_has_the_hours_of_the_clock():
    write(PAIRS)
    assert asp_json("schedule day.csv")["hours"] == [
        {"time": "08:00:00", "due": 2, "landed": 1, "mean_delay": 40},
        {"time": "09:00:00", "due": 0, "landed": 1, "mean_delay": None},
        {"time": "11:00:00", "due": 2, "landed": 2, "mean_delay": 40},
    ]
    lines = [line.split() for line in asp("schedule day.csv --format table").out.splitlines()]
    assert ["due", "2", "0", "2"] in lines
    assert ["delay,", "s", "40", "-", "40"] in lines


def test_json_has_hours_and_rows_even_without_a_schedule():
    write("flight,category,eta,status\nA,M,0,\nB,M,0,\nC,M,0,cancelled\n")
    found = json.loads(asp("schedule day.csv --max-delay 1 --format json").out)
    assert found["hours"] == [{"time": 0, "due": 2, "landed": 0, "mean_delay": None}]
    assert found["rows"] == {"read": 3, "flights": 2, "left_out": {"cancelled": 1}}


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize(
    ("line", "parts"),
    [
        (
            "schedule",
            ["Optimal in", "Against first come", "HOUR", "LONGEST WAITS", "--format table"],
        ),
        (
            "evaluate --columns landing=ata",
            ["Your schedule", "Optimum", "HOUR", "THE WORST", "--format table"],
        ),
        ("sweep --vary mps=0..5", ["goes from", "FCFS", "mps=5 |#"]),
    ],
)
def test_a_long_list_gets_one_screen(line, parts):
    from tests.console.terminal import Terminal

    write_day()
    terminal = Terminal(*line.split(), "day.csv", "--matrix", "icao")
    terminal.see(parts[-1])
    terminal.child.close()
    assert terminal.lines[0].startswith("asp: note: Columns used")
    assert sorted(parts, key=terminal.text.index) == parts


@pytest.mark.slow
@pytest.mark.parametrize("hours", [24, 200])
def test_many_hours_are_folded_around_the_worst(hours):
    rows = (
        f"F{n}-{k},M,{3600 * n}" for n in range(hours) for k in range(9 if n == hours - 1 else 3)
    )
    write("\n".join(["flight,category,eta", *rows]))
    out = asp("schedule day.csv --format table").out
    bands = [line.split() for line in out.splitlines() if line.startswith(("HOUR", "due"))]
    assert (len(bands), bands[2][-1], bands[3][-1]) == (4, str(hours - 1), "9")
    assert ("of 200 hours" in out) == (hours == 200)


@pytest.mark.slow
def test_a_pipe_and_the_table_have_every_flight():
    write_day()
    for form in ("", "--format table"):
        assert len(set(re.findall(r"QA\d+", asp(f"schedule day.csv {form}").out))) == 19 * 6
    assert "HOUR" not in asp("schedule day.csv").out


def test_the_plot_of_a_day_has_the_queue_and_the_delay_against_fcfs():
    # Every 15 minutes two flights are due, and the second waits 80 s: an empty one, or a full one.
    pairs = [(f"A{n}", n, 1) for n in range(30)] + [(f"B{n}", n, 3) for n in range(30)]
    flights = [Flight(name, "M", 900 * n, None, load) for name, n, load in pairs]
    demand, queue, delay = schedule(flights, overtake=True).plot().axes

    def first_steps(panel):
        return [each.get_data().values[0] for each in panel.patches]

    assert first_steps(demand) == [2]
    assert first_steps(queue) == pytest.approx([80 / 300, 80 / 300])
    assert first_steps(delay) == pytest.approx([20 / 60, 60 / 60])
    assert [each.get_label() for each in queue.patches] == [
        "Optimal schedule: mean delay 20 s per passenger, 40 s per flight",
        "First come, first served: mean delay 60 s per passenger, 40 s per flight",
    ]


def test_a_sweep_plots_its_values_and_marks_a_point_without_a_schedule():
    write(PAIRS)
    figure = sweep_flights("day.csv", vary="max-delay=10,80", passengers=[3] * 4).plot()
    for panel, expected in zip(figure.axes, (3 * 80 * 2, 80 * 2 / 4), strict=True):
        lines = {line.get_label(): line for line in panel.lines}
        assert list(lines["Optimal schedule"].get_ydata())[1] == expected
        assert list(lines["No schedule"].get_xdata()) == [10, 10]


@pytest.mark.slow
def test_the_plot_of_a_timetable_warns_as_the_words_do():
    rows = [f"F{n},M,{200 * n},{200 * n + (900 if n % 2 else -100)}" for n in range(1, 61)]
    Path("day.csv").write_text("\n".join(["flight,category,eta,landing", *rows]))
    title = " ".join(evaluate_flights("day.csv").plot().get_suptitle().split())
    assert "30 of 60 flights landed before the eta" in title
    assert "says nothing about the order" in title


@pytest.mark.slow
def test_a_plot_keeps_every_character_of_a_name():
    write_names()
    assert asp("schedule day.csv --runways '$a$,' --plot day.svg").status == 0
    expected = {*(name.replace("\x1b", "\\x1b") for name in NAMES), "Runway $a$"}
    assert expected <= set(svg_texts("day.svg"))
    assert asp("evaluate day.csv --plot day.png").status == 0


def test_a_workbook_has_real_times_and_numbers():
    write(PAIRS)
    assert asp("schedule day.csv --output day.xlsx").status == 0
    rows = list(openpyxl.load_workbook("day.xlsx").active.values)
    assert rows[0] == ("flight", "category", "eta", "landing", "runway", "delay", "shift")
    assert rows[2] == ("B", "M", time(8, 59, 30), time(9, 0, 50), 1, 80, 0)


@pytest.mark.parametrize("eta", ["2026-12-31T23:59", "31.12.2026 23:59", "12/31/2026 23:59"])
def test_a_workbook_has_real_dates(eta):
    write(f"flight,category,eta\nA,M,{eta}\nB,M,{eta}\n")
    schedule("day.csv").save("day.xlsx")
    assert openpyxl.load_workbook("day.xlsx").active["D3"].value == datetime(2027, 1, 1, 0, 0, 20)


def test_text_stays_text_in_a_workbook():
    write_names()
    schedule("day.csv").save("day.xlsx")
    cells = openpyxl.load_workbook("day.xlsx").active["A"][1:]
    assert [(x.value, x.data_type) for x in cells] == [
        (x.replace("\x1b", "\\x1b"), "s") for x in NAMES
    ]


def test_a_schedule_has_its_measures():
    write(PAIRS)
    found = schedule("day.csv")
    assert (found.gap, found.mean_delay, found.fcfs.value, found.fcfs.status) == (
        0,
        40,
        160,
        "optimal",
    )
    assert [(x.clock, x.due, x.landed) for x in found.hours][:2] == [
        ("08:00:00", 2, 1),
        ("09:00:00", 0, 1),
    ]
    assert found.fcfs.landings[1].clock == "09:00:50"
    assert pickle.loads(pickle.dumps(found)) == found
    assert json.loads(json.dumps(asdict(found)))["value"] == 160


def test_the_gap_is_a_share_of_the_value():
    made = Schedule("feasible", 800, 600, (Landing("A", 1, 1, 80, 80, 0, 10),))
    assert (made.gap, Schedule("infeasible", None, None).gap) == (0.25, None)
    assert repr(made) == "<Schedule: feasible, value 800, bound 600, 1 landing>"
    with pytest.raises(InputError, match="made by hand"):
        made.save("made.csv")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "function", "named"),
    [
        ("schedule", schedule, {}),
        ("evaluate", evaluate_flights, {}),
        ("sweep --vary mps=1,2", sweep_flights, {"vary": "mps=1,2"}),
    ],
)
def test_python_saves_what_the_shell_does(command, function, named):
    found = function("example", **named)
    for option, ending in (("output", "csv"), ("output", "json"), ("plot", "svg")):
        assert asp(f"{command} example --{option} shell.{ending}").status == 0
        found.save(Path(f"python.{ending}"))
        assert Path(f"python.{ending}").read_bytes() == Path(f"shell.{ending}").read_bytes()
    assert len(repr(found).splitlines()) <= 5
    assert "<table>" in found._repr_html_()


@pytest.mark.parametrize(
    ("name", "message"),
    [("day.csv", "input"), ("day.doc", "ending"), ("no/folder.csv", "Cannot write"), (3, "path")],
)
def test_a_file_that_cannot_be_saved_is_named(name, message):
    write(PAIRS)
    with pytest.raises(InputError, match=message):
        schedule("day.csv").save(name)
    assert Path("day.csv").read_text() == PAIRS


def test_python_saves_with_the_shells_care():
    write(PAIRS)
    Path("folder.csv").mkdir()
    shell = asp("schedule day.csv --output folder.csv").err
    with pytest.raises(InputError, match="it is not an ordinary file") as refused:
        schedule("day.csv").save("folder.csv")
    assert str(refused.value).replace("save()", "--output") in shell


def test_without_a_schedule_only_json_is_saved():
    write(PAIRS)
    found = schedule("day.csv", max_delay=1)
    assert "No schedule exists" in repr(found)
    for name in ("none.csv", "none.xlsx", "none.png"):
        with pytest.raises(InputError, match="no schedule"):
            found.save(name)
    found.save("none.json")
    assert json.loads(Path("none.json").read_text())["status"] == "infeasible"


def test_a_notebook_gets_a_short_table_of_escaped_text():
    write_names()
    found = schedule("day.csv")
    page = ElementTree.fromstring(f"<div>{found._repr_html_()}</div>")
    names = ["".join(row[0].itertext()) for row in page.iterfind(".//tbody/tr")]
    assert names == [name.replace("\x1b", "\\x1b") for name in NAMES]
    write_day()
    found = schedule("day.csv")
    assert "50 of 114 rows" in found._repr_html_()
    assert len(repr(found)) < 600


@pytest.mark.parametrize(
    ("rows", "options", "why"),
    [
        # B must land first, which keeps the full A waiting.
        ("A,M,0,100,\nB,H,1,0,1", "", "would miss 1 deadline"),
        # C could land on the other runway while B waits, but may not pass it.
        ("A,H,0,1,,N\nB,M,0,1,,N\nC,M,1,1,,S", "--runways N,S --mps 0", "further than MPS allows"),
    ],
)
def test_a_negative_gain_comes_with_its_cause(rows, options, why):
    write(f"flight,category,eta,passengers,latest{',runway' * bool(options)}\n{rows}\n")
    found = asp_json(f"schedule day.csv {options}")
    assert found["tpd"] > found["fcfs"]["tpd"]
    for command in ("schedule", "schedule --format table", "evaluate", "sweep --vary stagger=0"):
        assert why in " ".join(asp(f"{command} day.csv {options}").out.split())


def test_no_gain_is_quoted_if_fcfs_cannot_land_every_flight():
    write("flight,category,eta\nA,H,0\nB,M,0\n")
    assert asp_json("schedule day.csv --closed 100..")["fcfs"] is None
    assert "no gain can be stated" in asp("schedule day.csv --closed 100..").out
    assert schedule("day.csv", closed="100..").fcfs is None
