"""Python's values to cells: dict records, DataFrames, and what a workbook's reader returns."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from fractions import Fraction
from itertools import islice
from typing import Any

from ..model.errors import InputError, quote
from ..model.limits import check_size
from .contents import Records
from .text import MAX_LINES, visible

# NumPy and pandas have several types for a missing value, and these are their texts.
_MISSING = {"None", "nan", "NaN", "NaT", "<NA>"}
_SEVERAL = (list, tuple, set, frozenset)


def record_cells(records: Any) -> Records:
    """A header, then a row per record. `records` is a DataFrame, or dicts with like keys."""
    if hasattr(records, "itertuples"):
        return _frame_cells(records)
    if isinstance(records, Mapping | str) or not isinstance(records, Iterable):
        raise InputError(f"Expected a DataFrame or a dict per flight, not {quote(records)}.")
    dicts = list(islice(records, MAX_LINES + 1))
    check_size(len(dicts), MAX_LINES, "records")
    if not dicts:
        raise InputError("There are no flights. Give one or more.")
    for each in dicts:
        if not isinstance(each, Mapping):
            raise InputError(f"Expected a dict for every flight, not {quote(each)}.")
    keys = list(dict.fromkeys(key for each in dicts for key in each))
    rows = ([cell_text(each.get(key)) for key in keys] for each in dicts)
    return Records([list(map(str, keys)), *rows])


def _frame_cells(frame: Any) -> Records:
    check_size(len(frame), MAX_LINES, "rows")
    # An index with a name of its own, such as the flight or its eta, is one more column.
    if all(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    rows = frame.itertuples(index=False, name=None)
    return Records([list(map(str, frame.columns)), *(list(map(cell_text, row)) for row in rows)])


def cell_text(value: object) -> str:
    """A value as a text file would have it. Dates and times print as ISO 8601 by themselves."""
    if isinstance(value, str):
        return visible(value)
    if isinstance(value, _SEVERAL):
        return " ".join(map(cell_text, value))
    try:
        text = str(value)
    except ValueError:
        raise InputError("A number has too many digits. Use larger units.") from None
    if text in _MISSING:
        return ""
    if isinstance(value, timedelta) and value >= timedelta(0):
        return _hours(value)
    if type(value) is Fraction and value.denominator != 1:
        return str(float(value))
    return text.removesuffix(".0")


def _hours(span: timedelta) -> str:
    """A clock time whose hours run on past 24."""
    minutes, seconds = divmod(span // timedelta(seconds=1), 60)
    fraction = f".{span.microseconds:06}" if span.microseconds else ""
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}{fraction}"
