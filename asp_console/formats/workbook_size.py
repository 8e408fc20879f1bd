"""The limits on a workbook, checked before its reader fills a rectangle of cells in memory.

A few bytes of a packed workbook can stand for billions of cells, or for one long text repeated.
"""

import io
import re
import zipfile

from ..model.errors import InputError, TooLargeError, quote
from .text import MAX_FILE_BYTES, MAX_LINES

MAX_CELLS = 5_000_000
# The markup around a cell is up to ten times as long as its text.
_MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES

# The column and row of a cell that is not empty, and the number of a text that cells share.
_XLSX_PLACE = re.compile(rb""" r=["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>""")
_XLSX_SHARED = re.compile(rb""" t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_XLSX_TEXT_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_ODS_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)( [^<>]*)?/?>|<text:[^<>]*>([^<]+)"
)
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")
_TAG = re.compile(rb"<[^<>]*>")


def check_extent(rows: int, columns: int, name: str) -> None:
    if rows > MAX_LINES or rows * columns > MAX_CELLS:
        raise TooLargeError(
            f"{quote(name)} has a sheet of {rows:,} rows by {columns:,} columns, over the limit "
            f"of {MAX_LINES:,} rows or {MAX_CELLS:,} cells. Copy the table to a new workbook."
        )


def check_text_size(size: int, name: str, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise TooLargeError(
            f"{quote(name)} is over the limit of 20 MB once unpacked. Give a smaller workbook."
        )


def check_packed_size(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.namelist()
        if "content.xml" not in parts and not any(p.endswith("workbook.xml") for p in parts):
            raise InputError(
                f"{quote(name)} is an archive, but no .xlsx or .ods workbook. Unpack it, or save "
                "the sheet as CSV."
            )
        unpacked = sum(part.file_size for part in archive.infolist())
        check_text_size(unpacked, name, _MAX_UNPACKED_BYTES)
        if "content.xml" in parts:
            _check_ods(archive.read("content.xml"), name)
            return
        shared = b"".join(archive.read(p) for p in parts if p.lower().endswith("sharedstrings.xml"))
        lengths = [len(_TAG.sub(b"", text)) for text in _XLSX_TEXT_END.split(shared)]
        for part in parts:
            if "worksheets/" in part and part.endswith(".xml"):
                _check_xlsx_sheet(archive.read(part), lengths, name)


def _check_xlsx_sheet(markup: bytes, shared_lengths: list[int], name: str) -> None:
    if places := _XLSX_PLACE.findall(markup):
        columns, rows = {column for column, _ in places}, {row for _, row in places}
        check_extent(max(map(int, rows)), max(map(_column_number, columns)), name)
    check_text_size(sum(shared_lengths[int(n)] for n in _XLSX_SHARED.findall(markup)), name)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _check_ods(markup: bytes, name: str) -> None:
    """Rows and cells say how often they repeat; only those with a value take room."""
    rows = column = widest = text_size = 0
    row_repeats = cell_repeats = 1
    for part in _ODS_PART.finditer(markup):
        tag, attributes, text = part.groups(b"")
        stated = _ODS_REPEATS.search(attributes)
        repeats = int(stated[1]) if stated else 1
        if text:
            text_size += len(text) * row_repeats * cell_repeats
        elif tag == b"table":
            rows = widest = 0
        elif tag == b"table-row":
            rows, row_repeats, column = rows + repeats, repeats, 0
        else:
            column, cell_repeats = column + repeats, repeats
            if b"value" in attributes or b"formula" in attributes:
                widest = max(widest, column)
                check_extent(rows, widest, name)
    check_text_size(text_size, name)
