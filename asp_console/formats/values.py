"""A flight's other cells: its name, passengers, costs, operation and runways."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ..model.errors import InputError, counted, quote
from ..model.flights import Operation
from ..model.limits import MAX_NUMBER
from .columns import Column, option_value, some_quoted
from .numbers import number, whole_number, with_point
from .policy import Edition, Notices
from .words import operation_in

# Passengers are whole, so here a mark before three digits stands for thousands.
_THOUSANDS = {",": r"[1-9]\d{0,2}([, ']\d{3})+", ";": r"[1-9][. ']\d{3}"}


def operations(column: Column, usual: Operation) -> list[Operation]:
    if unknown := [text for text in column.filled() if not operation_in(text)]:
        raise column.error(
            column.texts.index(unknown[0]),
            f"{quote(unknown[0])} is no operation. Say what {some_quoted(unknown)} "
            f"{'means' if len(unknown) == 1 else 'mean'} with --values WORD=A for an arrival and "
            "WORD=D for a departure, or leave the column out with --columns operation=-",
        )
    return [each or usual for each in column.read(operation_in)]


def runways(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(filter(None, re.split(r"[\s/,;|]+", text))))
    return () if text.casefold() in ("any", "all", "*") else names


def passengers(text: str, delimiter: str) -> int:
    if re.fullmatch(_THOUSANDS.get(delimiter, _THOUSANDS[","]), text):
        text = re.sub(r"\D", "", text)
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
    operations: Sequence[Operation],
    is_counted: bool,
    notices: Notices,
) -> list[str]:
    """A name may come again at another time, as a daily flight does.

    Twice at one time is a slip, unless carrier or operation differ, or the list states its length.
    """
    column = columns.get("flight")
    if column is None:
        return list(map(str, rows))
    names = [name or f"row {row}" for name, row in zip(column.texts, rows, strict=True)]
    if nameless := column.texts.count(""):
        notices.recent(f"Named {counted(nameless, 'flight')} without a name by the row.")
    if len(set(zip(names, etas, strict=True))) == len(names):
        return names
    carriers = columns.get("carrier")
    if carriers and (
        notices.edition < Edition.CURRENT
        or len(set(zip(names, etas, carriers.texts, strict=True)))
        > len(set(zip(names, etas, strict=True)))
    ):
        names = [f"{each} {name}".strip() for each, name in zip(carriers.texts, names, strict=True)]
        notices.recent(
            f"Flight numbers repeat, so each has its {quote(carriers.heading)} in front."
        )
    firsts: dict[tuple[str, int | None], int] = {}
    renamed = []
    for index, pair in enumerate(zip(names, etas, strict=True)):
        if (first := firsts.setdefault(pair, index)) == index:
            continue
        if not is_counted and operations[first] == operations[index]:
            remedy = (
                "Remove or rename one, or name all flights by their rows with --columns flight=-"
            )
            if dates := columns.get("other date"):
                remedy = (
                    f"If they are on two days, add --columns {option_value('date', dates.heading)}"
                )
            raise column.error(index, f"{quote(pair[0])} is in row {rows[first]} too. {remedy}")
        names[index] = f"{pair[0]} (row {rows[index]})"
        renamed.append(names[index])
    if renamed:
        notices.recent(
            f"Some names come twice at one eta. Both flights are kept: {some_quoted(renamed)}."
        )
    return names
