"""One sheet of a workbook (.xlsx, .ods or .xls) as cells of text."""

import io
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from python_calamine import (
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ..model.errors import InputError, quote, suggestion
from ..model.times import clock_text
from .contents import Cells
from .records import cell_text
from .text import ZIP_MARK, Notify
from .workbook_size import check_extent, check_packed_size, check_text_size

# A spreadsheet keeps a clock time past 24:00 as a moment on the first days of its calendar.
_DAY_ZERO, _FIRST_REAL_DAY = datetime(1899, 12, 31), datetime(1900, 1, 3)
# An .ods file keeps it in this form.
_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")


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
