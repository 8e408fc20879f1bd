"""A flight list's table: finds its header and its delimiter, and picks out the columns."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..model.errors import InputError, counted, quote
from ..model.limits import MAX_AIRCRAFT, check_size
from .text import split_lines

# Where a table has several spellings of one column, the earliest here counts.
SPELLINGS = {
    "flight": "flight callsign flightid flightnumber flightno flightnr flightname flt acid ident "
    "aircraftid name id aircraft",
    "category": "category cat wakecategory wakecat waketurbulencecategory wake wtc recat recateu "
    "wakeclass weightclass aircraftcategory class type",
    "eta": "eta earliest earliestlanding earliesttime earliestlandingtime estimatedtimeofarrival "
    "estimatedarrival etatime eldt arrivaltime arrival target targettime ready release sta "
    "scheduled scheduledarrival scheduledtime time",
    "latest": "latest latestlanding latesttime latestlandingtime latestarrival deadline lta",
    "passengers": "passengers pax passenger passengercount paxcount numpassengers "
    "numberofpassengers pob",
    "date": "etadate arrivaldate date flightdate day",
}
_REQUIRED = ("flight", "category")
_UNIT = re.compile(r"[(\[].*|[\s_](in )?(s|secs?|seconds|utc|z|local|mins?|minutes|h|hours|ms)$")
_MAX_TITLE_LINES = 100
_MAX_LINES, _MAX_LINE_LENGTH = 3 * MAX_AIRCRAFT, 20_000


class Cell(NamedTuple):
    text: str
    row: int
    heading: str

    def error(self, cause: object) -> InputError:
        return InputError(f"Row {self.row}, column {quote(self.heading)}: {cause}")


class Columns(NamedTuple):
    """`cells` by the names in SPELLINGS; `unused` has the other headings."""

    cells: dict[str, list[Cell]]
    unused: list[str]
    delimiter: str


def read_columns(text: str) -> Columns:
    check_size(text.count("\n"), _MAX_LINES, "lines")
    lines = split_lines(text)
    check_size(max(map(len, lines)), _MAX_LINE_LENGTH, "characters in a line")
    top, delimiter, headings = _find_header(lines)
    places = _places(headings)
    cells: dict[str, list[Cell]] = {name: [] for name in places}
    for number, row in _rows(lines[top + 1 :], delimiter, top + 1):
        is_comment = re.match(r"#(\s|$)", row[0]) or (row[0][:1] == "#" and not any(row[1:]))
        is_blank_or_rule = not re.search(r"[^-:=`\s]", "".join(row))
        if is_comment or is_blank_or_rule or row == headings:
            continue
        # Among blanks, a missing cell would move the others into the wrong columns.
        if any(row[len(headings) :]) or (delimiter == " " and len(row) < len(headings)):
            raise InputError(
                f"Row {number} has {counted(len(row), 'cell')}, but the header has "
                f"{len(headings)}. Give one per column, in quotation marks if it holds a "
                f"{quote(delimiter)}."
            )
        for name, place in places.items():
            cells[name].append(
                Cell(row[place] if place < len(row) else "", number, headings[place])
            )
    unused = [each for place, each in enumerate(headings) if each and place not in places.values()]
    return Columns(cells, unused, delimiter)


def _rows(lines: Sequence[str], delimiter: str, above: int) -> Iterator[tuple[int, list[str]]]:
    ends = (f"{line.strip() if delimiter == ' ' else line}\n" for line in lines)
    reader = csv.reader(ends, delimiter=delimiter, skipinitialspace=True)
    number = above + 1
    try:
        for row in reader:
            # Only an open quotation mark takes in the empty line that ends the text.
            if reader.line_num == len(lines) and row and row[-1].endswith("\n"):
                raise csv.Error
            yield number, [" ".join(cell.split()) for cell in row] or [""]
            number = above + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Row {number} has a quotation mark that is not closed. Close it, or remove it."
        ) from None


def _find_header(lines: Sequence[str]) -> tuple[int, str, list[str]]:
    nearest = ""
    for top, line in enumerate(lines[:_MAX_TITLE_LINES]):
        # Blanks part only a line without punctuation: a title may well name both columns.
        is_punctuated = line.startswith("#") or re.search("[,;\t|.:]", line)
        for delimiter in ",;\t|" if is_punctuated else " ":
            try:
                headings = next(_rows([line], delimiter, top))[1]
            except InputError:
                continue
            keys = set(map(_key, headings))
            missing = [name for name in _REQUIRED if keys.isdisjoint(SPELLINGS[name].split())]
            if not missing:
                return top, delimiter, headings
            if len(missing) == 1 and not nearest:
                nearest = f"Row {top + 1}, the header, has no column '{missing[0]}'."
    raise InputError(
        f"{nearest or 'The flight list has no header.'} Name the columns flight and category, "
        "and any of eta, latest and passengers."
    )


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", _UNIT.sub("", heading.casefold()))


def _places(headings: Sequence[str]) -> dict[str, int]:
    keys, places = list(map(_key, headings)), {}
    for name, spellings in SPELLINGS.items():
        if key := next((spelling for spelling in spellings.split() if spelling in keys), None):
            if keys.count(key) > 1:
                twins = [quote(each) for each in headings if _key(each) == key]
                raise InputError(f"Columns {twins[0]} and {twins[1]} are both {name}. Rename one.")
            places[name] = keys.index(key)
    return places
