"""Which column of a table plays which role."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeVar

from ..model.errors import InputError, and_more, quote, suggestion
from ..model.flights import Operation
from .headings import (
    OUTCOME_ROLES,
    TARGETS,
    UNUSED_ROLES,
    Sign,
    added_places,
    key,
    keys_of,
    says,
    spellings,
)
from .options import NONE, ListOptions
from .policy import Edition
from .records import UNSAVED
from .table import Row, tidy
from .words import Glossary, flagged_operation, operation_in

T = TypeVar("T")

# In lower case.
_EMPTY = {"na", "nan", "nat", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "\\n"}
_EMPTY |= {"-", "--", "--:--", "\u2013", "\u2014"}
# Twins are a fault only where the wrong one would change the schedule.
_ESSENTIAL = ("flight", "category", "type", "eta", "earliest", "latest", "passengers", "date")
_SHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|Err:\d+")
# How many columns, distinct values and first cells are looked at, to tell what the columns hold.
_MAX_EXAMINED, _MAX_VALUES, _SAMPLE = 300, 1000, 50
_MAX_LISTED, MAX_HEADINGS_LISTED = 8, 30


class Column(NamedTuple):
    """A cell per flight, with the number of its row. A cell such as NA is empty here."""

    heading: str
    texts: list[str]
    rows: list[int]

    def error(self, index: int, cause: object) -> InputError:
        if _SHEET_ERROR.fullmatch(text := self.texts[index]):
            cause = f"The cell holds the error {text}. Correct it in the spreadsheet, or empty it."
        elif text == UNSAVED:
            cause = (
                "Its formula has no saved value. Open the workbook in a spreadsheet and save it."
            )
        return InputError(f"Row {self.rows[index]}, column {quote(self.heading)}: {cause}")

    def read(self, parse: Callable[[str], T]) -> list[T | None]:
        """None for an empty cell. Cells that are alike are parsed once."""
        values: dict[str, T] = {}
        for text in self.filled():
            try:
                values[text] = parse(text)
            except InputError as error:
                raise self.error(self.texts.index(text), error) from None
        return list(map(values.get, self.texts))

    def with_texts(self, texts: list[str]) -> "Column":
        return self._replace(texts=texts)

    def translated(self, glossary: Glossary, makes_sense: Callable[[str], object]) -> "Column":
        if not glossary:
            return self
        meanings = {text: glossary.translated(text, makes_sense) for text in set(self.texts)}
        return self.with_texts(list(map(meanings.__getitem__, self.texts)))

    def filled(self) -> list[str]:
        """The distinct texts, in order."""
        return list(filter(None, dict.fromkeys(self.texts)))


def cell_value(cell: str) -> str:
    text = tidy(cell)
    return "" if text.lower() in _EMPTY else text


class Listing:
    """The rows that may be flights, as wide as the header, and the place of each role's column."""

    def __init__(
        self,
        headings: list[str],
        rows: list[Row],
        places: dict[str, int],
        options: ListOptions,
        glossary: Glossary,
    ) -> None:
        self.headings, self.rows, self.places, self.glossary = headings, rows, places, glossary
        self._options, self._numbers = options, [row.number for row in rows]
        self._columns: dict[tuple[int, bool], Column] = {}
        self._values: dict[int, list[str]] = {}

    @cached_property
    def keys(self) -> list[str]:
        return keys_of(self.headings, self._options.policy.edition)

    @cached_property
    def named(self) -> dict[str, str]:
        """The headings that --columns gives to roles."""
        return self._options.layout().named

    def with_rows(self, rows: list[Row]) -> "Listing":
        return Listing(self.headings, rows, self.places, self._options, self.glossary)

    def title(self, place: int) -> str:
        """How an option names this column."""
        heading = self.headings[place]
        return heading if heading and self.headings.count(heading) == 1 else str(place + 1)

    def remedy(self, role: str, place: int) -> str:
        return f"--columns {option_value(role, self.title(place))}"

    def says(self, place: int, beginnings: str) -> bool:
        return says(self.headings[place], beginnings)

    def place_named(self, name: str, option: str) -> int:
        return place_named(name, self.headings, self.places, option)

    def assign(self, role: str, place: int) -> None:
        for former in [each for each in self.places if self.places[each] == place]:
            del self.places[former]
        self.places[role] = place

    def is_open(self, role: str) -> bool:
        """Neither taken, nor ruled out by --columns."""
        return role not in self.places and self.named.get(role.removeprefix("other ")) != NONE

    def offer(
        self, role: str, fits: Callable[["Listing", int], int], among: Sequence[int] = ()
    ) -> None:
        """An open role goes to the column that fits it best: a free one, or one `among` these."""
        if self.is_open(role):
            free = [place for place in self.unused() if place not in self.places.values()]
            ranks = {place: rank for place in [*among, *free] if (rank := fits(self, place))}
            if ranks:
                self.assign(role, max(ranks, key=lambda n: (ranks[n], len(self.values(n)))))

    def unused(self, most: int | None = _MAX_EXAMINED) -> list[int]:
        used = {n for role, n in self.places.items() if role not in UNUSED_ROLES}
        return [place for place in range(len(self.headings)) if place not in used][:most]

    def at(self, place: int, is_name: bool = False) -> Column:
        """A name stays as it is written, even NA."""
        if (place, is_name) not in self._columns:
            texts = [" ".join(row.cells[place].split()) for row in self.rows]
            if not is_name and not _EMPTY.isdisjoint(map(str.lower, set(texts))):
                texts = list(map(cell_value, texts))
            self._columns[place, is_name] = Column(self.headings[place], texts, self._numbers)
        return self._columns[place, is_name]

    def values(self, place: int) -> list[str]:
        """The distinct texts, in order, but no more than it takes to tell what a column holds."""
        if place not in self._values:
            cells = islice(dict.fromkeys([row.cells[place] for row in self.rows]), _MAX_VALUES)
            self._values[place] = list(filter(None, dict.fromkeys(map(cell_value, cells))))
        return self._values[place]

    def sample(self, place: int, size: int = _SAMPLE) -> list[str]:
        """The first cells that are filled."""
        cells = (cell_value(cell) for row in self.rows if (cell := row.cells[place]))
        return list(islice(filter(None, cells), size))

    def column(self, role: str) -> Column:
        place = self.places[role]
        if role == "operation":
            column = self.at(place).translated(self.glossary, operation_in)
            meanings = {text: flagged_operation(column.heading, text) for text in set(column.texts)}
            return column._replace(texts=list(map(meanings.__getitem__, column.texts)))
        return self.etas_at(place) if role == "eta" else self.at(place, role == "flight")

    def texts(self, role: str) -> list[str]:
        return self.column(role).texts if role in self.places else [""] * len(self.rows)

    def operations(self) -> list[Operation]:
        """A word that is no operation is refused later."""
        texts, usual = self.texts("operation"), self._options.usual_operation
        meanings = {text: operation_in(text) or usual for text in set(texts)}
        return list(map(meanings.__getitem__, texts))

    def etas_at(self, place: int) -> Column:
        """A departure takes its time of departure, where the other time is at the far end."""
        column, options = self.at(place), self._options
        may_depart = "operation" in self.places or options.usual_operation == "departure"
        if not (may_depart and "departure" in self.places and options.policy.finds_roles_by_cells):
            return column
        is_far = says(column.heading, Sign.ARRIVAL) or "departure" in self.named
        rows = zip(column.texts, self.texts("departure"), self.operations(), strict=True)
        texts = [
            left if operation == "departure" and (not eta or (is_far and left)) else eta
            for eta, left, operation in rows
        ]
        return column._replace(texts=texts)

    def groups(self, places: Sequence[int]) -> list[tuple[str, ...] | None]:
        """Each row's cells in these columns; None if one is empty, as that proves nothing."""
        if not places:
            return [None] * len(self.rows)
        columns = (map(str.casefold, self.at(place).texts) for place in places)
        return [cells if all(cells) else None for cells in zip(*columns, strict=True)]


def tally(kinds: Counter[str], most: int = _MAX_LISTED) -> str:
    parts = [
        f"{quote(text) if text else 'no type'}{f' x{count}' if count > 1 else ''}"
        for text, count in kinds.most_common(most)
    ]
    return ", ".join(parts) + and_more(len(kinds), most)


def some_quoted(texts: Sequence[str], most: int = _MAX_LISTED) -> str:
    return ", ".join(map(quote, texts[:most])) + and_more(len(texts), most)


def option_value(name: str, value: str, sign: str = "=") -> str:
    """For a remedy that can be pasted into a shell."""
    return shlex.quote(f"{name}{sign}{value}")


def place_of(name: str, headings: Sequence[str], option: str) -> int:
    """By its heading as written, then whatever its case and punctuation, then by its number."""
    simplifications: list[Callable[[str], str]] = [tidy, str.casefold, key]
    for simplify in simplifications:
        found = [n for n, each in enumerate(headings) if each and simplify(each) == simplify(name)]
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " or ".join(str(place + 1) for place in found)
            raise InputError(f"{option}: Several columns are {quote(name)}. Say {numbers} instead.")
    numbered = {str(place + 1): place for place in range(len(headings))}
    if name in numbered:
        return numbered[name]
    raise InputError(
        f"{option}: The list has no column {quote(name)}.{suggestion(name, headings)} "
        f"Its headings are {some_quoted(list(filter(None, headings)), MAX_HEADINGS_LISTED)}."
    )


def place_named(name: str, headings: Sequence[str], places: Mapping[str, int], option: str) -> int:
    """By its heading, or else by its role."""
    role = name.casefold()
    is_role = role in places and role not in map(str.casefold, headings)
    return places[role] if is_role else place_of(name, headings, option)


def find_places(headings: Sequence[str], options: ListOptions) -> dict[str, int]:
    """The place of each role's column: as --columns says, or else by its heading."""
    named, positions = options.layout()
    added = added_places(headings) if options.reads_landings else {}
    places = {r: n for r, n in added.items() if r in OUTCOME_ROLES and r not in named}
    if positions:
        places |= {role: place for place, role in enumerate(positions) if role != NONE}
    else:
        places |= {r: place_of(h, headings, "--columns") for r, h in named.items() if h != NONE}
        taken = {*places.values(), *added.values()}
        keys = keys_of(headings, options.policy.edition)
        keys = ["" if place in taken else each for place, each in enumerate(keys)]
        wanted = _wanted(keys, named, options.policy.edition)
        outcomes = {role: wanted.pop(role, []) for role in OUTCOME_ROLES}
        if options.reads_landings and not added:
            wanted = outcomes | wanted
        for role, words in wanted.items():
            if role not in named and (word := next((w for w in words if w in keys), None)):
                places[role] = _only_place(role, word, keys, headings)
                keys[places[role]] = ""
    if "earliest" in places and "eta" not in places:
        places["eta"] = places.pop("earliest")
    if "month" not in places or "day" not in places or "date" in places:
        places = {role: n for role, n in places.items() if role not in ("year", "month", "day")}
    return places


def _wanted(keys: Sequence[str], named: dict[str, str], edition: Edition) -> dict[str, list[str]]:
    """The spellings, where the meaning of a heading depends on its neighbours."""
    wanted = spellings(edition)
    if edition is Edition.FIRST:
        return wanted

    def has(role: str) -> bool:
        return named.get(role, NONE) != NONE or not set(wanted[role]).isdisjoint(keys)

    if has("earliest"):
        if "eta" in named or not set(TARGETS).isdisjoint(keys):
            wanted["eta"] = list(TARGETS)
        elif "earliest" not in named:
            wanted["earliest"] = []  # Alone, it is the eta.
            wanted["eta"].append("earliestarrival")
    if has("month") and "day" in keys:
        wanted["date"].remove("day")
    has_other_type = not set(wanted["type"]).isdisjoint(set(keys) - {"aircraft"})
    if has("category") or has_other_type or "type" in named:
        wanted["flight"].insert(wanted["flight"].index("id") + 1, "aircraft")
    return wanted


def _only_place(role: str, word: str, keys: Sequence[str], headings: Sequence[str]) -> int:
    twins = [place for place, each in enumerate(keys) if each == word]
    if len(twins) > 1 and role in _ESSENTIAL:
        first, second = (quote(headings[place]) for place in twins[:2])
        raise InputError(
            f"Columns {first} and {second} are both {role}. Choose one by its number, as in "
            f"--columns {role}={twins[0] + 1}."
        )
    return twins[0]
