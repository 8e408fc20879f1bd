"""Writes results for other programs: as JSON, CSV, a workbook, or HTML for a notebook.

A table may hold users' text, such as the names of flights. In every format, that text stays text:
it never becomes a formula or markup.
"""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, time
from typing import Any

from ..errors import counted, quote
from ..files.text import SETTINGS_SHEET, Notify
from .blocks import Grid

# What a cell of a workbook holds.
Value = str | int | float | datetime | time

# Text that a spreadsheet would run as a formula. Leading apostrophes match too, so that such text
# gets one more, and a reader can always remove exactly one.
_FORMULA = re.compile(r"'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# A negative number or a lone dash also matches _FORMULA, but needs no apostrophe.
_HARMLESS = re.compile(r"-\d+([.,]\d+)?|-")
# Control characters other than tabs and line breaks, and the code points that XML forbids.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A number that a spreadsheet shows exactly as written. 09 and 1.50 would each lose a digit.
_NUMBER = re.compile(r"0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9]")
_MAX_DIGITS = 15
# An optional date, and a time. A spreadsheet has no time zones, so a time with a zone stays text.
_MOMENT = re.compile(r"(?:(.+?)[T ])?(\d\d?):(\d\d)(?::(\d\d))?")
_ISO_DATE = "%Y-%m-%d"
# A spreadsheet's calendar begins in this year.
_FIRST_YEAR = 1900
_MAX_HTML_ROWS = 50
_MAX_COLUMN_WIDTH = 40
# A workbook reads _x0041_ as the character 41 hexadecimal, so an underscore that begins such a
# text needs an escape of its own. So does a carriage return, which XML would read as a line feed.
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}[_\r])|\r")
# The longest text of a cell, in units of UTF-16.
_MAX_CELL_LENGTH = 32_767


def json_lines(data: Any) -> list[str]:
    """Return data as lines of indented JSON, with each list of numbers on one line."""
    text = json.dumps(data, indent=2)
    flat = re.sub(r"\[\n[\d\s,.-]*\]", lambda match: json.dumps(json.loads(match[0])), text)
    return flat.split("\n")


def json_file(data: Any) -> bytes:
    """Return the bytes of a JSON file."""
    return "\n".join([*json_lines(data), ""]).encode("ascii")


def csv_lines(sheet: Grid) -> list[str]:
    """Return a table as lines of CSV, for standard output."""
    return [",".join(_quoted(_guarded(cell)) for cell in row) for row in _rows(sheet)]


def csv_file(sheet: Grid, delimiter: str = ",", comment: str = "") -> bytes:
    """Return the bytes of a CSV file, with an optional comment on its first line.

    The file begins with a byte-order mark, because Excel otherwise does not read it as UTF-8.
    """
    text = io.StringIO()
    if comment:
        text.write(f"# {comment}\r\n")
    csv.writer(text, delimiter=delimiter).writerows(map(_guarded, row) for row in _rows(sheet))
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def xlsx_file(sheet: Grid, notify: Notify, dates: str = "", settings: Grid | None = None) -> bytes:
    """Return the bytes of a workbook, or b"" if the table is empty.

    `dates` is the strftime pattern of the table's dates, if they are not in ISO 8601. `notify` gets
    a note if a text is too long for a cell. `settings` becomes a second sheet.
    """
    from openpyxl import Workbook

    if not _rows(sheet):
        return b""
    book = Workbook(write_only=True)
    file = io.BytesIO()
    with _temporary_files_of(book):
        for title, table in (("Sheet1", sheet), (SETTINGS_SHEET, settings)):
            if table:
                columns = [_typed(column, dates) for column in zip(*table.rows, strict=True)]
                _fill_sheet(book.create_sheet(title), table.columns, columns, notify)
        book.save(file)
    return file.getvalue()


@contextmanager
def _temporary_files_of(book: Any) -> Iterator[None]:
    """Enclose the writing of a workbook, each of whose sheets goes through a temporary file.

    A failure of such a file is raised as OSError.
    """
    try:
        yield
    except BaseException as error:
        # A sheet that is left open would fail again when Python discards it, with a traceback.
        for sheet in book:
            with suppress(Exception):
                sheet.close()
        # openpyxl writes through lxml if that is installed, and lxml has an error of its own.
        if type(error).__name__ == "SerialisationError":
            raise OSError from error
        raise


def _typed(column: Sequence[str], dates: str) -> Sequence[Value]:
    """Convert a column to numbers or to times, if all its filled cells convert without loss."""
    if all(_NUMBER.fullmatch(cell) and len(cell) <= _MAX_DIGITS for cell in column if cell):
        return [json.loads(cell) if cell else "" for cell in column]
    for pattern in (_ISO_DATE, dates):
        with suppress(ValueError, re.error):
            return [_moment(cell, pattern) if cell else "" for cell in column]
    return column


def _moment(cell: str, date_pattern: str) -> datetime | time:
    """Parse a time, or a date and time whose date has the strftime pattern `date_pattern`.

    Raises ValueError for a value that a spreadsheet cannot store, such as 25:10 or a date that has
    no year.
    """
    match = _MOMENT.fullmatch(cell)
    if not match:
        raise ValueError
    date, *clock = match.groups()
    hour, minute, second = (int(digits or 0) for digits in clock)
    if date is None:
        return time(hour, minute, second)
    if "%y" not in date_pattern.lower():
        raise ValueError
    day = datetime.strptime(date, date_pattern)
    if day.year < _FIRST_YEAR:
        raise ValueError
    return day.replace(hour=hour, minute=minute, second=second)


def _fill_sheet(
    sheet: Any, headings: Sequence[str], columns: Sequence[Sequence[Value]], notify: Notify
) -> None:
    """Fill a sheet of a workbook, so that its header stays in view and its columns fit."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    cut_texts = []

    def cells(row: Iterable[Value]) -> Iterable[object]:
        for value in row:
            if value and isinstance(value, str):
                text, is_cut = _cell_text(value)
                if is_cut:
                    cut_texts.append(value)
                cell = WriteOnlyCell(sheet, text)
                # openpyxl would otherwise store =1+1 as a formula, and #N/A as an error.
                cell.data_type = "s"
                yield cell
            else:
                yield None if value == "" else value

    for number, column in enumerate(columns, 1):
        heading = headings[number - 1] if number <= len(headings) else ""
        longest = max(len(str(value)) for value in (heading, *column))
        width = min(longest + 2, _MAX_COLUMN_WIDTH)
        sheet.column_dimensions[get_column_letter(number)].width = width
    if headings:
        sheet.freeze_panes = "A2"
        sheet.append(cells(headings))
    for row in zip(*columns, strict=True):
        sheet.append(cells(row))
    if cut_texts:
        notify(
            f"A workbook's cell holds at most {_MAX_CELL_LENGTH:,} characters, so the text of "
            f"{counted(len(cut_texts), 'cell')} was cut, such as {quote(cut_texts[0])}. A .csv "
            "file keeps all of it."
        )


def _cell_text(text: str) -> tuple[str, bool]:
    """Return a text as a workbook must store it, and whether it was cut to fit a cell."""
    escaped = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", writable(text))
    units = escaped.encode("utf-16-le")
    kept = units[: 2 * _MAX_CELL_LENGTH]
    return kept.decode("utf-16-le", "ignore"), kept != units


def html_page(
    sentences: Iterable[str], tables: Iterable[Grid], all_rows: str = "save() writes all."
) -> str:
    """Return HTML with a paragraph per sentence, and then the first rows of each table.

    `all_rows` is the sentence that says how to get the rows that are left out.
    """
    from html import escape

    def element(tag: str, text: str) -> str:
        # A notebook would otherwise typeset the text between two dollar signs as mathematics.
        return f"<{tag}>{escape(writable(text)).replace('$', '<span>$</span>')}</{tag}>"

    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(element(tag, cell) for cell in cells)}</tr>"

    parts = [element("p", sentence) for sentence in sentences]
    for columns, rows, _ in tables:
        if not rows:
            continue
        body = "".join(row("td", cells) for cells in rows[:_MAX_HTML_ROWS])
        parts.append(f"<table><thead>{row('th', columns)}</thead><tbody>{body}</tbody></table>")
        if len(rows) > _MAX_HTML_ROWS:
            parts.append(f"<p>{_MAX_HTML_ROWS} of {len(rows):,} rows. {all_rows}</p>")
    return "\n".join(parts)


def writable(text: str) -> str:
    """Escape the characters that a workbook or XML cannot hold. Tabs and line breaks stay."""
    return _UNWRITABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def _rows(sheet: Grid) -> list[Sequence[str]]:
    """Return the header, if there is one, and the rows."""
    return [row for row in [sheet.columns, *sheet.rows] if row]


def _guarded(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if _HARMLESS.fullmatch(cell):
        return cell
    # In some locales a spreadsheet starts a new cell at every semicolon, so each part is guarded.
    return ";".join("'" + part if _FORMULA.match(part) else part for part in cell.split(";"))


def _quoted(cell: str) -> str:
    """Put a cell in quotation marks if it has a delimiter or a quotation mark."""
    return '"' + cell.replace('"', '""') + '"' if re.search('[",;]', cell) else cell
