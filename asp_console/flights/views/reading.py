"""The view of how a flight list was read: its columns, the account of its rows, and its flights.

A *role* is what a column holds, such as "eta" or "type". A terminal shows a list with many columns
as running text, which fits one screen. A pipe always gets a table with a row per column.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...common.errors import counted
from ...common.files.text import printable
from ...common.views.blocks import (
    Block,
    ClassicOrModern,
    Grid,
    Picture,
    StyledLine,
    Text,
    Verbatim,
    grid,
    plain_lines,
)
from ..readers.columns import Listing, cell_value
from ..readers.flight_list import FlightList
from ..readers.rows import REASONS
from ..readers.table import Table
from .clean_list import flight_records

_UNUSED = "unused"
_FLIGHTS_SHOWN = 3
# With more columns than this, one flight fewer is shown, to keep to one screen.
_MANY_COLUMNS = 30
# A terminal shows a table for up to this many columns, and running text for more.
_MAX_TABLE_ROWS = 8
# The most characters that are shown of a sample, in a table and in running text.
_MAX_CELL = 30
_MAX_RUNNING_SAMPLE = 10
# The date before a clock time, and the clock time.
_DATE_AND_TIME = re.compile(r"[\w .,/-]{5,12}[T ](\d\d?:\d\d)")


class ColumnUse(NamedTuple):
    """What became of one column.

    Attributes:
        column: Its heading, or its number if the heading is empty or not unique.
        role: Its role, or "unused".
        sample: Its first value, or "" if it has none.
    """

    column: str
    role: str
    sample: str


def column_uses(table: Table, listing: Listing, has_named_runways: bool) -> list[ColumnUse]:
    """Return the role and a sample of each column that has a heading or a value.

    The samples come from the flights, or from all rows if the list was refused before its flights
    were chosen.
    """
    roles: dict[int, list[str]] = {}
    for role, column in listing.used_roles().items():
        if role == "runway" and not has_named_runways:
            role = "runway, if --runways names them"
        roles.setdefault(column.place, []).append(role)
    rows = listing.rows or table.rows
    uses = []
    for column in listing.columns:
        place = column.place
        values = (cell_value(row.cells[place]) for row in rows if place < len(row.cells))
        sample = next(filter(None, values), "")
        if column.heading or sample:
            uses.append(ColumnUse(column.title, " and ".join(roles.get(place, [_UNUSED])), sample))
    return uses


def columns_table(columns: Sequence[ColumnUse]) -> Grid:
    """Return a table with a row for each column."""
    rows = (
        (heading, role, _shortened(sample, _MAX_CELL) or "(empty)")
        for heading, role, sample in columns
    )
    return grid(["COLUMN", "ROLE", "SAMPLE"], rows, "llw")


def columns_block(columns: Sequence[ColumnUse], *, whole: bool) -> Block:
    """Return the columns as a table. Unless `whole` is set, many become running text on screen."""
    table = columns_table(columns)
    if whole or len(columns) <= _MAX_TABLE_ROWS:
        return table
    return ClassicOrModern(plain_lines(table), [Picture(lambda width: _running(columns, width))])


def _running(columns: Sequence[ColumnUse], width: int) -> list[StyledLine]:
    """Return the columns as running text: first those in use, and then the others."""
    used: list[StyledLine] = []
    unused: list[StyledLine] = []
    empty: list[str] = []
    for heading, role, sample in columns:
        name = (printable(heading), "")
        value = [(f"({printable(_brief(sample)) or 'empty'})", "dim")]
        if role == heading.casefold():
            used += [[(role, "bold")], value]
        elif role != _UNUSED:
            used += [[(f"{role}=", "bold"), name], value]
        elif sample:
            unused += [[name], value]
        else:
            empty.append(printable(heading))
    return [
        *_paragraph("Used:", used, width),
        *_paragraph("Unused:", unused, width),
        *_paragraph(
            "Unused and empty:", [[(word, "")] for word in ", ".join(empty).split()], width
        ),
    ]


def _paragraph(title: str, items: Sequence[StyledLine], width: int) -> Iterator[StyledLine]:
    """Yield lines that list the items after a title. No item is broken between two lines."""
    from ...common.views.screen import line_width

    if not items:
        return
    line = [(title, "bold cyan")]
    for item in items:
        pieces = [(" ", ""), *item]
        if line_width([*line, *pieces]) > width:
            yield line
            line = []
        line += pieces
    yield line


def _brief(sample: str) -> str:
    """Shorten a sample for running text. Of a date and time, the clock time tells the most."""
    dated = _DATE_AND_TIME.match(sample)
    return f"..{dated[1]}" if dated else _shortened(sample, _MAX_RUNNING_SAMPLE)


def _shortened(text: str, most: int) -> str:
    """Return the first `most` characters of a text, with dots in place of the rest."""
    return text if len(text) <= most + 2 else f"{text[:most]}.."


class ReadingView(NamedTuple):
    """A list that was read.

    Attributes:
        listed: The flights as they were understood.
        columns: What became of each column. An OR-Library file has none.
        types: Each flight's aircraft type, or "" if it is not known.
    """

    listed: FlightList
    columns: Sequence[ColumnUse]
    types: Sequence[str]

    def blocks(self, *, whole: bool) -> list[Block]:
        """Return the screen output. With `whole`, the columns always form a table."""
        shown = _FLIGHTS_SHOWN - 1 if len(self.columns) > _MANY_COLUMNS else _FLIGHTS_SHOWN
        first = self.listed._replace(flights=self.listed.flights[:shown])
        records = flight_records(first, self.types)
        flights = grid(
            [name.upper().replace("_", " ") for name in records[0]],
            (_cells(record.values()) for record in records),
            "l" * len(records[0]),
        )
        columns = [columns_block(self.columns, whole=whole)] if self.columns else []
        # Plain lines save the rule below the header.
        first_flights = Verbatim(plain_lines(flights), folds=True)
        return [*columns, Text(self._account(shown), "bold"), first_flights]

    def _account(self, shown: int) -> str:
        """Return the sentences that say what became of the rows, and lead to the first flights."""
        read, flights, left_out = self.listed.rows
        account = f"Read {counted(read, 'row')}: {counted(flights, 'flight')}."
        if left_out:
            parts = (counted(count, *REASONS[reason]) for reason, count in left_out.items())
            account += f" Left out {', '.join(parts)}."
        if flights > shown:
            account += f" The first {shown}:"
        return account

    def data(self) -> dict[str, Any]:
        """Return the columns, the account of the rows and all flights, for JSON."""
        return {
            "columns": [column._asdict() for column in self.columns],
            "rows": self.listed.rows._asdict(),
            "flights": flight_records(self.listed, self.types),
        }


def _cells(values: Iterable[object]) -> list[object]:
    return ["" if value is None else value for value in values]
