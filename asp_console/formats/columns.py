"""Which column of a table plays which role."""

import re
import shlex
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from ..model.errors import InputError, quote, suggestion
from .headings import OUTCOME_ROLES, TARGETS, key, spellings
from .options import NONE, ListOptions
from .policy import Edition
from .table import Row, tidy

T = TypeVar("T")

# In lower case.
_EMPTY = {"na", "nan", "nat", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "\\n"}
_EMPTY |= {"-", "--", "--:--", "\u2013", "\u2014"}
# Twins are a fault only where the wrong one would change the schedule.
_ESSENTIAL = ("flight", "category", "type", "eta", "earliest", "latest", "passengers", "date")
_ADDED = {"landing": "landing", "landed-on": "runway", "delay": "delay", "shift": "shift"}
_MAX_LISTED, _MAX_HEADINGS_LISTED = 8, 30


class Column(NamedTuple):
    """A cell per flight, with the number of its row. A cell such as NA is empty here."""

    heading: str
    texts: list[str]
    rows: list[int]

    def error(self, index: int, cause: object) -> InputError:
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

    def filled(self) -> list[str]:
        """The distinct texts, in order."""
        return list(filter(None, dict.fromkeys(self.texts)))


def cell_value(cell: str) -> str:
    text = tidy(cell)
    return "" if text.lower() in _EMPTY else text


def column_at(
    place: int, headings: Sequence[str], rows: Sequence[Row], is_name: bool = False
) -> Column:
    """A name stays as it is written, even NA."""
    texts = [" ".join(row.cells[place].split()) for row in rows]
    if not is_name:
        texts = ["" if text.lower() in _EMPTY else text for text in texts]
    return Column(headings[place], texts, [row.number for row in rows])


def some_quoted(texts: Sequence[str], most: int = _MAX_LISTED) -> str:
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quote, texts[:most])) + rest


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
        f"Its headings are {some_quoted(list(filter(None, headings)), _MAX_HEADINGS_LISTED)}."
    )


def find_places(headings: Sequence[str], options: ListOptions) -> dict[str, int]:
    """The place of each role's column: as --columns says, or else by its heading."""
    named, positions = options.layout()
    if positions:
        places = {role: place for place, role in enumerate(positions) if role != NONE}
    else:
        places = {r: place_of(h, headings, "--columns") for r, h in named.items() if h != NONE}
        added = added_places(headings) if options.reads_landings else {}
        places = {r: n for r, n in added.items() if r in OUTCOME_ROLES and r not in named} | places
        taken = {*places.values(), *added.values()}
        keys = ["" if n in taken else key(each) for n, each in enumerate(headings)]
        wanted = _wanted(keys, named, options.policy.vocabulary)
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


def added_places(headings: Sequence[str]) -> dict[str, int]:
    """The last four columns, if they are those that `schedule --output` adds to a list."""
    last = [re.sub("^(new )+", "", each.casefold()) for each in headings[-len(_ADDED) :]]
    if last != list(_ADDED.values()):
        return {}
    return {role: place for place, role in enumerate(_ADDED, len(headings) - len(_ADDED))}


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
