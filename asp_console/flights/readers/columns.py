"""The working state of a flight list while it is read: its rows, columns and roles.

A `Listing` holds the rows that are still candidates for flights, and records which `Column` has
which role. A *role* is what a column holds, such as "eta" or "type"; `headings` lists them. The
later steps of the pipeline assign the roles and narrow down the rows.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import TypeVar

from ...common.errors import InputError, and_more, quote, shell_word, suggestion
from ...common.files.cells import UNSAVED
from ...common.files.text import Notify
from ..model.flight import Operation
from .headings import END_ROLES, FALLBACK, UNUSED_ROLES, Sign, key, keys_of, says
from .list_options import NONE, ListOptions
from .table import Row, tidy
from .vocabulary import Glossary, flagged_operation, operation_in

T = TypeVar("T")

# Cells that stand for a missing value, in lower case.
_EMPTY = {"na", "nan", "nat", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "\\n"}
_EMPTY |= {"-", "--", "--:--", "\u2013", "\u2014"}
_DIGIT = re.compile(r"\d")
_SHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|Err:\d+")
# How many columns, distinct values and first cells are examined to tell what the columns hold.
_MAX_EXAMINED = 300
_MAX_VALUES = 1000
_SAMPLE_SIZE = 50
# How many values and headings a message lists.
_MAX_LISTED = 8
_MAX_HEADINGS_LISTED = 30


@dataclass(eq=False)
class Column:
    """One column of a flight list, with a cell for each row of the listing.

    Attributes:
        place: The column's index, from 0.
        heading: The heading as written.
        title: How an option can name the column: by its heading, or by its number if the heading is
            empty or not unique.
        key: The normalised heading, by which its role is looked up (see `headings.key`).
    """

    place: int
    heading: str
    title: str
    key: str
    _rows: list[Row]

    @cached_property
    def rows(self) -> list[int]:
        """The number in the file of each cell's row."""
        return [row.number for row in self._rows]

    @cached_property
    def written(self) -> list[str]:
        """The cells as written, with their white space tidied."""
        place = self.place
        return [" ".join(row.cells[place].split()) for row in self._rows]

    @cached_property
    def texts(self) -> list[str]:
        """The cells, with marks for a missing value (such as NA) replaced by ""."""
        is_clean = _EMPTY.isdisjoint(map(str.lower, set(self.written)))
        return self.written if is_clean else list(map(cell_value, self.written))

    def filled(self) -> list[str]:
        """Return all distinct non-empty texts, in order of first appearance."""
        return list(filter(None, dict.fromkeys(self.texts)))

    @cached_property
    def distinct(self) -> Collection[str]:
        """All distinct cells as they were read, in order of first appearance."""
        place = self.place
        return dict.fromkeys([row.cells[place] for row in self._rows])

    @cached_property
    def values(self) -> list[str]:
        """The first distinct non-empty texts: enough to tell what the column holds."""
        cells = islice(self.distinct, _MAX_VALUES)
        return list(filter(None, dict.fromkeys(map(cell_value, cells))))

    @cached_property
    def sample(self) -> list[str]:
        """The first non-empty texts, including repeats."""
        cells = (cell_value(cell) for row in self._rows if (cell := row.cells[self.place]))
        return list(islice(filter(None, cells), _SAMPLE_SIZE))

    @property
    def item_numbers(self) -> list[int]:
        """The numbers of the JSON lists' items in which the column lies: [2] for "stops.2.time"."""
        return [int(part) for part in self.heading.split(".")[1:] if part.isdecimal()]

    def says(self, beginnings: str) -> bool:
        """Return whether any word of the heading begins with a match of this pattern."""
        return says(self.heading, beginnings)

    def looks_like(self, pattern: str | re.Pattern[str]) -> bool:
        """Return whether the sample has cells, and all of them match this pattern."""
        return bool(self.sample) and all(re.fullmatch(pattern, text) for text in self.sample)

    def with_texts(self, texts: list[str]) -> "Column":
        """Return a copy of the column with other texts, such as translated ones."""
        column = replace(self)
        column.texts = texts
        return column

    def read(self, parse: Callable[[str], T]) -> list[T | None]:
        """Parse every cell, giving None for an empty cell.

        Equal cells are parsed only once. An error is raised again with its row and column.
        """
        values: dict[str, T] = {}
        for text in self.filled():
            try:
                values[text] = parse(text)
            except InputError as error:
                raise self.error(self.texts.index(text), error) from None
        return list(map(values.get, self.texts))

    def error(self, index: int, cause: object) -> InputError:
        """Return an error that names the row and the column of a cell.

        If the cell holds a spreadsheet's error or an unsaved formula, the message says so in place
        of `cause`.
        """
        text = self.texts[index]
        if _SHEET_ERROR.fullmatch(text):
            cause = f"The cell holds the error {text}. Correct it in the spreadsheet, or empty it."
        elif text == UNSAVED:
            cause = (
                "Its formula has no saved value. Open the workbook in a spreadsheet and save it."
            )
        return InputError(f"Row {self.rows[index]}, column {quote(self.heading)}: {cause}")

    def named_as(self, role: str) -> str:
        """Return the option that gives the column this role, for use in a message."""
        return f"--columns {option_value(role, self.title)}"

    def where(self, value: str, sign: str = "=") -> str:
        """Return the option that keeps the rows with this value (or with "!=", the other rows)."""
        return f"--where {shell_word(self.title + sign + value)}"


def cell_value(cell: str) -> str:
    """Return a cell's tidied text, or "" if the cell is a mark for a missing value."""
    text = tidy(cell)
    return "" if text.lower() in _EMPTY else text


@lru_cache(maxsize=4096)
def place_key(text: str) -> str:
    """Return a key for comparing airports, whatever their letter case and punctuation."""
    return re.sub(r"\W", "", unicodedata.normalize("NFKC", text).casefold())


def has_time(text: str) -> bool:
    """Return whether a cell may hold a time: it is not empty, nor just a word such as "Delayed"."""
    return _DIGIT.search(text) is not None


class Listing:
    """A flight list while it is read: the remaining rows, and the columns with their roles.

    Attributes:
        options: The user's options.
        policy: The reading rules, from the options.
        edition: The edition of the word tables, from the policy.
        named: The heading that --columns gives for each role, or NONE if it has no column.
        positions: The roles that --columns lists in order, for a list without a header.
        glossary: The translations of --values.
        notify: Receives each note for the user.
        rows: The rows that have not been left out, each as wide as the header.
        columns: All columns, from left to right.
        roles: The column of each role that has been assigned.
        home: If the airports give the operations, the origin of the departures (see `airports`).
    """

    def __init__(self, headings: list[str], options: ListOptions, notify: Notify) -> None:
        self.options = options
        self.policy = options.policy
        self.edition = options.policy.edition
        self.named, self.positions = options.layout()
        self.glossary = Glossary(options.values_from_files, options.value_pairs())
        self.notify = notify
        self.rows: list[Row] = []
        self.roles: dict[str, Column] = {}
        self.home: str | None = None
        self.columns: list[Column] = []
        counts = Counter(filter(None, headings))
        keys = keys_of(headings, self.edition)
        for place, heading in enumerate(headings):
            title = heading if counts[heading] == 1 else str(place + 1)
            self.columns.append(Column(place, heading, title, keys[place], []))

    def keep(self, rows: list[Row]) -> None:
        """Replace the rows.

        Columns cache their cells, so they are replaced too. A `Column` that was obtained before
        this call still has the old rows.
        """
        self.rows = rows
        self.columns = [replace(column, _rows=rows) for column in self.columns]
        self.roles = {role: self.columns[column.place] for role, column in self.roles.items()}

    def has(self, *roles: str) -> bool:
        """Return whether any of these roles has a column."""
        return not self.roles.keys().isdisjoint(roles)

    def having(self, *roles: str) -> list[Column]:
        """Return the columns of those of these roles that have one, in the order given."""
        return [self.roles[role] for role in roles if role in self.roles]

    def used_roles(self) -> dict[str, Column]:
        """Return the roles that give the flights their values, with their columns."""
        ends = () if self.home is None else END_ROLES
        return {
            role: column
            for role, column in self.roles.items()
            if role not in UNUSED_ROLES or role in ends
        }

    def unused(self, limit: int | None = _MAX_EXAMINED) -> list[Column]:
        """Return up to `limit` columns that have no role, or only one of the UNUSED_ROLES."""
        used = set(self.used_roles().values())
        return [column for column in self.columns if column not in used][:limit]

    def quoted_headings(self, limit: int = _MAX_HEADINGS_LISTED) -> str:
        """Return the headings as a list for a message."""
        return some_quoted([column.heading for column in self.columns if column.heading], limit)

    def find(self, name: str, option: str) -> Column:
        """Return the column that the user calls `name` in an option.

        The name may be a heading (as written, or else ignoring case and punctuation), a column's
        number, or an assigned role that is not also a heading. `option` is for error messages.
        """
        headed = [column for column in self.columns if column.heading]
        role = name.casefold()
        if role in self.roles and all(column.heading.casefold() != role for column in headed):
            return self.roles[role]
        simplifications: list[Callable[[str], str]] = [tidy, str.casefold, key]
        for simplify in simplifications:
            matches = [column for column in headed if simplify(column.heading) == simplify(name)]
            if len(matches) == 1:
                return matches[0]
            if matches:
                numbers = " or ".join(str(column.place + 1) for column in matches)
                raise InputError(
                    f"{option}: Several columns are {quote(name)}. Say {numbers} instead."
                )
        for column in self.columns:
            if name == str(column.place + 1):
                return column
        raise InputError(
            f"{option}: The list has no column {quote(name)}."
            f"{suggestion(name, (column.heading for column in headed))} "
            f"Its headings are {self.quoted_headings()}."
        )

    def assign(self, role: str, column: Column) -> None:
        """Give a column this role, in place of any role that the column had."""
        former_roles = [name for name, holder in self.roles.items() if holder is column]
        self.drop(*former_roles)
        self.roles[role] = column

    def drop(self, *roles: str) -> None:
        """Take these roles from their columns, if they have any."""
        for role in roles:
            self.roles.pop(role, None)

    def is_open(self, role: str) -> bool:
        """Return whether a role has no column yet, and --columns does not rule it out."""
        return role not in self.roles and self.named.get(role.removeprefix("other ")) != NONE

    def offer(self, role: str, fits: Callable[[Column], int], among: Sequence[Column] = ()) -> None:
        """Give an open role to the column that fits it best, if any fits.

        The candidates are the columns without a role, and those in `among`. `fits` scores a column,
        with 0 or False for no fit. A tie goes to the column with more distinct values.
        """
        if not self.is_open(role):
            return
        free = [column for column in self.unused() if column not in self.roles.values()]
        scores = {column: fits(column) for column in [*among, *free]}
        fitting = [column for column, score in scores.items() if score]
        if fitting:
            self.assign(role, max(fitting, key=lambda column: (scores[column], len(column.values))))

    def column(self, role: str) -> Column:
        """Return a role's column, with its cells interpreted for that role."""
        column = self.roles[role]
        if role == "flight":
            return column.with_texts(column.written)  # Even NA is a name.
        if role == "operation":
            texts = self.glossary.translated(column.texts, operation_in)
            flagged = cache(lambda text: flagged_operation(column.heading, text))
            return column.with_texts(list(map(flagged, texts)))
        return column.with_texts(self.etas_in(column)) if role == "eta" else column

    def texts(self, role: str) -> list[str]:
        """Return each row's text for a role; all are empty if the role has no column."""
        return self.column(role).texts if role in self.roles else [""] * len(self.rows)

    def operations(self) -> list[Operation]:
        """Return each row's operation, or the default where its cell names none.

        An unknown word also gets the default here. `flight_list` refuses it later.
        """
        if self.home is not None:
            home = place_key(self.home)
            ends = zip(*(map(place_key, self.texts(role)) for role in END_ROLES), strict=True)
            away = (start in (home, "") and end not in (home, start) for start, end in ends)
            return ["departure" if leaves else "arrival" for leaves in away]
        usual = self.options.usual_operation
        return list(map(cache(lambda text: operation_in(text) or usual), self.texts("operation")))

    def fallbacks(self) -> list[Column]:
        """Return the columns that give the eta where the columns before them have none."""
        return [column for role, column in self.roles.items() if role.startswith(FALLBACK)]

    def timetable(self) -> Column:
        """Return the column of etas that changes least from one download to the next."""
        return (self.having("scheduled") + self.fallbacks()[-1:] + [self.roles["eta"]])[0]

    def etas_in(self, column: Column) -> list[str]:
        """Return each row's eta as text, if `column` is taken as the column of etas.

        The fallbacks fill in the cells that have no time, such as an empty one or "On time". A
        departure takes its eta from the "departure" column instead, if its own cell is empty or
        holds the time at which it arrives at its destination.
        """
        texts = column.texts
        for fallback in self.fallbacks() if column is self.roles.get("eta") else ():
            pairs = zip(texts, fallback.texts, strict=True)
            texts = [text if has_time(text) else other or text for text, other in pairs]
        may_depart = self.has("operation") or self.options.operation or self.home is not None
        if not (may_depart and self.has("departure") and self.policy.finds_roles_by_cells):
            return texts
        prefers_departure = column.says(Sign.ARRIVAL) or "departure" in self.named
        rows = zip(texts, self.texts("departure"), self.operations(), strict=True)
        etas = []
        for eta, departure, operation in rows:
            if operation == "departure" and (not eta or (prefers_departure and departure)):
                etas.append(departure)
            else:
                etas.append(eta)
        return etas


def later_duplicates(keys: Iterable[Hashable | None]) -> list[int]:
    """Return the indices of the keys that equal an earlier key. None equals nothing."""
    first_indices: dict[Hashable, int] = {}
    return [
        index
        for index, key in enumerate(keys)
        if key is not None and first_indices.setdefault(key, index) != index
    ]


def row_keys(columns: Sequence[Column]) -> list[tuple[str, ...] | None]:
    """Return each row's cells in these columns, as a key by which rows are compared.

    The key is None if any of the cells is empty, since empty cells do not show that rows agree.
    """
    rows = zip(*(map(str.casefold, column.texts) for column in columns), strict=True)
    return [cells if all(cells) else None for cells in rows]


def tally(kinds: Counter[str], limit: int = _MAX_LISTED) -> str:
    """Return the commonest texts with their counts for a message, as in "'B738' x3, 'A320'"."""
    parts = []
    for text, count in kinds.most_common(limit):
        name = quote(text) if text else "no type"
        parts.append(f"{name} x{count}" if count > 1 else name)
    return ", ".join(parts) + and_more(len(kinds), limit)


def some_quoted(texts: Sequence[str], limit: int = _MAX_LISTED) -> str:
    """Return the first `limit` texts in quotation marks for a message, and count the rest."""
    return ", ".join(map(quote, texts[:limit])) + and_more(len(texts), limit)


def option_value(name: str, value: str, sign: str = "=") -> str:
    """Return NAME=VALUE, quoted so that it can be pasted into a shell."""
    return shell_word(f"{name}{sign}{value}")
