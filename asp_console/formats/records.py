"""Values to cells: dict records, JSON, DataFrames, and what a workbook's reader returns."""

import json
import re
from collections.abc import Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from ..model.errors import InputError, TooLargeError, quote, text_of
from ..model.limits import check_size, is_iterable
from .policy import TODAY, ReadingPolicy
from .text import MAX_CELLS, MAX_LINES, visible
from .words import operation_in

# NumPy and pandas have several types for a missing value, and these are their texts.
_MISSING = {"None", "nan", "NaN", "NaT", "<NA>"}
_SEVERAL = (list, tuple, set, frozenset)
_JSON_START = re.compile(r'\s*+(\[\s*+)?\{\s*+"')
_FILLED = re.compile(r"\S")
_MAX_DEPTH, _MAX_TABLES_LISTED = 20, 30

# Stands in a workbook's cell whose formula was saved without its value.
UNSAVED = "#UNSAVED!"

Cells = list[list[str]]


class Records(Cells):
    """Cells whose first row is known to be the header. The records count from 1."""


def record_cells(records: Any, policy: ReadingPolicy = TODAY) -> Records:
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
    if policy.reads_nested_json:
        dicts = list(map(_flat, dicts))
    keys = list(dict.fromkeys(key for each in dicts for key in each))
    if (len(keys) * len(dicts) - sum(map(len, dicts))) > MAX_CELLS:
        raise TooLargeError(
            f"The {len(dicts):,} flights have {len(keys):,} different keys among them. Give them "
            "the same keys."
        )
    rows = ([cell_text(each[key]) if key in each else "" for key in keys] for each in dicts)
    return Records([list(map(text_of, keys)), *rows])


def is_json(text: str) -> bool:
    return _JSON_START.match(text) is not None


def json_cells(text: str, wanted: str | None, policy: ReadingPolicy) -> Records | None:
    """JSON with an object per flight: in a list, perhaps wrapped, or one on each line.

    `wanted` names one of several lists. None if this is no JSON.
    """
    if not is_json(text):
        return None
    # Numbers stay as they are written, so that a cost keeps its decimals.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str)
    values, end = [], 0
    try:
        while start := _FILLED.search(text, end):
            value, end = decoder.raw_decode(text, start.start())
            values.append(value)
    except RecursionError:
        raise _too_deep() from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"This JSON is damaged in line {error.lineno}, column {error.colno}. Correct it."
        ) from None
    if len(values) == 1:
        values = values[0] if isinstance(values[0], list) else _unwrapped(values[0], wanted)
    return record_cells(values, policy)


def _too_deep() -> TooLargeError:
    return TooLargeError(f"This JSON is nested over {_MAX_DEPTH} deep, the limit. Save it as CSV.")


def _flat(record: Mapping[Any, object], above: str = "", depth: int = 0) -> dict[str, object]:
    """A nested key becomes one with dots."""
    if depth > _MAX_DEPTH:
        raise _too_deep()
    flat: dict[str, object] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{above}{text_of(key)}.", depth + 1)
        else:
            flat[above + text_of(key)] = value
    return flat


def _unwrapped(wrapper: dict[str, object], wanted: str | None) -> list[Any]:
    """The flights in one object: its list of objects, its values by their ids, or itself."""
    lists = {key: value for key, value in _flat(wrapper).items() if isinstance(value, list)}
    tables = {key: each for key, each in lists.items() if each and isinstance(each[0], dict)}
    if not tables:
        if len(wrapper) > 1 and all(isinstance(each, dict) for each in wrapper.values()):
            return list(wrapper.values())
        if any(not each or isinstance(each[0], list) for each in lists.values()):
            raise InputError("This JSON has no list with an object per flight. Save it as CSV.")
        return [wrapper]
    # Lists that are called arrivals and departures make one list, with a column that says which.
    operations = {key: key.rpartition(".")[2] for key in tables}
    if wanted is not None or not all(map(operation_in, operations.values())):
        chosen = chosen_table(list(tables), wanted, "This JSON")
        tables = {chosen: tables[chosen]}
    for key, table in tables.items():
        for each in table if operation_in(operations[key]) else ():
            if isinstance(each, dict):
                each.setdefault("list", operations[key])
    return [each for table in tables.values() for each in table]


def chosen_table(names: Sequence[str], wanted: str | None, holder: str) -> str:
    """`wanted` is a name, or a number from 1. Without it, there must be only one."""
    choices = {str(number): name for number, name in enumerate(names, 1)}
    choices |= {name.rpartition("/")[2].casefold(): name for name in names}
    choices |= {name.casefold(): name for name in names}
    if wanted is None and len(names) == 1:
        return names[0]
    if wanted is not None and wanted.casefold() in choices:
        return choices[wanted.casefold()]
    cause = "several tables" if wanted is None else f"no table {quote(wanted)}"
    listed = ", ".join(map(quote, names[:_MAX_TABLES_LISTED]))
    raise InputError(f"{holder} has {cause}. Choose with --sheet NAME among {listed}.")


def _frame_cells(frame: Any) -> Records:
    check_size(len(frame), MAX_LINES, "rows")
    # An index that does more than number the rows, such as the flight or its eta, is a column.
    names = frame.index.names
    only_numbers_rows = names == [None] and frame.index.inferred_type in ("integer", "empty")
    if not (only_numbers_rows or any(name in frame.columns for name in names)):
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.itertuples(index=False, name=None)
    return Records([list(map(str, frame.columns)), *(list(map(cell_text, row)) for row in rows)])


def cell_text(value: object, depth: int = 0) -> str:
    """A value as a text file would have it. Dates and times print as ISO 8601 by themselves."""
    if isinstance(value, str):
        return visible(value)
    if isinstance(value, _SEVERAL):
        if depth > _MAX_DEPTH:
            raise _too_deep()
        return " ".join(cell_text(each, depth + 1) for each in value)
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
