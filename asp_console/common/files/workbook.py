"""Reads one sheet of a workbook (.xlsx, .ods or .xls) as cells of text.

The library calamine reads the values. `sheet_markup` supplies what calamine does not report, and
checks a sheet's size before calamine builds it in memory.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, counted, quote, suggestion
from ..units import clock_text
from . import text
from .cells import cell_text, table_named
from .sheet_markup import (
    Markup,
    check_extent,
    check_text_size,
    check_xlsx_size,
    ods_markup,
    xlsx_is_filled,
    xlsx_markup,
)
from .text import MAX_FILE_BYTES, Cells, Notify, password_error

# A spreadsheet stores a clock time past 24:00 as a date and time in the first days of its
# calendar. There are two such calendars, which begin in 1900 and in 1904.
_CALENDAR_ORIGINS = (datetime(1899, 12, 31), datetime(1904, 1, 1))
_LONGEST_CLOCK_TIME = timedelta(days=3)
# An .ods file stores such a time as a duration in ISO 8601: PT25H10M00S.
_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")

# The XML around a cell is up to ten times as long as its text.
_MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES
# An .xlsx file with a password is stored in the container format of .xls, under this name.
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def read_sheet(data: bytes, name: str, sheet: str | None, notify: Notify) -> Cells:
    """Return the cells of one sheet of a workbook, row by row.

    Args:
        data: The bytes of the workbook.
        name: The file's name, for messages.
        sheet: The sheet's name or its number from 1. None means the first sheet with any content.
        notify: Receives the notes on other sheets, hidden rows and formulas without values.
    """
    try:
        values, markup = _Book(data, name).read(sheet, notify)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise password_error(name) from None
    except BaseException:  # calamine reports some damage by a Rust panic, which is no Exception.
        raise InputError(
            f"{quote(name)} is damaged, or is not a workbook. Open it in a spreadsheet, and save "
            "it again as .xlsx, .ods or CSV."
        ) from None
    columns = [_column_texts(column) for column in zip(*values, strict=True)]
    _apply_markup(columns, markup)
    check_text_size(sum(sum(map(len, column)) for column in columns), name)
    cells = [list(row) for row in zip(*columns, strict=True)]
    _note_special_rows(cells, markup, name, notify)
    return cells


def _apply_markup(columns: list[list[str]], markup: Markup) -> None:
    """Write the errors into their cells, and copy each merged cell into all of its rows."""
    height = len(columns[0])
    for (row, column), error in markup.errors.items():
        while len(columns) <= column:
            columns.append([""] * height)
        if row < height:
            columns[column][row] = error
    for column, rows in markup.merged:
        if column < len(columns):
            merged = columns[column][rows]
            columns[column][rows] = merged[:1] * len(merged)


def _note_special_rows(cells: Cells, markup: Markup, name: str, notify: Notify) -> None:
    """Tell the user of rows that are visible but were not read, or were read but are hidden."""
    unread = sorted({row for row, _ in markup.errors if row >= len(cells)})
    if unread:
        notify(
            f"{quote(name)} has {counted(len(unread), 'row')} of formulas without saved values, "
            f"from row {unread[0] + 1}. To have them read, open it in a spreadsheet and save it."
        )
    hidden = {row for rows in markup.hidden_rows for row in range(len(cells))[rows]}
    filled = sorted(row for row in hidden if any(cells[row]))
    if filled:
        notify(
            f"{quote(name)} has {counted(len(filled), 'hidden row')}, from row {filled[0] + 1}. "
            "Hidden rows are read too: delete them, or pick rows with --where."
        )


def _column_texts(values: Sequence[object]) -> list[str]:
    """Convert the values of one column to text."""
    has_times = datetime in map(type, values)
    return [_as_shown(value, has_times) for value in values]


def _as_shown(value: object, among_times: bool) -> str:
    """Return a value as the spreadsheet shows it.

    calamine returns midnight as a bare date. In a column of dates with times (`among_times`), the
    time is put back.
    """
    if isinstance(value, str):
        duration = _DURATION.fullmatch(value)
        return ":".join(duration.groups()) if duration else text.visible(value)
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time.min)
        if moment.year <= _CALENDAR_ORIGINS[-1].year:
            for origin in _CALENDAR_ORIGINS:
                if origin <= moment < origin + _LONGEST_CLOCK_TIME:
                    return _late_clock_time(moment - origin)
        return moment.isoformat(" ") if among_times else value.isoformat()
    if isinstance(value, timedelta):
        return _late_clock_time(value)
    if isinstance(value, float):
        # A spreadsheet shows 15 digits, which hides the rounding errors of binary fractions.
        return cell_text(float(f"{value:.15g}"))
    return cell_text(value)


def _late_clock_time(since_midnight: timedelta) -> str:
    """Format a duration as a clock time, since a sheet has no other way to store 25:10."""
    if since_midnight < timedelta(0):
        return str(since_midnight)
    fraction = f".{since_midnight.microseconds:06}" if since_midnight.microseconds else ""
    return clock_text(since_midnight // timedelta(seconds=1)) + fraction


class _Book:
    """An open workbook.

    An .xlsx or .ods file is a zip archive of XML files, called its parts. An .xls file is binary
    and has no parts, so only calamine reads it.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        self._parts: list[str] = []
        self._ods_sheets: dict[str, Markup] = {}
        if data.startswith(text.ZIP_MARK):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._parts = self._archive.namelist()
            unpacked_size = sum(part.file_size for part in self._archive.infolist())
            check_text_size(unpacked_size, name, _MAX_UNPACKED_BYTES)
            if b"encryption-data" in self._part("META-INF/manifest.xml"):
                raise password_error(name)
        elif _ENCRYPTED_XLSX in data:
            raise password_error(name)
        # calamine builds all the sheets of an .ods file when it opens it, so check them first.
        if "content.xml" in self._parts:
            self._ods_sheets = ods_markup(self._archive.read("content.xml"), name)
        self._reader = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def read(self, sheet: str | None, notify: Notify) -> tuple[Sequence[Sequence[object]], Markup]:
        """Return the rows of values of the chosen sheet, and its markup."""
        title = self._title_of(sheet) if sheet else self._first_filled(notify)
        markup = self._markup(title)
        table = self._reader.get_sheet_by_name(title)
        if table.end is None:
            raise InputError(f"Sheet {quote(title)} of {quote(self._name)} is empty. Name another.")
        last_row, last_column = table.end
        check_extent(last_row + 1, last_column + 1, self._name)
        # Empty rows at the top are kept, so that messages number rows as the spreadsheet does.
        values = table.to_python(skip_empty_area=False)
        for (top, left), (bottom, _) in table.merged_cell_ranges or ():
            markup.merged.append((left, slice(top, bottom + 1)))
        return values, markup

    def _title_of(self, sheet: str) -> str:
        """Return the exact title of the sheet that the user gave by name or by number."""
        titles = self._reader.sheet_names
        if title := table_named(titles, sheet):
            return title
        raise text.NoSheetError(
            f"{quote(self._name)} has no sheet {quote(sheet)}.{suggestion(sheet, titles)} "
            f"Its sheets are {', '.join(map(quote, titles))}."
        )

    def _first_filled(self, notify: Notify) -> str:
        """Return the title of the first visible sheet with content, with a note of any others."""
        titles = [
            sheet.name
            for sheet in self._reader.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        filled = list(filter(self._is_filled, titles)) if len(titles) > 1 else titles
        name = quote(self._name)
        if not filled:
            raise InputError(f"{name} has no sheet with anything in it. Check the name.")
        others = ", ".join(quote(title) for title in filled[1:] if title != text.SETTINGS_SHEET)
        if others:
            notify(
                f"Read sheet {quote(filled[0])} of {name}. It also has {others}; --sheet chooses."
            )
        return filled[0]

    def _is_filled(self, title: str) -> bool:
        if not self._parts:
            return self._reader.get_sheet_by_name(title).end is not None
        if self._ods_sheets:
            return self._ods_sheets[title].is_filled
        return xlsx_is_filled(self._xlsx_sheet(title))

    def _markup(self, title: str) -> Markup:
        """Return a sheet's markup, having checked that the sheet is within the limits."""
        if self._ods_sheets:
            return self._ods_sheets[title]
        if not self._parts:
            return Markup()
        sheet = self._xlsx_sheet(title)
        check_xlsx_size(sheet, self._part("sharedStrings.xml"), self._name)
        return xlsx_markup(sheet)

    def _part(self, ending: str) -> bytes:
        """Return the first part whose path has this ending, or b"" if there is none."""
        for path in self._parts:
            if f"/{path}".lower().endswith(f"/{ending.lower()}"):
                return self._archive.read(path)
        return b""

    def _xlsx_sheet(self, title: str) -> bytes:
        """Return the XML of a sheet. The workbook refers to that part through a link's id."""
        sheets = ElementTree.fromstring(self._part("workbook.xml")).iterfind(".//{*}sheet")
        entry = next(sheet for sheet in sheets if sheet.get("name") == title)
        link_id = next(value for key, value in entry.items() if key.endswith("}id"))
        links = ElementTree.fromstring(self._part("workbook.xml.rels"))
        path = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
        return self._part(path.lstrip("/"))
