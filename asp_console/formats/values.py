"""A flight's other cells: its name, passengers, costs, operation and runways."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ..model.errors import InputError, counted, quote
from ..model.flights import OPERATIONS
from ..model.limits import MAX_NUMBER
from .columns import Column, some_quoted
from .numbers import number, whole_number, with_point
from .policy import Notices

_OPERATIONS = {
    **OPERATIONS,
    **dict.fromkeys(("arrivals", "landing", "inbound"), "arrival"),
    **dict.fromkeys(("departures", "takeoff", "outbound"), "departure"),
}


def is_operation(text: str) -> bool:
    return _operation_key(text) in _OPERATIONS


def operation(text: str) -> str:
    if not is_operation(text):
        raise InputError(
            f"{quote(text)} is no operation. Write arrival or departure (A, D, arr, dep), or "
            "leave the column out with --columns operation=-"
        )
    return _OPERATIONS[_operation_key(text)]


def _operation_key(text: str) -> str:
    return re.sub(r"[-. ]", "", text.casefold())


def runways(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(filter(None, re.split(r"[\s/,;|]+", text))))
    return () if text.casefold() in ("any", "all", "*") else names


def passengers(text: str, delimiter: str) -> int:
    return whole_number(with_point(text, delimiter), "A number of passengers")


def cost(text: str, delimiter: str = " ") -> int | Decimal:
    written = with_point(text, delimiter)
    value = number(written)
    if not 0 <= value <= MAX_NUMBER:
        raise InputError(f"A cost must lie between 0 and 10^18, not {quote(text)}.")
    return int(value) if value.denominator == 1 else Decimal(written)


def flight_names(
    columns: Mapping[str, Column],
    rows: Sequence[int],
    etas: Sequence[int | None],
    is_counted: bool,
    notices: Notices,
) -> list[str]:
    """A name may come again at another time, as a daily flight does.

    Twice at one time it is a slip, unless the carriers differ or the list states its length.
    """
    column = columns.get("flight")
    if column is None:
        return list(map(str, rows))
    names = [name or f"row {row}" for name, row in zip(column.texts, rows, strict=True)]
    if nameless := column.texts.count(""):
        notices.recent(f"Named {counted(nameless, 'flight')} without a name by the row.")
    if len(set(zip(names, etas, strict=True))) == len(names):
        return names
    if carriers := columns.get("carrier"):
        names = [f"{each} {name}".strip() for each, name in zip(carriers.texts, names, strict=True)]
        notices.recent(
            f"Flight numbers repeat, so each has its {quote(carriers.heading)} in front."
        )
    firsts: dict[tuple[str, int | None], int] = {}
    renamed = []
    for index, pair in enumerate(zip(names, etas, strict=True)):
        if (first := firsts.setdefault(pair, rows[index])) == rows[index]:
            continue
        if not is_counted:
            raise column.error(
                index,
                f"{quote(pair[0])} is in row {first} too. Remove or rename one, or name all "
                "flights by their rows with --columns flight=-",
            )
        names[index] = f"{pair[0]} (row {rows[index]})"
        renamed.append(names[index])
    if renamed:
        notices.recent(
            f"Some names come twice at one eta. Both flights are kept: {some_quoted(renamed)}."
        )
    return names
