"""Results for other programs: JSON, CSV, workbooks and a notebook's HTML."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, time
from typing import Any

from .blocks import Grid

# What a cell of a workbook holds.
Value = str | int | float | datetime | time

# Text that begins with apostrophes gets one more, so that a reader can always take one off.
_FORMULA = re.compile(r"'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_HARMLESS = re.compile(r"-\d+([.,]\d+)?|-")
# Spreadsheets take any other control character badly, and XML has no place for the rest.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A spreadsheet shows such a number as it is written: 09 and 1.50 would lose a digit.
_NUMBER = re.compile(r"0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9]")
_MOST_DIGITS = 15
# A date, if any, and a time. A spreadsheet has no zones, so a time with one stays text.
_MOMENT = re.compile(r"(?:(.+?)[T ])?(\d\d?):(\d\d)(?::(\d\d))?")
_ISO_DATE, _FIRST_YEAR = "%Y-%m-%d", 1900
_MOST_HTML_ROWS = 50
_WIDEST_COLUMN = 40


def json_lines(data: Any) -> list[str]:
    """Indented, but with each list of numbers on one line."""
    text = json.dumps(data, indent=2)
    flat = re.sub(r"\[\n[\d\s,.-]*\]", lambda found: json.dumps(json.loads(found[0])), text)
    return flat.split("\n")


def json_file(data: Any) -> bytes:
    return "\n".join([*json_lines(data), ""]).encode("ascii")


def csv_lines(sheet: Grid) -> list[str]:
    return [",".join(_quoted(_as_text(cell)) for cell in row) for row in _rows(sheet)]


def csv_file(sheet: Grid, delimiter: str = ",", comment: str = "") -> bytes:
    """With the byte-order mark without which Excel does not take a file for UTF-8."""
    text = io.StringIO()
    if comment:
        text.write(f"# {comment}\r\n")
    csv.writer(text, delimiter=delimiter).writerows(map(_as_text, row) for row in _rows(sheet))
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def xlsx_file(sheet: Grid, dates: str = "") -> bytes:
    """Empty if there is no table. `dates` is the strftime pattern of dates that are not ISO's."""
    if not _rows(sheet):
        return b""
    columns = zip(*sheet.rows, strict=True)
    return _workbook(sheet.columns, [_typed(column, dates) for column in columns])


def _typed(column: Sequence[str], dates: str) -> Sequence[Value]:
    """Numbers or times, if all the cells that are filled are such and lose nothing by it."""
    if all(_NUMBER.fullmatch(cell) and len(cell) <= _MOST_DIGITS for cell in column if cell):
        return [cell and json.loads(cell) for cell in column]
    for pattern in (_ISO_DATE, dates):
        with suppress(ValueError, re.error):
            return [cell and _moment(cell, pattern) for cell in column]
    return column


def _moment(cell: str, dates: str) -> datetime | time:
    """Raises ValueError for what a spreadsheet cannot hold, as 25:10 or a date without a year."""
    if not (found := _MOMENT.fullmatch(cell)):
        raise ValueError
    date, *parts = found.groups("0")
    hour, minute, second = map(int, parts)
    if found[1] is None:
        return time(hour, minute, second)
    if "%y" not in dates.lower() or (day := datetime.strptime(date, dates)).year < _FIRST_YEAR:
        raise ValueError
    return day.replace(hour=hour, minute=minute, second=second)


def _workbook(headings: Sequence[str], columns: Sequence[Sequence[Value]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")

    def cells(row: Iterable[Value]) -> Iterable[object]:
        for value in row:
            if value and isinstance(value, str):
                cell = WriteOnlyCell(sheet, writable(value))
                # The library would take =1+1 for a formula, and #N/A for an error.
                cell.data_type = "s"
                yield cell
            else:
                yield None if value == "" else value

    for number, column in enumerate(columns, 1):
        longest = max(len(str(each)) for each in (*headings[number - 1 : number], *column))
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, _WIDEST_COLUMN)
    if headings:
        sheet.freeze_panes = "A2"
        sheet.append(cells(headings))
    for row in zip(*columns, strict=True):
        sheet.append(cells(row))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def html_page(sentences: Iterable[str], tables: Iterable[Grid]) -> str:
    """The sentences, then the first rows of each table."""
    from html import escape

    def element(tag: str, text: str) -> str:
        # A notebook would set what stands between two dollars as a formula.
        return f"<{tag}>{escape(writable(text)).replace('$', '<span>$</span>')}</{tag}>"

    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(element(tag, cell) for cell in cells)}</tr>"

    parts = [element("p", each) for each in sentences]
    for columns, rows, _ in (table for table in tables if table.rows):
        body = "".join(row("td", each) for each in rows[:_MOST_HTML_ROWS])
        parts.append(f"<table><thead>{row('th', columns)}</thead><tbody>{body}</tbody></table>")
        if len(rows) > _MOST_HTML_ROWS:
            parts.append(f"<p>{_MOST_HTML_ROWS} of {len(rows):,} rows. save() writes all.</p>")
    return "\n".join(parts)


def writable(text: str) -> str:
    """What a file cannot hold is spelled out. Tabs and line breaks stay."""
    return _UNWRITABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def _rows(sheet: Grid) -> list[Sequence[str]]:
    return [row for row in [sheet.columns, *sheet.rows] if row]


def _as_text(cell: str) -> str:
    # An apostrophe keeps a spreadsheet from running text as a formula, also in a locale
    # that starts a new cell at every semicolon.
    if _HARMLESS.fullmatch(cell):
        return cell
    return ";".join("'" + part if _FORMULA.match(part) else part for part in cell.split(";"))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if re.search('[",;]', cell) else cell
