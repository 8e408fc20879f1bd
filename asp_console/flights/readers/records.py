"""Turn JSON, dicts and DataFrames into rows of cells.

A *record* is a dict, or a JSON object, that describes one flight. Its keys become headings. The
keys of nested objects are joined with dots, as in "times.scheduled". A list within a record is one
column, and each of its items has further columns, numbered from 1, as in "stops.2.scheduled".
"""

import json
import re
from collections import Counter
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
from .vocabulary import FLIGHT_NUMBER, operation_in

# A comment, or the fence around a block that was copied from Markdown.
_FOREIGN_LINE = re.compile(r"\s*+((?://|```).*)")
_NON_BLANK = re.compile(r"\S")
# The roles that tell a flight's record from the record of a group, such as a day or a page.
_FLIGHT_ROLES = {"flight", "type", "category"}
_MAX_ITEM_COLUMNS = 2000


class Records(Cells):
    """Rows of cells whose first row is known to be the header.

    Messages number the records from 1, and do not count the header.
    """


def record_cells(records: Any, policy: ReadingPolicy = TODAY) -> Records:
    """Convert a DataFrame, or an iterable of dicts, to a header and one row per record."""
    if hasattr(records, "itertuples"):
        return _frame_cells(records)
    if isinstance(records, Mapping | str) or not is_iterable(records):
        raise InputError(f"Expected a DataFrame or a dict per flight, not {quote(records)}.")
    dicts = list(islice(records, MAX_LINES + 1))
    check_size(len(dicts), MAX_LINES, "records")
    if not dicts:
        raise InputError("There are no flights. Give one or more.")
    for record in dicts:
        if not isinstance(record, Mapping):
            raise InputError(f"Expected a dict for every flight, not {quote(record)}.")
    if policy.reads_nested_json:
        dicts = list(map(_flat, dicts))
    keys = list(dict.fromkeys(name for record in dicts for name in record))
    missing_cells = len(keys) * len(dicts) - sum(map(len, dicts))
    if missing_cells > MAX_CELLS:
        raise TooLargeError(
            f"The {len(dicts):,} flights have {len(keys):,} different keys among them. Give them "
            "the same keys."
        )
    if policy.reads_nested_json:
        keys += _add_items(dicts, keys)
    rows = (
        [cell_text(record[name]) if name in record else "" for name in keys] for record in dicts
    )
    return Records([list(map(text_of, keys)), *rows])


def json_cells(text: str, wanted: str | None, policy: ReadingPolicy) -> Records | None:
    """Convert JSON to a header and one row per flight. Return None if the text is not JSON.

    The records may be in a list, in a list within an object, or one on each line. If there are
    several lists, `wanted` (from --sheet) chooses one.
    """
    lead = _FOREIGN_LINE.match(text)
    if lead and is_json(text[lead.end() :]):
        raise InputError(f"This JSON has the line {quote(lead[1])}. Remove any such line.")
    if not is_json(text):
        return None
    # Numbers stay as they are written, so that a cost keeps its decimals.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str)
    values = []
    end = 0
    try:
        while start := _NON_BLANK.search(text, end):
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
        for record in values:
            # If a flight lists several flight numbers, the first is the operating airline's.
            if _is_table(numbers := record.get("flight")):
                record["flight"] = numbers[0] | dict(enumerate(numbers, 1))
    return record_cells(values, policy)


def _flat(record: Mapping[Any, object], prefix: str = "", depth: int = 0) -> dict[str, Any]:
    """Flatten nested dicts into one dict, whose keys are joined with dots."""
    if depth > MAX_DEPTH:
        raise too_deep()
    flat: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{text_of(name)}.", depth + 1)
        else:
            flat[prefix + text_of(name)] = value
    return flat


def _add_items(records: list[dict[str, Any]], keys: list[str]) -> list[str]:
    """Give each item of the records' lists a key of its own, and return the new keys.

    A long list, such as one flight's track, would make the table too large. Then only the keys that
    most records have are returned.
    """
    counts: Counter[str] = Counter()
    for record in records:
        if list in map(type, record.values()):
            items = _items(record)
            counts.update(list(items))
            record |= items | record
    for key in keys:
        del counts[key]
    room = (counts.total() + MAX_CELLS) // len(records)
    commonest = dict(counts.most_common(min(room, _MAX_ITEM_COLUMNS)))
    return [key for key in counts if key in commonest]


def _items(record: Mapping[str, object], depth: int = 0) -> dict[str, Any]:
    """Return the values within a flat record's lists, under keys such as "stops.2.scheduled"."""
    items: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, list):
            numbered: dict[Any, object] = dict(enumerate(value, 1))
            flat = _flat(numbered, f"{name}.", depth + 1)
            items |= {key: item for key, item in flat.items() if not _is_table(item)}
            items |= _items(flat, depth + 1)
    return items


def _is_table(value: object) -> TypeGuard[list[dict[str, Any]]]:
    """Return whether a value is a non-empty list of dicts."""
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _unwrapped(wrapper: dict[str, object], wanted: str | None) -> list[Any]:
    """Find the records in a single JSON object.

    They are in its lists of objects, if it has any. Otherwise the object maps ids to records, or is
    itself the only record.
    """
    lists = {path: value for path, value in _flat(wrapper).items() if isinstance(value, list)}
    tables = {path: items for path, items in lists.items() if items and isinstance(items[0], dict)}
    if not tables:
        if len(wrapper) > 1 and _is_table(list(wrapper.values())):
            return list(wrapper.values())
        if any(not items or isinstance(items[0], list) for items in lists.values()):
            raise InputError("This JSON has no list with an object per flight. Save it as CSV.")
        return [wrapper]
    # Lists that are each named by a date or an operation are joined. Otherwise one list is chosen.
    labels = {path: _labels(path) for path in tables}
    if wanted is not None or not all(labels.values()):
        chosen = chosen_table(list(tables), wanted, "This JSON")
        tables = {chosen: tables[chosen]}
    return [
        labels[path] | record if isinstance(record, dict) else record
        for path, table in tables.items()
        for record in table
    ]


def _labels(path: str) -> dict[str, str]:
    """Return the date and the operation in a list's dotted name, as cells for its records."""
    labels = {}
    for part in path.split("."):
        if is_day(part):
            labels["date"] = part
        elif len(part) > 1 and operation_in(part):
            labels["list"] = part
    return labels


def _ungrouped(records: list[Any]) -> list[Any]:
    """Replace groups of flights, such as days or pages, by the flights that they hold.

    Each flight inherits the other fields of its group. Records that are flights already are
    returned unchanged.
    """
    first = _flat(records[0])
    list_names = [name for name, value in first.items() if isinstance(value, list)]
    if not list_names:
        return records
    # A group may have an id, a name or a number too, so these are no sign of a flight.
    other_names = first.keys() - {*list_names, "id", "name", "number"}
    if _roles(other_names) & _FLIGHT_ROLES:
        return records
    groups = list(map(_flat, records))
    for name in list_names:
        if not all(name in group for group in groups):
            continue
        pairs = [(group, group.pop(name)) for group in groups if group.get(name)]
        if pairs and all(_are_flights(items, group) for group, items in pairs):
            return [group | flight for group, items in pairs for flight in items]
    return records


def _roles(names: Iterable[str]) -> set[str | None]:
    """Return the roles that these keys have as headings, with None for an unknown key."""
    return set(map(roles_by_key().get, keys_of(list(names), Edition.CURRENT)))


def _are_flights(items: object, holder: Mapping[str, object]) -> bool:
    """Return whether a list within the record `holder` is a list of flights.

    A flight's record may hold lists too: of code shares, which have no times, and of statuses,
    which have few fields, and of stops. The holder of those has the flight's number.
    """
    first = _flat(items[0]) if _is_table(items) else {}
    has_time = "eta" in _roles(first) or any(is_moment(str(value)) for value in first.values())
    if not has_time or _roles(first) & _FLIGHT_ROLES:
        return has_time
    is_part = _has_flight_number(holder) and not _has_flight_number(first)
    return len(first) > len(holder) and not is_part


def _has_flight_number(record: Mapping[str, object]) -> bool:
    return any(FLIGHT_NUMBER.fullmatch(str(value)) for value in record.values())


def _frame_cells(frame: Any) -> Records:
    """Convert a pandas DataFrame to a header and its rows."""
    check_size(len(frame), MAX_LINES, "rows")
    # An index that does more than number the rows, such as the flight or its eta, is a column.
    names = frame.index.names
    only_numbers_rows = names == [None] and frame.index.inferred_type in ("integer", "empty")
    if not (only_numbers_rows or any(name in frame.columns for name in names)):
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.itertuples(index=False, name=None)
    return Records([list(map(str, frame.columns)), *(list(map(cell_text, row)) for row in rows)])
