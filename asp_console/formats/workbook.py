"""One sheet of a workbook (.xlsx, .ods or .xls) as cells of text."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from python_calamine import (
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ..model.errors import InputError, TooLargeError, quote, suggestion
from ..model.times import clock_text
from .records import Cells, cell_text
from .text import MAX_FILE_BYTES, MAX_LINES, ZIP_MARK, Notify

# A spreadsheet keeps a clock time past 24:00 as a moment on the first days of its calendar.
_DAY_ZERO, _FIRST_REAL_DAY = datetime(1899, 12, 31), datetime(1900, 1, 3)
# An .ods file keeps it in this form.
_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")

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


def read_sheet(data: bytes, name: str, sheet: str | None, notify: Notify) -> Cells:
    """`sheet` is a name, or a number from 1. Without it, the first that holds anything."""
    try:
        if data.startswith(ZIP_MARK):
            check_packed_size(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        title = _first_filled(book, name, notify) if sheet is None else _named(book, name, sheet)
        found = book.get_sheet_by_name(title)
        if found.end is None:
            raise InputError(f"Sheet {quote(title)} of {quote(name)} is empty. Name another.")
        check_extent(found.end[0] + 1, found.end[1] + 1, name)
        # The empty area stays, so that messages number the rows as the spreadsheet does.
        values = found.to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise InputError(f"{quote(name)} has a password. Save a copy without one.") from None
    except BaseException:  # The reader reports some damage by a panic, which is no Exception.
        raise InputError(
            f"{quote(name)} is damaged, or is not a workbook. Open it in a spreadsheet, and save "
            "it again as .xlsx, .ods or CSV."
        ) from None
    columns = [_column_texts(column) for column in zip(*values, strict=True)]
    check_text_size(sum(sum(map(len, column)) for column in columns), name)
    return [list(row) for row in zip(*columns, strict=True)]


def _first_filled(book: CalamineWorkbook, name: str, notify: Notify) -> str:
    titles = [
        each.name
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
    ]
    filled = titles
    if len(titles) > 1:
        filled = [title for title in titles if book.get_sheet_by_name(title).end is not None]
    if not filled:
        raise InputError(f"{quote(name)} has no sheet with anything in it. Check the name.")
    if len(filled) > 1:
        notify(
            f"Read sheet {quote(filled[0])} of {quote(name)}. "
            f"It also has {', '.join(map(quote, filled[1:]))}; --sheet chooses."
        )
    return filled[0]


def _named(book: CalamineWorkbook, name: str, sheet: str) -> str:
    titles = book.sheet_names
    choices = {str(number): title for number, title in enumerate(titles, 1)}
    choices |= {title.strip().casefold(): title for title in titles}
    if title := choices.get(sheet.strip().casefold()):
        return title
    raise InputError(
        f"{quote(name)} has no sheet {quote(sheet)}.{suggestion(sheet, titles)} "
        f"Its sheets are {', '.join(map(quote, titles))}."
    )


def _column_texts(values: Sequence[object]) -> list[str]:
    has_times = any(isinstance(value, datetime) for value in values)
    return [cell_text(_as_shown(value, has_times)) for value in values]


def _as_shown(value: object, among_times: bool) -> object:
    """The reader gives midnight as a bare date, and floats with their binary noise."""
    if isinstance(value, str):
        span = _DURATION.fullmatch(value)
        return ":".join(span.groups()) if span else value
    if isinstance(value, float):
        return float(f"{value:.15g}")
    if isinstance(value, timedelta):
        return _late_clock_time(value)
    if not isinstance(value, date):
        return value
    moment = value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
    if _DAY_ZERO <= moment < _FIRST_REAL_DAY:
        return _late_clock_time(moment - _DAY_ZERO)
    return moment if among_times else value


def _late_clock_time(since_midnight: timedelta) -> str:
    """A sheet has no other type for a timetable's 25:10, so this is not read as a duration."""
    if since_midnight < timedelta(0):
        return str(since_midnight)
    fraction = f".{since_midnight.microseconds:06}" if since_midnight.microseconds else ""
    return clock_text(since_midnight // timedelta(seconds=1)) + fraction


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
