"""Scans the XML (the markup) of an .xlsx or .ods sheet for what calamine does not report.

That is: cells with errors, formulas saved without their values, hidden rows, and the merged cells
of an .ods file. The scan also measures the sheet, because a small file can describe a table too
large for memory. It uses regular expressions, which are much faster here than an XML parser.
"""

import html
import re
from itertools import product

from ..errors import TooLargeError, quote
from .cells import UNSAVED
from .text import MAX_CELLS, MAX_FILE_BYTES, MAX_LINES

# In an .xlsx sheet, <c r="B7" t="s"> is a cell with its reference and its type. It holds a value
# <v>, a formula <f> or a text <is>. The value of a cell of type "s" is the index of a text <si> in
# the workbook's shared strings. Any tag may have a namespace prefix, as in <x:c>.
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c( [^<>]*+)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_XLSX_CONTENT = re.compile(rb"<(?:\w+:)?(?:v|is|f)[ >]")
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_XLSX_SAVED_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_XLSX_SHARED_INDEX = re.compile(rb""" t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_XLSX_SHARED_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_XLSX_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row( [^<>]*hidden=["'](?:1|true)[^<>]*)""")
# The column and the row of a cell that is not empty.
_XLSX_POSITION = re.compile(rb""" r=["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>""")
# A cell beyond Z99999. A sheet without such a cell is within the limits on rows and cells.
_XLSX_FAR_CELL = re.compile(rb""" r=["'][A-Za-z](?:[A-Za-z]|\d{6})""")
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")

# The start of a sheet, a row or a cell, with its attributes; or else a cell's text.
_ODS_TOKEN = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)( [^<>]*)?/?>|<text:[^<>]*>([^<]+)"
)
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")
_ODS_ROW_SPAN = re.compile(rb"""number-rows-spanned=["'](\d+)""")
_ODS_HIDDEN = re.compile(rb"""visibility=["'](?:collapse|filter)""")

_ATTRIBUTE = re.compile(rb"""([\w-]+)=(["'])(.*?)\2""")
_TAG = re.compile(rb"<[^<>]*>")


class Markup:
    """What the scan of one sheet found. Rows and columns count from 0.

    Attributes:
        is_filled: Whether any cell has a value or a formula. Only set for an .ods sheet.
        errors: The text of each cell with an error (such as #N/A) or an unsaved formula, by its
            row and column.
        hidden_rows: The ranges of rows that are hidden.
        merged: The column and the rows of each merged cell.
    """

    def __init__(self) -> None:
        self.is_filled = False
        self.errors: dict[tuple[int, int], str] = {}
        self.hidden_rows: list[slice] = []
        self.merged: list[tuple[int, slice]] = []


def check_extent(rows: int, columns: int, name: str) -> None:
    """Raise TooLargeError if a sheet of the file `name` has too many rows or cells."""
    if rows > MAX_LINES or rows * columns > MAX_CELLS:
        raise TooLargeError(
            f"{quote(name)} has a sheet of {rows:,} rows by {columns:,} columns, over the limit "
            f"of {MAX_LINES:,} rows or {MAX_CELLS:,} cells. Copy the table to a new workbook."
        )


def check_text_size(size: int, name: str, limit: int = MAX_FILE_BYTES) -> None:
    """Raise TooLargeError if the file `name` holds too much text once it is decompressed."""
    if size > limit:
        raise TooLargeError(
            f"{quote(name)} is over the limit of 20 MB once unpacked. Give a smaller workbook."
        )


def check_xlsx_size(sheet: bytes, shared_strings: bytes, name: str) -> None:
    """Raise TooLargeError if an .xlsx sheet has too many cells or too much shared text."""
    if _XLSX_FAR_CELL.search(sheet) and (positions := _XLSX_POSITION.findall(sheet)):
        columns = {column for column, _ in positions}
        rows = {row for _, row in positions}
        check_extent(max(map(int, rows)), max(map(_column_number, columns)), name)
    # A shared string takes memory once for every cell that uses it.
    lengths = [len(_TAG.sub(b"", string)) for string in _XLSX_SHARED_END.split(shared_strings)]
    check_text_size(sum(lengths[int(index)] for index in _XLSX_SHARED_INDEX.findall(sheet)), name)


def xlsx_is_filled(sheet: bytes) -> bool:
    """Return whether any cell of an .xlsx sheet has a value or a formula."""
    return _XLSX_CONTENT.search(sheet) is not None


def xlsx_markup(sheet: bytes) -> Markup:
    """Scan an .xlsx sheet for errors, unsaved formulas and hidden rows."""
    markup = Markup()
    # These quick tests spare most sheets the slower scans. An error has the type "e".
    if any(sign in sheet for sign in (b'"e"', b"'e'", b"f>")):
        markup.errors = _xlsx_errors(sheet)
    if b"hidden" in sheet:
        for tag in _XLSX_HIDDEN_ROW.findall(sheet):
            row_number = int(_attributes(tag).get("r", 0))
            markup.hidden_rows.append(slice(row_number - 1, row_number))
    return markup


def _xlsx_errors(sheet: bytes) -> dict[tuple[int, int], str]:
    """Return the text of each cell with an error or an unsaved formula, by row and column."""
    errors = {}
    for tag, body in _XLSX_CELL.findall(sheet):
        attributes = _attributes(tag)
        cell_type = attributes.get("t")
        saved = _XLSX_SAVED_VALUE.search(body)
        if saved and cell_type == "e":
            error = saved[1].decode()
        elif not saved and cell_type not in ("str", "inlineStr") and _XLSX_FORMULA.search(body):
            error = UNSAVED
        else:
            continue
        if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
            letters, digits = reference.groups()
            errors[int(digits) - 1, _column_number(letters.encode()) - 1] = error
    return errors


def ods_markup(content: bytes, name: str) -> dict[str, Markup]:
    """Scan all the sheets of an .ods file and check their size. Return their markup by title.

    One element may stand for many equal rows or cells, so the current position is a range of rows
    and a range of columns. Only cells with content count towards the size.
    """
    sheets = {}
    markup = Markup()
    rows = range(0)
    columns = range(0)
    width = 0
    text_size = 0
    is_error = False
    for token in _ODS_TOKEN.finditer(content):
        tag, attributes, text = token.groups(b"")
        repeated = _ODS_REPEATS.search(attributes)
        repeats = int(repeated[1]) if repeated else 1
        if text:
            text_size += len(text) * len(rows) * len(columns)
            if is_error:
                markup.errors |= dict.fromkeys(product(rows, columns), text.decode())
        elif tag == b"table":
            markup = Markup()
            sheets[_attributes(attributes).get("name", "")] = markup
            rows = range(0)
            width = 0
        elif tag == b"table-row":
            rows = range(rows.stop, rows.stop + repeats)
            columns = range(0)
            if _ODS_HIDDEN.search(attributes):
                markup.hidden_rows.append(slice(rows.start, rows.stop))
        elif tag:  # A cell.
            columns = range(columns.stop, columns.stop + repeats)
            is_error = b'value-type="error"' in attributes
            if b"value" in attributes or b"formula" in attributes:
                markup.is_filled = True
                width = max(width, columns.stop)
                check_extent(rows.stop, width, name)
                if b"value" not in attributes:
                    markup.errors[rows.start, columns.start] = UNSAVED
                if span := _ODS_ROW_SPAN.search(attributes):
                    merged_rows = slice(rows.start, rows.start + int(span[1]))
                    markup.merged.append((columns.start, merged_rows))
    check_text_size(text_size, name)
    return sheets


def _attributes(tag: bytes) -> dict[str, str]:
    """Return the attributes of an XML tag by name, without namespace prefixes."""
    attributes = _ATTRIBUTE.findall(tag)
    return {key.decode(): html.unescape(value.decode()) for key, _, value in attributes}


def _column_number(letters: bytes) -> int:
    """Return the number of a column from its letters: 1 for A, 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number
