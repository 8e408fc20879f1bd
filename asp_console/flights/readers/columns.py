"""A flight list while it is read: the rows that are left, and the columns in their roles."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import TypeVar

from ...common.errors import InputError, and_more, quote, suggestion
from ...common.files.cells import UNSAVED
from ...common.files.text import Notify
from ..model.flight import Operation
from .headings import UNUSED_ROLES, Sign, key, keys_of, says
from .list_options import NONE, ListOptions
from .table import Row, tidy
from .vocabulary import Glossary, flagged_operation, operation_in

T = TypeVar("T")

# In lower case.
_EMPTY = {"na", "nan", "nat", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "\\n"}
_EMPTY |= {"-", "--", "--:--", "\u2013", "\u2014"}
_SHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|Err:\d+")
# How many columns, distinct values and first cells are looked at, to tell what the columns hold.
_MAX_EXAMINED, _MAX_VALUES, _SAMPLE = 300, 1000, 50
_MAX_LISTED, _MAX_HEADINGS_LISTED = 8, 30


@dataclass(eq=False)
class Column:
    """A cell per flight. `title` is how an option names it, and `key` how its heading is known."""

    place: int
    heading: str
    title: str
    key: str
    _rows: list[Row]

    @cached_property
    def rows(self) -> list[int]:
        return [row.number for row in self._rows]

    @cached_property
    def written(self) -> list[str]:
        place = self.place
        return [" ".join(row.cells[place].split()) for row in self._rows]

    @cached_property
    def texts(self) -> list[str]:
        """A cell such as NA is empty here."""
        is_clean = _EMPTY.isdisjoint(map(str.lower, set(self.written)))
        return self.written if is_clean else list(map(cell_value, self.written))

    def filled(self) -> list[str]:
        """The distinct texts, in order."""
        return list(filter(None, dict.fromkeys(self.texts)))

    @cached_property
    def values(self) -> list[str]:
        """As many of the distinct texts as it takes to tell what the column holds."""
        cells = islice(dict.fromkeys([row.cells[self.place] for row in self._rows]), _MAX_VALUES)
        return list(filter(None, dict.fromkeys(map(cell_value, cells))))

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that are filled."""
        cells = (cell_value(cell) for row in self._rows if (cell := row.cells[self.place]))
        return list(islice(filter(None, cells), _SAMPLE))

    def says(self, beginnings: str) -> bool:
        return says(self.heading, beginnings)

    def looks_like(self, pattern: str | re.Pattern[str]) -> bool:
        """Whether it has cells, and the first of them all have this form."""
        return bool(self.sample) and all(re.fullmatch(pattern, text) for text in self.sample)

    def with_texts(self, texts: list[str]) -> "Column":
        column = replace(self)
        column.texts = texts
        return column

    def read(self, parse: Callable[[str], T]) -> list[T | None]:
        """None for an empty cell. Cells that are alike are parsed once."""
        values: dict[str, T] = {}
        for text in self.filled():
            try:
                values[text] = parse(text)
            except InputError as error:
                raise self.error(self.texts.index(text), error) from None
        return list(map(values.get, self.texts))

    def error(self, index: int, cause: object) -> InputError:
        if _SHEET_ERROR.fullmatch(text := self.texts[index]):
            cause = f"The cell holds the error {text}. Correct it in the spreadsheet, or empty it."
        elif text == UNSAVED:
            cause = (
                "Its formula has no saved value. Open the workbook in a spreadsheet and save it."
            )
        return InputError(f"Row {self.rows[index]}, column {quote(self.heading)}: {cause}")

    def named_as(self, role: str) -> str:
        """The option that gives it this role."""
        return f"--columns {option_value(role, self.title)}"

    def where(self, value: str, sign: str = "=") -> str:
        """The option that keeps the rows with this value, or with != the others."""
        return f"--where {shlex.quote(self.title + sign + value)}"


def cell_value(cell: str) -> str:
    text = tidy(cell)
    return "" if text.lower() in _EMPTY else text


class Listing:
    """`rows` are as wide as the header. `named` and `positions` are what --columns says."""

    def __init__(self, headings: list[str], options: ListOptions, notify: Notify) -> None:
        self.options, self.policy, self.edition = options, options.policy, options.policy.edition
        self.named, self.positions = options.layout()
        self.glossary = Glossary(options.filed_values, options.value_pairs())
        self.notify = notify
        self.rows: list[Row] = []
        self.roles: dict[str, Column] = {}
        counts, keys = Counter(filter(None, headings)), keys_of(headings, self.edition)
        self.columns = [
            Column(place, each, each if counts[each] == 1 else str(place + 1), keys[place], [])
            for place, each in enumerate(headings)
        ]

    def keep(self, rows: list[Row]) -> None:
        """The columns are made anew, so none that was taken before is of use after."""
        self.rows, self.columns = rows, [replace(each, _rows=rows) for each in self.columns]
        self.roles = {role: self.columns[each.place] for role, each in self.roles.items()}

    def has(self, *roles: str) -> bool:
        """Whether any of these roles has a column."""
        return not self.roles.keys().isdisjoint(roles)

    def having(self, *roles: str) -> list[Column]:
        return [self.roles[role] for role in roles if role in self.roles]

    def unused(self, most: int | None = _MAX_EXAMINED) -> list[Column]:
        used = {column for role, column in self.roles.items() if role not in UNUSED_ROLES}
        return [column for column in self.columns if column not in used][:most]

    def quoted_headings(self, most: int = _MAX_HEADINGS_LISTED) -> str:
        return some_quoted([each.heading for each in self.columns if each.heading], most)

    def find(self, name: str, option: str) -> Column:
        """By its heading as written, then whatever its case and punctuation, or by its number.

        A role that is no heading stands for its column.
        """
        headed, role = [each for each in self.columns if each.heading], name.casefold()
        if role in self.roles and all(each.heading.casefold() != role for each in headed):
            return self.roles[role]
        simplifications: list[Callable[[str], str]] = [tidy, str.casefold, key]
        for simplify in simplifications:
            found = [each for each in headed if simplify(each.heading) == simplify(name)]
            if len(found) == 1:
                return found[0]
            if found:
                numbers = " or ".join(str(each.place + 1) for each in found)
                raise InputError(
                    f"{option}: Several columns are {quote(name)}. Say {numbers} instead."
                )
        for column in self.columns:
            if name == str(column.place + 1):
                return column
        raise InputError(
            f"{option}: The list has no column {quote(name)}."
            f"{suggestion(name, (each.heading for each in headed))} "
            f"Its headings are {self.quoted_headings()}."
        )

    def assign(self, role: str, column: Column) -> None:
        """The column gives up the role that it had."""
        for former in [each for each in self.roles if self.roles[each] is column]:
            del self.roles[former]
        self.roles[role] = column

    def drop(self, *roles: str) -> None:
        for role in roles:
            self.roles.pop(role, None)

    def is_open(self, role: str) -> bool:
        """Neither taken, nor ruled out by --columns."""
        return role not in self.roles and self.named.get(role.removeprefix("other ")) != NONE

    def offer(self, role: str, fits: Callable[[Column], int], among: Sequence[Column] = ()) -> None:
        """An open role goes to the column that fits it best: a free one, or one `among` these."""
        if self.is_open(role):
            free = [column for column in self.unused() if column not in self.roles.values()]
            if ranks := {column: rank for column in [*among, *free] if (rank := fits(column))}:
                self.assign(role, max(ranks, key=lambda each: (ranks[each], len(each.values))))

    def column(self, role: str) -> Column:
        """The role's column, with the texts that its cells stand for in that role."""
        column = self.roles[role]
        if role == "flight":
            return column.with_texts(column.written)  # Even NA is a name.
        if role == "operation":
            texts = self.glossary.translated(column.texts, operation_in)
            flagged = cache(lambda text: flagged_operation(column.heading, text))
            return column.with_texts(list(map(flagged, texts)))
        return column.with_texts(self.etas_in(column)) if role == "eta" else column

    def texts(self, role: str) -> list[str]:
        return self.column(role).texts if role in self.roles else [""] * len(self.rows)

    def operations(self) -> list[Operation]:
        """A word that is no operation is refused later."""
        usual = self.options.usual_operation
        return list(map(cache(lambda text: operation_in(text) or usual), self.texts("operation")))

    def etas_in(self, column: Column) -> list[str]:
        """A departure takes its time of departure, where the other time is at the far end."""
        may_depart = self.has("operation") or self.options.usual_operation == "departure"
        if not (may_depart and self.has("departure") and self.policy.finds_roles_by_cells):
            return column.texts
        is_far = column.says(Sign.ARRIVAL) or "departure" in self.named
        rows = zip(column.texts, self.texts("departure"), self.operations(), strict=True)
        return [
            left if operation == "departure" and (not eta or (is_far and left)) else eta
            for eta, left, operation in rows
        ]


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
