"""Values to cells: dict records, JSON, DataFrames, and what a workbook's reader returns."""

import json
import re
from collections.abc import Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from ..model.errors import InputError, quote, text_of
from ..model.limits import check_size, is_iterable
from .text import MAX_LINES, visible

# NumPy and pandas have several types for a missing value, and these are their texts.
_MISSING = {"None", "nan", "NaN", "NaT", "<NA>"}
_SEVERAL = (list, tuple, set, frozenset)
_JSON_START = re.compile(r'\s*(\[\s*)?\{\s*"')

Cells = list[list[str]]


class Records(Cells):
    """Cells whose first row is known to be the header. The records count from 1."""


def record_cells(records: Any) -> Records:
    """A header, then a row per record. `records` is a DataFrame, or dicts with like keys."""
    if hasattr(records, "itertuples"):
        return _frame_cells(records)
    if isinstance(records, Mapping | str) or not is_iterable(records):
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
    return Records([list(map(text_of, keys)), *rows])


def json_cells(text: str) -> Records | None:
    """JSON with an object per flight, in a list or one on each line. None if this is no JSON."""
    if not _JSON_START.match(text):
        return None
    is_list = text.lstrip().startswith("[")
    try:
        # Numbers stay as they are written, so that a cost keeps its decimals.
        lines = [text] if is_list else filter(str.strip, text.split("\n"))
        values = [json.loads(line, parse_float=str, parse_int=str) for line in lines]
    except (ValueError, RecursionError):
        values = []
    # One object that holds lists is a wrapper around the flights, and not a flight.
    is_wrapper = not is_list and len(values) == 1 and list in map(type, values[0].values())
    if not values or is_wrapper:
        raise InputError(
            "This looks like JSON, but is not a list with an object per flight. Make it one, or "
            "save the flights as CSV."
        )
    return record_cells(values[0] if is_list else values)


def _frame_cells(frame: Any) -> Records:
    check_size(len(frame), MAX_LINES, "rows")
    # An index that does more than number the rows, such as the flight or its eta, is a column.
    names = frame.index.names
    only_numbers_rows = names == [None] and frame.index.inferred_type in ("integer", "empty")
    if not (only_numbers_rows or any(name in frame.columns for name in names)):
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.itertuples(index=False, name=None)
    return Records([list(map(str, frame.columns)), *(list(map(cell_text, row)) for row in rows)])


def cell_text(value: object) -> str:
    """A value as a text file would have it. Dates and times print as ISO 8601 by themselves."""
    if isinstance(value, str):
        return visible(value)
    if isinstance(value, _SEVERAL):
        return " ".join(map(cell_text, value))
    text = text_of(value)
    if text in _MISSING:
        return ""
    if isinstance(value, timedelta):
        return _duration_text(value)
    if type(value) is Fraction and value.denominator != 1:
        return str(float(value))
    return text.removesuffix(".0")


def _duration_text(span: timedelta) -> str:
    """As in 90.5 s. With its unit, it cannot be taken for a clock time or any other number."""
    seconds = Decimal(span // timedelta(microseconds=1)) / 1_000_000
    return f"{seconds:f} s"
