"""One sheet of a workbook (.xlsx, .ods or .xls) as cells of text."""

import html
import io
import re
import zipfile
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import islice, product
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, TooLargeError, counted, quote, suggestion
from ..units import clock_text
from . import text
from .cells import UNSAVED, cell_text, table_named
from .text import MAX_CELLS, MAX_FILE_BYTES, MAX_LINES, Cells, Notify, has_password

# A spreadsheet keeps a clock time past 24:00 as a moment on the first days of its calendar.
_DAY_ZEROS, _CLOCK_DAYS = (datetime(1899, 12, 31), datetime(1904, 1, 1)), timedelta(days=3)
# An .ods file keeps it in this form.
_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")

# The markup around a cell is up to ten times as long as its text.
_MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES

# A cell beyond Z99999. A sheet without one is within the limits.
_XLSX_FAR = re.compile(rb""" r=["'][A-Za-z](?:[A-Za-z]|\d{6})""")
# The column and row of a cell that is not empty, and the number of a text that cells share.
_XLSX_PLACE = re.compile(rb""" r=["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>""")
_XLSX_SHARED = re.compile(rb""" t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_XLSX_TEXT_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is|f)[ >]")
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c( [^<>]*+)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_XLSX_SAVED = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_XLSX_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row( [^<>]*hidden=["'](?:1|true)[^<>]*)""")
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")
# An .xlsx file with a password is kept in the older container, under this name.
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
_ODS_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)( [^<>]*)?/?>|<text:[^<>]*>([^<]+)"
)
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")
_ODS_SPAN = re.compile(rb"""number-rows-spanned=["'](\d+)""")
_ODS_HIDDEN = re.compile(rb"""visibility=["'](?:collapse|filter)""")
_ATTRIBUTE = re.compile(rb"""([\w-]+)=(["'])(.*?)\2""")
_TAG = re.compile(rb"<[^<>]*>")


class _Markup:
    """What a sheet's markup says and the reader does not. Rows and columns count from 0."""

    def __init__(self) -> None:
        self.is_filled = False
        # Errors, and formulas without a value.
        self.faults: dict[tuple[int, int], str] = {}
        self.hidden_rows: list[slice] = []
        # A column, and the rows of it that are merged.
        self.merged: list[tuple[int, slice]] = []


def read_sheet(data: bytes, name: str, sheet: str | None, notify: Notify) -> Cells:
    """`sheet` is a name, or a number from 1. Without it, the first that holds anything."""
    try:
        book = _Book(data, name)
        title = book.named(sheet) if sheet else book.first_filled(notify)
        markup = book.markup(title)
        found = book.reader.get_sheet_by_name(title)
        if found.end is None:
            raise InputError(f"Sheet {quote(title)} of {quote(name)} is empty. Name another.")
        _check_extent(found.end[0] + 1, found.end[1] + 1, name)
        # The empty area stays, so that messages number the rows as the spreadsheet does.
        values = found.to_python(skip_empty_area=False)
        spans = found.merged_cell_ranges or ()
        markup.merged += [(left, slice(top, end + 1)) for (top, left), (end, _) in spans]
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise has_password(name) from None
    except BaseException:  # The reader reports some damage by a panic, which is no Exception.
        raise InputError(
            f"{quote(name)} is damaged, or is not a workbook. Open it in a spreadsheet, and save "
            "it again as .xlsx, .ods or CSV."
        ) from None
    columns = [_column_texts(column) for column in zip(*values, strict=True)]
    _complete(columns, markup)
    _check_text_size(sum(sum(map(len, column)) for column in columns), name)
    cells = [list(row) for row in zip(*columns, strict=True)]
    if unread := sorted({row for row, _ in markup.faults if row >= len(cells)}):
        notify(
            f"{quote(name)} has {counted(len(unread), 'row')} of formulas without saved values, "
            f"from row {unread[0] + 1}. To have them read, open it in a spreadsheet and save it."
        )
    hidden = {n for each in markup.hidden_rows for n in range(len(cells))[each]}
    if filled := sorted(row for row in hidden if any(cells[row])):
        notify(
            f"{quote(name)} has {counted(len(filled), 'hidden row')}, from row {filled[0] + 1}. "
            "Hidden rows are read too: delete them, or pick rows with --where."
        )
    return cells


def _complete(columns: list[list[str]], markup: _Markup) -> None:
    """A merged cell counts for each of its rows."""
    height = len(columns[0])
    for (row, column), fault in markup.faults.items():
        columns += ([""] * height for _ in range(column + 1 - len(columns)))
        if row < height:
            columns[column][row] = fault
    for column, rows in markup.merged:
        if column < len(columns) and (merged := columns[column][rows]):
            columns[column][rows] = merged[:1] * len(merged)


def _column_texts(values: Sequence[object]) -> list[str]:
    has_times = datetime in map(type, values)
    return [_as_shown(value, has_times) for value in values]


def _as_shown(value: object, among_times: bool) -> str:
    """The reader gives midnight as a bare date, and floats with their binary noise."""
    if isinstance(value, str):
        span = _DURATION.fullmatch(value)
        return ":".join(span.groups()) if span else text.visible(value)
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time.min)
        for zero in _DAY_ZEROS if moment.year <= _DAY_ZEROS[-1].year else ():
            if zero <= moment < zero + _CLOCK_DAYS:
                return _late_clock_time(moment - zero)
        return moment.isoformat(" ") if among_times else value.isoformat()
    if isinstance(value, timedelta):
        return _late_clock_time(value)
    return cell_text(float(f"{value:.15g}") if isinstance(value, float) else value)


def _late_clock_time(since_midnight: timedelta) -> str:
    """A sheet has no other type for a timetable's 25:10, so this is not read as a duration."""
    if since_midnight < timedelta(0):
        return str(since_midnight)
    fraction = f".{since_midnight.microseconds:06}" if since_midnight.microseconds else ""
    return clock_text(since_midnight // timedelta(seconds=1)) + fraction


def _check_extent(rows: int, columns: int, name: str) -> None:
    if rows > MAX_LINES or rows * columns > MAX_CELLS:
        raise TooLargeError(
            f"{quote(name)} has a sheet of {rows:,} rows by {columns:,} columns, over the limit "
            f"of {MAX_LINES:,} rows or {MAX_CELLS:,} cells. Copy the table to a new workbook."
        )


def _check_text_size(size: int, name: str, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise TooLargeError(
            f"{quote(name)} is over the limit of 20 MB once unpacked. Give a smaller workbook."
        )


class _Book:
    """The markup of an .xlsx or .ods file is held against the limits before a sheet is built."""

    def __init__(self, data: bytes, name: str) -> None:
        self._name = name
        self._parts: list[str] = []
        self._ods: dict[str, _Markup] = {}
        if data.startswith(text.ZIP_MARK):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._parts = self._archive.namelist()
            unpacked = sum(part.file_size for part in self._archive.infolist())
            _check_text_size(unpacked, name, _MAX_UNPACKED_BYTES)
            if b"encryption-data" in self._read("META-INF/manifest.xml"):
                raise has_password(name)
        elif _ENCRYPTED_XLSX in data:
            raise has_password(name)
        # The reader builds all sheets of an .ods file at once.
        if "content.xml" in self._parts:
            self._ods = _ods_markup(self._archive.read("content.xml"), name)
        self.reader = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def named(self, sheet: str) -> str:
        titles = self.reader.sheet_names
        if title := table_named(titles, sheet):
            return title
        raise text.NoSheetError(
            f"{quote(self._name)} has no sheet {quote(sheet)}.{suggestion(sheet, titles)} "
            f"Its sheets are {', '.join(map(quote, titles))}."
        )

    def first_filled(self, notify: Notify) -> str:
        titles = [
            each.name
            for each in self.reader.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        ]
        filled = list(filter(self._is_filled, titles)) if len(titles) > 1 else titles
        name = quote(self._name)
        if not filled:
            raise InputError(f"{name} has no sheet with anything in it. Check the name.")
        if others := ", ".join(map(quote, filled[1:])):
            notify(
                f"Read sheet {quote(filled[0])} of {name}. It also has {others}; --sheet chooses."
            )
        return filled[0]

    def _read(self, ending: str) -> bytes:
        parts = (part for part in self._parts if f"/{part}".lower().endswith(f"/{ending.lower()}"))
        return b"".join(map(self._archive.read, islice(parts, 1)))

    def _xlsx_sheet(self, title: str) -> bytes:
        sheets = ElementTree.fromstring(self._read("workbook.xml")).iterfind(".//{*}sheet")
        sheet = next(each for each in sheets if each.get("name") == title)
        wanted = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(self._read("workbook.xml.rels"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == wanted)
        return self._read(target.lstrip("/"))

    def _is_filled(self, title: str) -> bool:
        if not self._parts:
            return self.reader.get_sheet_by_name(title).end is not None
        if self._ods:
            return self._ods[title].is_filled
        return _XLSX_VALUE.search(self._xlsx_sheet(title)) is not None

    def markup(self, title: str) -> _Markup:
        if self._ods or not self._parts:
            return self._ods[title] if self._ods else _Markup()
        sheet = self._xlsx_sheet(title)
        if _XLSX_FAR.search(sheet) and (places := _XLSX_PLACE.findall(sheet)):
            columns, rows = {column for column, _ in places}, {row for _, row in places}
            _check_extent(max(map(int, rows)), max(map(_column_number, columns)), self._name)
        texts = _XLSX_TEXT_END.split(self._read("sharedStrings.xml"))
        lengths = [len(_TAG.sub(b"", each)) for each in texts]
        _check_text_size(sum(lengths[int(n)] for n in _XLSX_SHARED.findall(sheet)), self._name)
        return _xlsx_markup(sheet)


def _xlsx_markup(sheet: bytes) -> _Markup:
    markup = _Markup()
    may_be_faulty = any(mark in sheet for mark in (b'"e"', b"'e'", b"f>"))
    for tag, body in _XLSX_CELL.findall(sheet) if may_be_faulty else ():
        attributes, saved = _attributes(tag), _XLSX_SAVED.search(body)
        kind, place = attributes.get("t"), _REFERENCE.fullmatch(attributes.get("r", ""))
        is_unsaved = not saved and kind not in ("str", "inlineStr") and _XLSX_FORMULA.search(body)
        if place and (is_unsaved or (saved and kind == "e")):
            fault = saved[1].decode() if saved else UNSAVED
            markup.faults[int(place[2]) - 1, _column_number(place[1].encode()) - 1] = fault
    for tag in _XLSX_HIDDEN_ROW.findall(sheet) if b"hidden" in sheet else ():
        row = int(_attributes(tag).get("r", 0))
        markup.hidden_rows.append(slice(row - 1, row))
    return markup


def _attributes(tag: bytes) -> dict[str, str]:
    pairs = _ATTRIBUTE.findall(tag)
    return {key.decode(): html.unescape(value.decode()) for key, _, value in pairs}


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _ods_markup(content: bytes, name: str) -> dict[str, _Markup]:
    """By title. Rows and cells say how often they repeat; only those with a value take room."""
    sheets, markup = {}, _Markup()
    rows, columns, widest, text_size, is_error = range(0), range(0), 0, 0, False
    for part in _ODS_PART.finditer(content):
        tag, attributes, shown = part.groups(b"")
        stated = _ODS_REPEATS.search(attributes)
        repeats = int(stated[1]) if stated else 1
        if shown:
            text_size += len(shown) * len(rows) * len(columns)
            if is_error:
                markup.faults |= dict.fromkeys(product(rows, columns), shown.decode())
        elif tag == b"table":
            markup = sheets[_attributes(attributes).get("name", "")] = _Markup()
            rows, widest = range(0), 0
        elif tag == b"table-row":
            rows, columns = range(rows.stop, rows.stop + repeats), range(0)
            if _ODS_HIDDEN.search(attributes):
                markup.hidden_rows.append(slice(rows.start, rows.stop))
        elif tag:
            columns = range(columns.stop, columns.stop + repeats)
            is_error = b'value-type="error"' in attributes
            if b"value" in attributes or b"formula" in attributes:
                widest, markup.is_filled = max(widest, columns.stop), True
                _check_extent(rows.stop, widest, name)
                if b"value" not in attributes:
                    markup.faults[rows.start, columns.start] = UNSAVED
                if span := _ODS_SPAN.search(attributes):
                    merged = slice(rows.start, rows.start + int(span[1]))
                    markup.merged.append((columns.start, merged))
    _check_text_size(text_size, name)
    return sheets
