"""Values to cells: dict records, JSON and DataFrames."""

import json
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, TypeGuard

from ...common.errors import InputError, TooLargeError, quote, text_of
from ...common.files.cells import MAX_DEPTH, cell_text, chosen_table, is_json, too_deep
from ...common.files.text import MAX_CELLS, MAX_LINES, Cells
from ...common.limits import check_size, is_iterable
from ...common.parsing.policy import TODAY, Edition, ReadingPolicy
from .dates import is_day, is_moment
from .headings import keys_of, roles_by_key
from .vocabulary import operation_in

# A comment, or the fence around a block that was copied from Markdown.
_FOREIGN_LINE = re.compile(r"\s*+((?://|```).*)")
_FILLED = re.compile(r"\S")
# What a flight has, and a day or a page of flights has not.
_OWN_ROLES = {"flight", "type", "category"}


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
    keys = list(dict.fromkeys(name for each in dicts for name in each))
    if (len(keys) * len(dicts) - sum(map(len, dicts))) > MAX_CELLS:
        raise TooLargeError(
            f"The {len(dicts):,} flights have {len(keys):,} different keys among them. Give them "
            "the same keys."
        )
    rows = ([cell_text(each[name]) if name in each else "" for name in keys] for each in dicts)
    return Records([list(map(text_of, keys)), *rows])


def json_cells(text: str, wanted: str | None, policy: ReadingPolicy) -> Records | None:
    """JSON with an object per flight: in a list, perhaps wrapped, or one on each line.

    `wanted` names one of several lists. None if this is no JSON.
    """
    if (lead := _FOREIGN_LINE.match(text)) and is_json(text[lead.end() :]):
        raise InputError(f"This JSON has the line {quote(lead[1])}. Remove any such line.")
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
        raise too_deep() from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"This JSON is damaged in line {error.lineno}, column {error.colno}. Correct it."
        ) from None
    if len(values) == 1:
        values = values[0] if isinstance(values[0], list) else _unwrapped(values[0], wanted)
    if policy.reads_nested_json and _is_table(values):
        values = _ungrouped(values)
        # Of the numbers of one flight, the first is the operator's.
        for each in (each for each in values if _is_table(each.get("flight"))):
            each["flight"] = each["flight"][0]
    return record_cells(values, policy)


def _flat(record: Mapping[Any, object], above: str = "", depth: int = 0) -> dict[str, Any]:
    """A nested key becomes one with dots."""
    if depth > MAX_DEPTH:
        raise too_deep()
    flat: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{above}{text_of(name)}.", depth + 1)
        else:
            flat[above + text_of(name)] = value
    return flat


def _is_table(value: object) -> TypeGuard[list[dict[str, Any]]]:
    return isinstance(value, list) and bool(value) and all(isinstance(x, dict) for x in value)


def _unwrapped(wrapper: dict[str, object], wanted: str | None) -> list[Any]:
    """The flights in one object: its lists of objects, its values by their ids, or itself."""
    lists = {path: value for path, value in _flat(wrapper).items() if isinstance(value, list)}
    tables = {path: each for path, each in lists.items() if each and isinstance(each[0], dict)}
    if not tables:
        if len(wrapper) > 1 and _is_table(list(wrapper.values())):
            return list(wrapper.values())
        if any(not each or isinstance(each[0], list) for each in lists.values()):
            raise InputError("This JSON has no list with an object per flight. Save it as CSV.")
        return [wrapper]
    # Lists that are called by an operation or a date make one list, with a column that says which.
    labels = {
        path: {
            "date" if is_day(part) else "list": part
            for part in path.split(".")
            if is_day(part) or (len(part) > 1 and operation_in(part))
        }
        for path in tables
    }
    if wanted is not None or not all(labels.values()):
        chosen = chosen_table(list(tables), wanted, "This JSON")
        tables = {chosen: tables[chosen]}
    return [
        labels[path] | each if isinstance(each, dict) else each
        for path, table in tables.items()
        for each in table
    ]


def _ungrouped(records: list[Any]) -> list[Any]:
    """Days or pages that each hold their flights. What a group says goes to each of its flights."""
    first = _flat(records[0])
    lists = [name for name, value in first.items() if isinstance(value, list)]
    if not lists or _roles(first.keys() - {*lists, "id", "name", "number"}) & _OWN_ROLES:
        return records
    groups = list(map(_flat, records))
    for name in (name for name in lists if all(name in group for group in groups)):
        pairs = [(group, group.pop(name)) for group in groups if group.get(name)]
        if pairs and all(_are_flights(items, group) for group, items in pairs):
            return [group | flight for group, items in pairs for flight in items]
    return records


def _roles(names: Iterable[str]) -> set[str | None]:
    return set(map(roles_by_key().get, keys_of(list(names), Edition.CURRENT)))


def _are_flights(items: object, holder: Mapping[str, object]) -> bool:
    """A flight holds lists too: of code shares, which have no times, and of brief statuses."""
    first = _flat(items[0]) if _is_table(items) else {}
    has_time = "eta" in _roles(first) or any(is_moment(str(each)) for each in first.values())
    return has_time and (bool(_roles(first) & _OWN_ROLES) or len(first) > len(holder))


def _frame_cells(frame: Any) -> Records:
    check_size(len(frame), MAX_LINES, "rows")
    # An index that does more than number the rows, such as the flight or its eta, is a column.
    names = frame.index.names
    only_numbers_rows = names == [None] and frame.index.inferred_type in ("integer", "empty")
    if not (only_numbers_rows or any(name in frame.columns for name in names)):
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.itertuples(index=False, name=None)
    return Records([list(map(str, frame.columns)), *(list(map(cell_text, row)) for row in rows)])
