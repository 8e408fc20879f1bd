"""Which sheet is read, how its values become text, and its limits."""

import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

from asp_console import InputError
from asp_console.common.errors import TooLargeError
from asp_console.common.files import sheet_markup, workbook
from tests.flights.readers.reading import save_book
from tests.flights.readers.test_json_and_archives import book_of
from tests.flights.readers.test_workbooks_and_records import BOOKS, cells, edit_book

SHEET = "xl/worksheets/sheet1.xml"
OLD_BOOK = Path(__file__).with_name("two-sheets.xls")


def test_an_xls_file():
    assert cells(OLD_BOOK) == [["flight", "type", "eta"], ["A", "M", "5"]]


def test_hidden_sheets_and_charts_are_skipped():
    book = openpyxl.Workbook()
    book.active.append(["hidden"])
    book.active.sheet_state = "hidden"
    book.create_sheet().append(["shown"])
    book.active = 1
    chart = BarChart()
    chart.add_data(Reference(book.active, 1, 1))
    book.create_chartsheet().add_chart(chart)
    book.save("day.xlsx")
    notes = []
    assert (cells("day.xlsx", notes=notes), notes) == ([["shown"]], [])


@BOOKS
def test_an_empty_workbook(name):
    save_book(name, {"A": [], "B": []})
    with pytest.raises(InputError, match="no sheet with anything in it"):
        cells(name)
    save_book(name, {"A": []})
    with pytest.raises(InputError, match=r"Sheet 'A' .* is empty"):
        cells(name)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (date(2024, 5, 1), "2024-05-01"),
        (datetime(1900, 1, 1, 1, 10), "25:10:00"),
        (datetime(1900, 1, 3), "1900-01-03"),
        (datetime(1904, 1, 1), "00:00:00"),
        (datetime(1904, 1, 2, 1, 10), "25:10:00"),
        (timedelta(0), "00:00:00"),
        (timedelta(hours=25, seconds=0.5), "25:00:00.500000"),
        (timedelta(hours=-1), "-1 day, 23:00:00"),
    ],
)
def test_a_value_as_text(value, text):
    book_of([[value]])
    assert cells("day.xlsx") == [[text]]


def test_formulas_without_values_beside_and_below_the_table():
    book_of([["a"], ["b", None, "=A1"], ["=A1", "=A2"], ["=A1"]])
    notes = []
    assert cells("day.xlsx", notes=notes) == [["a", "", ""], ["b", "", "#UNSAVED!"]]
    assert "has 2 rows of formulas without saved values, from row 3" in notes[0]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (b'<c r="B1" t="str"><f>""</f><v></v></c>', ""),
        (b'<c r="B1" s="0"></c>', ""),
        (b'<c r="B1" t="e"></c>', ""),
        (b'<c r="B1"><f>1/10</f><v>0.10000000000000001</v></c>', "0.1"),
    ],
)
def test_cells_that_are_not_errors(cell, text):
    book_of([["a", None, "#N/A"]])
    edit_book("day.xlsx", SHEET, b'<c r="C1"', cell + b'<c r="C1"')
    assert cells("day.xlsx") == [["a", text, "#N/A"]]


def test_an_ods_formula_without_a_value():
    save_book("day.ods", {"A": [["a", 7, "c"]]})
    seven = b'office:value-type="float" office:value="7"'
    edit_book("day.ods", "content.xml", seven, b'table:formula="of:=3+4"')
    assert cells("day.ods") == [["a", "#UNSAVED!", "c"]]


def test_a_hidden_row_with_a_gap_and_a_merged_cell_beside_the_table():
    def change(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet.merge_cells("C1:C2")

    book_of([["a", "b"], ["c"]], change)
    notes = []
    assert cells("day.xlsx", notes=notes) == [["a", "b"], ["c", ""]]
    assert "1 hidden row" in notes[0]


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods", OLD_BOOK], ids=["xlsx", "ods", "xls"])
@pytest.mark.parametrize(("limit", "size"), [("MAX_LINES", 2), ("MAX_CELLS", 6)])
def test_a_sheet_may_be_as_large_as_the_limits(monkeypatch, name, limit, size):
    if name != OLD_BOOK:
        save_book(name, {"A": [[1, 2, 3], [4, 5, 6]]})
    monkeypatch.setattr(sheet_markup, limit, size)
    assert len(cells(name)) == 2
    monkeypatch.setattr(sheet_markup, limit, size - 1)
    with pytest.raises(TooLargeError, match="2 rows by 3 columns"):
        cells(name)


class TestLimitsHoldBeforeASheetIsBuilt:
    @pytest.fixture(autouse=True)
    def builds_no_sheet(self, monkeypatch):
        open_book = workbook.CalamineWorkbook.from_filelike

        class Reader:
            def __init__(self, file):
                self.sheet_names = open_book(file).sheet_names

            @classmethod
            def from_filelike(cls, file):
                return cls(file)

        monkeypatch.setattr(workbook, "CalamineWorkbook", Reader)

    def test_a_far_cell(self):
        book_of([["a"]], lambda sheet: sheet.cell(90_000, 702, 1))
        with pytest.raises(TooLargeError, match="90,000 rows by 702 columns"):
            cells("day.xlsx", "1")

    def test_a_shared_text(self):
        book_of([[7] * 30] * 30)
        edit_book("day.xlsx", SHEET, b't="n"><v>7', b't="s"><v>0')
        with zipfile.ZipFile("day.xlsx") as book:
            parts = {name: book.read(name) for name in book.namelist()}
        parts["xl/sharedStrings.xml"] = b"<sst><si><t>%s</t></si></sst>" % (b"x" * 30_000)
        with zipfile.ZipFile("day.xlsx", "w") as book:
            for name, data in parts.items():
                book.writestr(name, data)
        with pytest.raises(TooLargeError, match="once unpacked"):
            cells("day.xlsx", "1")

    @pytest.mark.parametrize(("times", "message"), [(200, "once unpacked"), (3000, "3,000 rows")])
    def test_repeated_cells(self, times, message):
        save_book("day.ods", {"A": [["x" * 1000]]})
        for tag, kind in ((b"<table:table-row", b"rows"), (b"<table:table-cell", b"columns")):
            repeats = b' table:number-%s-repeated="%d"' % (kind, times)
            edit_book("day.ods", "content.xml", tag, tag + repeats)
        with pytest.raises(TooLargeError, match=message):
            cells("day.ods", "1")

    def test_the_markup_itself(self, monkeypatch):
        book_of([["a"]])
        monkeypatch.setattr(workbook, "_MAX_UNPACKED_BYTES", 1000)
        with pytest.raises(TooLargeError, match="once unpacked"):
            cells("day.xlsx", "1")
