"""--output and --plot."""

import codecs
import csv
import json
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from asp_console.console.dispatch import yields_data
from asp_console.console.registry import all_commands
from tests.running import QUEUE, asp, asp_json, dialogue, process, refusal

SOLVE = f"solve --matrix report-b --start 2 --sequence {QUEUE} --mps 5"
YIELD_DATA = [c for c in all_commands().values() if yields_data(c) and c.example]


def rows_of(name, delimiter=","):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def texts_in(name):
    return [each.text for each in ElementTree.parse(name).findall(".//{*}text")]


@pytest.mark.slow
@pytest.mark.parametrize("command", YIELD_DATA, ids=lambda command: command.name)
def test_every_command_saves_what_it_prints(command):
    printed = asp_json(f"{command.name} {command.example} --output OUT.JSON")
    assert json.loads(Path("OUT.JSON").read_text()) == printed


def test_a_csv_file_is_the_printed_table_marked_for_excel():
    printed = asp(SOLVE + " --format csv --output out.csv").out
    assert Path("out.csv").read_bytes() == codecs.BOM_UTF8 + printed.replace("\n", "\r\n").encode()


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--output out.doc", ".csv, .json or .xlsx"),
        ("--plot out.jpg", ".svg, .png or .pdf"),
        ("--output nowhere/out.csv", "no such folder"),
        ("--output ./m.csv", "never replaced"),
        ("--output link.csv", "never replaced"),
    ],
)
def test_refusals(option, message):
    Path("m.csv").write_text("1,2\n3,4\n")
    os.link("m.csv", "link.csv")
    assert message in refusal(f"solve --matrix m.csv --planes 1,1 {option}")
    assert Path("m.csv").read_text() == "1,2\n3,4\n"


def test_a_failed_write_keeps_the_old_file_and_still_shows_the_result(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    status, out, err = asp(SOLVE + " --output out.csv")
    assert (status, "1883250" in out, "no space left" in err) == (2, True, True)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out.csv": "old"}


@pytest.mark.slow
def test_ready_writes_files_and_its_recording_does_not():
    typed = f"{SOLVE} --output out.json\n{SOLVE} --output nowhere/out.csv\n"
    assert "no such folder" in process("--record", "run.txt", text=typed).out
    assert json.loads(Path("out.json").read_text())["value"] == 1883250
    Path("out.json").unlink()
    assert asp("replay --check run.txt").status == 0
    dialogue(f"{SOLVE} --plot out.svg")
    assert list(Path().glob("out.*")) == []


def test_without_matplotlib_the_remedy_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in refusal(SOLVE + " --plot out.svg")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("solve", "Optimal: last landing at 1,528 s, delay 1,883,250 passenger-seconds"),
        ("pareto", "1,400 s; 1,928,300"),
        ("sweep", "minimising the last landing time"),
    ],
)
def test_a_plot_shows_the_result(command, text):
    asp(SOLVE.replace("solve", command) + " --plot out.svg")
    assert text in texts_in("out.svg")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "mark"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_the_ending_chooses_the_kind_of_plot(name, mark):
    asp(f"solve --matrix icao --planes 0,0,0,0 --plot {name}")
    assert Path(name).read_bytes().startswith(mark)
