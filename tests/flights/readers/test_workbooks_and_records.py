"""Workbooks, records and standard input."""

import io
import json
import sys
import zipfile
from datetime import UTC, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from asp_console import Flight, InputError, read_flights
from asp_console.common.errors import TooLargeError
from asp_console.common.files.contents import read_contents
from asp_console.common.parsing.matrices import parse_matrix
from asp_console.flights.readers.records import record_cells
from tests.flights.readers.reading import etas, names, read, save_book, summary
from tests.running import refusal

BOOKS = pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
LIST = [
    ["Arrivals", None, None, None],
    ["flight", "type", "eta", "pax"],
    [11, 320, datetime(2024, 5, 1, 23, 59), 150.0],
    ["B 2", "B77W", datetime(2024, 5, 2), None],
]
MATRIX = [["", "H", "M", "notes"], ["H", 96, 0.1 * 3 * 100, "a, b; c"], ["M", 72, 80, None]]


def cells(name, sheet=None, notes=None):
    return read_contents(Path(name), ([] if notes is None else notes).append, sheet)


def edit_book(name, part, old, new):
    with zipfile.ZipFile(name) as book:
        parts = {each: book.read(each) for each in book.namelist()}
    assert old in parts[part]
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as book:
        for each, data in parts.items():
            book.writestr(each, data.replace(old, new) if each == part else data)


@BOOKS
def test_a_workbook_holds_lists_and_matrices(name):
    save_book(name, {"Empty": [], "Flights": LIST, "Gaps": MATRIX})
    notes = []
    found = read(json.loads(json.dumps(cells(name, notes=notes))))
    assert summary(found) == [
        ("11", "M", "2024-05-01 23:59:00"),
        ("B 2", "H", "2024-05-02 00:00:00"),
    ]
    assert [flight.passengers for flight in found.flights] == [150, None]
    assert notes == [f"Read sheet 'Flights' of '{name}'. It also has 'Gaps'; --sheet chooses."]
    for sheet in ("gaps", "3"):
        matrix = parse_matrix(cells(name, sheet), notes.append)
        assert (matrix.names, matrix.rows) == (("H", "M"), ((96, 30), (72, 80)))
    assert cells(f"{name}#Gaps") == cells(name, "Gaps")
    with pytest.raises(InputError, match=r"no sheet 'Gap'. Did you mean Gaps"):
        cells(name, "Gap")
    with pytest.raises(InputError, match=r"'Empty' .* is empty"):
        cells(name, "Empty")


def test_a_sheets_clock_times_and_row_numbers():
    book = openpyxl.Workbook()
    book.active["B3"], book.active["C3"] = "category", "eta"
    for eta in (time(23, 59), timedelta(hours=24, minutes=1), 1 + 2 / 1440):
        book.active.append([None, "M", eta])
    book.active["C6"].number_format = "h:mm"
    book.save("book.xlsx")
    found = read(cells("book.xlsx"))
    assert (names(found), etas(found)) == (["4", "5", "6"], [0, 120, 180])


def test_a_merged_date_counts_for_its_rows_unless_pandas_has_dropped_it():
    book = openpyxl.Workbook()
    for row in (["date", "type", "eta"], ["2026-03-01", "M", "10:00"], [None, "H", "10:05"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save("book.xlsx")
    frame = pd.read_excel("book.xlsx", engine="openpyxl")
    assert etas(read(cells("book.xlsx"))) == [0, 300]
    with pytest.raises(InputError, match=r"Row 2, column 'date': .*merged.*dates down"):
        read(record_cells(frame))
    assert etas(read(record_cells(frame.ffill()))) == [0, 300]


def test_an_ods_clock_time_past_midnight():
    save_book("book.ods", {"Flights": [["category", "eta"], ["M", "23:59"], ["M", 7]]})
    time_cell = b'office:value-type="time" office:time-value="PT24H01M00S"'
    edit_book("book.ods", "content.xml", b'office:value-type="float" office:value="7"', time_cell)
    assert etas(read(cells("book.ods"))) == [0, 120]


@BOOKS
def test_a_damaged_workbook(name):
    save_book(name, {"Flights": LIST})
    Path(name).write_bytes(Path(name).read_bytes()[:900])
    with pytest.raises(InputError, match="is damaged"):
        cells(name)


def test_text_has_no_sheets():
    Path("list.csv").write_text("flight,category")
    with pytest.raises(InputError, match="Leave out --sheet"):
        cells("list.csv", "1")


@pytest.mark.parametrize(
    ("name", "part", "old", "new"),
    [
        ("far.xlsx", "xl/worksheets/sheet1.xml", b'r="C4"', b'r="XFD1048576"'),
        (
            "tall.ods",
            "content.xml",
            b"<table:table-row",
            b'<table:table-row table:number-rows-repeated="99999"',
        ),
        (
            "wide.ods",
            "content.xml",
            b"<table:table-cell",
            b'<table:table-cell table:number-columns-repeated="999999"',
        ),
    ],
)
def test_the_limits_hold_for_the_unpacked_cells(name, part, old, new):
    save_book(name, {"Flights": LIST})
    edit_book(name, part, old, new)
    with pytest.raises(TooLargeError, match="over the limit"):
        cells(name)


@pytest.mark.slow
def test_a_long_text_counts_each_time_that_it_is_used():
    save_book("book.xlsx", {"Flights": [["x" * 30_000] * 30] * 30})
    assert Path("book.xlsx").stat().st_size < 100_000
    with pytest.raises(TooLargeError, match="once unpacked"):
        cells("book.xlsx")


def test_dict_records():
    records = [
        {"flight": "A", "type": "B738", "eta": datetime(2024, 5, 1, 10, tzinfo=UTC), "pax": 1.0},
        {"flight": "B", "type": "A388", "eta": "2024-05-01T12:01+02:00", "runway": ["9L", "9R"]},
    ]
    assert read(record_cells(records), named_runways=True).flights == [
        Flight("A", 3, 0, passengers=1),
        Flight("B", 1, 60, runways=("9L", "9R")),
    ]
    with pytest.raises(InputError, match="Row 2, column 'category'"):
        read(record_cells([{"category": "M"}, {"category": "?"}]))


def test_a_data_frame_with_timestamps_and_gaps():
    frame = pd.DataFrame(
        {
            "flight": ["A", "B"],
            "category": pd.Categorical(["H", "M"]),
            "eta": pd.to_datetime(["2024-05-01 10:00", "2024-05-01 10:01"]).tz_localize("CET"),
            "latest": pd.to_datetime([None, "2024-05-01 09:00"], utc=True),
            "passengers": [float("nan"), 150],
            "late cost": pd.array([2, None], dtype="Int64"),
        }
    )
    expected = [Flight("A", 2, 0, late_cost=2), Flight("B", 3, 60, 3600, 150)]
    for records in (frame, frame.set_index("flight"), frame.to_dict("records")):
        found = read(record_cells(records))
        assert (found.flights, found.label(0)) == (expected, "2024-05-01 10:00:00+02:00")


@pytest.mark.parametrize("records", [5, {"flight": ["A"]}, [("A", "M")], []])
def test_other_things_are_no_records(records):
    with pytest.raises(InputError):
        record_cells(records)


def test_standard_input(monkeypatch):
    def piped(data):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return read_contents(None, print)

    save_book("book.xlsx", {"Flights": LIST})
    assert piped("a,b\r\n".encode("utf-16")) == "a,b\n"
    assert piped(Path("book.xlsx").read_bytes()) == cells("book.xlsx")
    with pytest.raises(InputError, match="Standard input is empty"):
        piped(b"")


@pytest.mark.slow
def test_a_refusal_of_the_first_sheet_names_the_other_sheets():
    flights = [["flight", "category"], ["A", "H"]]
    save_book("book.xlsx", {"Notes": [["Exported on Monday."]], "Flights": flights})
    for line in ("schedule book.xlsx", "read book.xlsx", "solve --matrix book.xlsx --planes 1"):
        assert "It also has 'Flights'; --sheet chooses." in refusal(line)
    with pytest.raises(InputError, match="It also has 'Flights'"):
        read_flights("book.xlsx")
