"""The options that say how to read a flight list: --columns, --where, --values and the rest.

`ListSettings` declares and parses what the user can give. `ListOptions` adds what the calling
command decides. A *role* is what a column holds, such as "eta" or "type".
"""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...common.api.setting import DeclaredSettings, naming_option, setting
from ...common.errors import InputError, quote, suggestion, text_of
from ...common.files.cells import cell_text
from ...common.files.text import Cells
from ...common.limits import is_iterable
from ...common.parsing.policy import TODAY, ReadingPolicy
from ..model.flight import Operation
from .headings import FALLBACK, NAMEABLE_ROLES, key, roles_by_key
from .vocabulary import operation_in

NUMBER_KINDS = ("seconds", "minutes", "hhmm", "unix", "days")
DATE_ORDERS = ("dmy", "mdy", "ymd")
TIME_KINDS = (*NUMBER_KINDS, *DATE_ORDERS)

# In --columns, this mark says that a role has no column, or that a column is to be skipped.
NONE = "-"

# The forms in which a caller may give --columns, --where and --values.
Columns = str | Mapping[str, str | Sequence[str]] | Iterable[str] | None
Where = str | Mapping[str, object] | Iterable[str]
Values = str | os.PathLike[str] | Mapping[Any, object] | Iterable[str] | None
# One condition of --where: a heading, a value, and whether the condition is negated (!=).
Condition = tuple[str, str, bool]


class Layout(NamedTuple):
    """The parsed value of --columns. At most one of the two fields is filled.

    Attributes:
        named: The heading of each role, from pairs such as flight=fnr,eta=sched.
        positions: The role of each column from left to right, for a list without a header.
    """

    named: dict[str, str]
    positions: list[str]


def _operation(given: object) -> Operation:
    """Parse the value of --operation."""
    if operation := operation_in(text_of(given)):
        return operation
    raise InputError(f"There is no operation {quote(given)}. Use arrival or departure.")


@dataclass(frozen=True, kw_only=True)
class ListSettings(DeclaredSettings):
    """The user's options for reading a flight list.

    Each option is given as its text on the command line or, from Python, as a list or a dict. The
    methods return the options in parsed form.
    """

    columns: Columns = setting(
        None,
        "COLUMNS",
        "which column holds what: flight=fnr,eta=sched, or without a header flight,type,-,eta",
        repeats=True,
    )
    where: Where | None = setting(
        (),
        "COLUMN=VALUE",
        "keep only such rows, or with != the others, or a span of time: eta=08:00..09:00; may be "
        "repeated",
        repeats=True,
    )
    same: str | Iterable[str] | None = setting(
        None, "COLUMN,...", "keep one of the rows that agree in these columns, such as code shares"
    )
    values: Values = setting(
        (),
        "WORD=MEANING,...",
        "the list's own words, or a file of such pairs: 722=B772,Despegue=D,Peruttu=cancelled",
        files=True,
        repeats=True,
    )
    operation: str | None = setting(
        None,
        "KIND",
        "what the flights are where no column says: arrival (the default) or departure",
        read=_operation,
        choices=("arrival", "departure"),
    )
    times: str | None = setting(
        None,
        "KIND",
        f"how to read the times: {', '.join(TIME_KINDS)}",
        read=text_of,
        choices=TIME_KINDS,
    )
    sheet: str | int | None = setting(
        None,
        "NAME",
        "the sheet of a workbook, or the table of an archive, by name or number",
        read=text_of,
    )
    unknown: str | int | None = setting(
        None, "CATEGORY", "the category of aircraft whose type is not known", read=text_of
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("columns", "where", "same", "values"):
            given = getattr(self, name)
            is_file = name == "values" and isinstance(given, os.PathLike)
            if is_file or isinstance(given, str | Mapping | None):
                continue
            if not is_iterable(given):
                raise InputError(f"{name} must be text, a list or a dict, not {quote(given)}.")
            # An iterator could be read only once.
            object.__setattr__(self, name, tuple(map(text_of, given)))

        # Parse the options now, so that a mistake is reported before any file is read.
        self.layout()
        self.conditions()
        self.time_kinds()
        with naming_option("values"):
            self.value_pairs()

    @property
    def sheet_name(self) -> str | None:
        """The value of --sheet as text."""
        return None if self.sheet is None else str(self.sheet)

    def layout(self) -> Layout:
        """Parse --columns."""
        items = self._column_items()
        pair_count = sum("=" in item for item in items)
        if 0 < pair_count < len(items):
            raise InputError(
                "--columns takes pairs (flight=fnr,eta=sched) or, for a list with no header, "
                "names in order (flight,type,-,eta). Give one or the other."
            )
        roles = [_role(item.partition("=")[0]) for item in items]
        headings = [item.partition("=")[2].strip() for item in items]
        if pair_count:
            roles, headings = _with_fallbacks(roles, headings)
        for role in roles:
            if role != NONE and roles.count(role) > 1:
                raise InputError(f"--columns names {role} twice. Name it once.")
        if not pair_count:
            return Layout(named={}, positions=roles)
        return Layout(named=dict(zip(roles, headings, strict=True)), positions=[])

    def _column_items(self) -> list[str]:
        """Return the items of --columns: the pairs ROLE=HEADING, or the roles in order."""
        items = []
        if isinstance(self.columns, Mapping):
            for role, given in self.columns.items():
                headings = given if given and isinstance(given, list | tuple) else [given]
                items += [f"{text_of(role)}={text_of(heading)}" for heading in headings]
            return items
        for text in _texts(self.columns):
            # A heading may hold a comma, so only a comma before "role=" separates pairs.
            separator = r",(?=[^,=]*=)" if "=" in text else ","
            items += re.split(separator, text.strip(", "))
        return items

    def conditions(self) -> list[Condition]:
        """Parse --where."""
        if not isinstance(self.where, Mapping):
            return list(map(_condition, _texts(self.where)))
        return [
            (text_of(heading), cell_text(value), False)
            for heading, values in self.where.items()
            for value in (values if isinstance(values, list | tuple | set) else [values])
        ]

    @property
    def usual_operation(self) -> Operation:
        """The operation of a flight whose row gives none."""
        return _operation(self.operation or "arrival")

    def same_columns(self) -> list[str]:
        """Return the names of the columns in --same."""
        names = self.same.split(",") if isinstance(self.same, str) else self.same or ()
        return [name.strip() for name in map(text_of, names) if name.strip()]

    def value_files(self) -> list[str]:
        """Return the file names in --values: the items that have no equals sign."""
        texts = () if isinstance(self.values, Mapping) else _texts(self.values)
        return [text for text in texts if text and "=" not in text]

    def value_pairs(self) -> dict[str, str]:
        """Return the meaning of each word that --values gives directly, not through a file."""
        if isinstance(self.values, Mapping):
            return {cell_text(word): cell_text(meaning) for word, meaning in self.values.items()}
        return parse_pairs("\n".join(text for text in _texts(self.values) if "=" in text))

    def time_kinds(self) -> tuple[str | None, str | None]:
        """Parse --times into the kind of bare numbers and the order of dates; None if not given."""
        words = (self.times or "").lower().replace(",", " ").split()
        for word in words:
            if word not in TIME_KINDS:
                raise InputError(
                    f"--times has no kind {quote(word)}.{suggestion(word, TIME_KINDS)} "
                    f"Use {', '.join(TIME_KINDS)}."
                )
        kinds = [word for word in words if word in NUMBER_KINDS]
        orders = [word for word in words if word in DATE_ORDERS]
        if len(kinds) > 1 or len(orders) > 1:
            raise InputError("--times takes one kind of number and one of date, as in hhmm,dmy.")
        return next(iter(kinds), None), next(iter(orders), None)


@dataclass(frozen=True, kw_only=True)
class ListOptions(ListSettings):
    """The user's options, together with what the calling command decides.

    Attributes:
        named_runways: Whether --runways names the runways. Only then is a runway column used.
        reads_landings: Whether to read when and where each flight really landed.
        shows_reading: Whether the command shows the columns and the account of rows itself, so
            that they need no notes.
        policy: The reading rules: today's, except in the replay of an older recording.
        values_from_files: The pairs from the files that --values names.
    """

    named_runways: bool = False
    reads_landings: bool = False
    shows_reading: bool = False
    policy: ReadingPolicy = TODAY
    values_from_files: Mapping[str, str] = field(default_factory=dict)

    def layout(self) -> Layout:
        """Parse --columns, without the roles that this command does not read.

        If landings are not read, "landed-on" is dropped, and "landing" stands for the eta unless
        the eta is named too.
        """
        named, positions = super().layout()
        if self.reads_landings:
            return Layout(named, positions)
        replacements = {
            "landing": NONE if "eta" in (*named, *positions) else "eta",
            "landed-on": NONE,
        }
        named = {replacements.get(role, role): heading for role, heading in named.items()}
        named.pop(NONE, None)
        return Layout(named, [replacements.get(role, role) for role in positions])

    def adding(self, typed: str) -> "ListOptions":
        """Return the options as they would be if the user typed this text after them."""
        words = shlex.split(typed)
        conditions = [
            f"{heading}{'!=' if is_negated else '='}{value}"
            for heading, value, is_negated in self.conditions()
        ]
        repeated = {"columns": self._column_items(), "where": conditions}
        changes: dict[str, Any] = {}
        for flag, value in zip(words[::2], words[1::2], strict=True):
            name = flag.removeprefix("--")
            if name in repeated:
                repeated[name].append(value)
            changes[name] = repeated.get(name, value)
        return replace(self, **changes)


def _with_fallbacks(roles: list[str], headings: list[str]) -> tuple[list[str], list[str]]:
    """Give each further column of etas in --columns the role of a fallback."""
    pairs = list(zip(roles, headings, strict=True))
    etas = list(dict.fromkeys(heading for role, heading in pairs if role == "eta"))
    if NONE in etas:
        return roles, headings
    others = [(role, heading) for role, heading in pairs if role != "eta"]
    eta_roles = ["eta", FALLBACK, *(f"{FALLBACK} {number}" for number in range(2, len(etas)))]
    return (
        [role for role, _ in others] + eta_roles[: len(etas)],
        [heading for _, heading in others] + etas,
    )


def _texts(given: str | os.PathLike[str] | Iterable[str] | None) -> Iterable[str]:
    """Return the values of an option that may be given once, several times or not at all."""
    return [os.fsdecode(given)] if isinstance(given, str | os.PathLike) else given or ()


def _role(name: str) -> str:
    """Return the role that a name in --columns stands for: its own name or a known heading."""
    if name.strip() == NONE:
        return NONE
    roles = roles_by_key() | {key(role): role for role in NAMEABLE_ROLES}
    if key(name) in roles:
        return roles[key(name)]
    raise InputError(
        f"--columns has no name {quote(name.strip())}.{suggestion(name, NAMEABLE_ROLES)} "
        f"Use {', '.join(NAMEABLE_ROLES)}, or {NONE} to skip a column."
    )


def _condition(text: str) -> Condition:
    """Parse HEADING=VALUE or HEADING!=VALUE."""
    match = re.fullmatch(r"(.+?)(!?)==?(.*)", text, re.DOTALL)
    if not match:
        raise InputError(
            f"--where needs a heading and a value, as in destination=LFPG, not {quote(text)}."
        )
    heading, negation, value = match.groups()
    return heading.strip(), value, bool(negation)


def parse_pairs(contents: str | Cells) -> dict[str, str]:
    """Parse the pairs of --values, and return the meaning of each word.

    A line holds any number of pairs WORD=MEANING, or one row of a table with two columns.
    """
    lines = contents.split("\n") if isinstance(contents, str) else map("\t".join, contents)
    pairs: dict[str, str] = {}
    for raw_line in lines:
        line = raw_line.strip(",;\t ")
        if not line or line.startswith(("#", "sep=")):
            continue
        separator = "=" if "=" in line else "[,;\t]"
        # A word may hold a comma, but a meaning does not.
        for item in re.findall(r"[^=]*=[^,;\t]*[,;\t]*|[^=]+$", line):
            raw_parts = re.split(separator, item.strip(",;\t "))
            parts = [" ".join(part.split()).strip('"') for part in raw_parts]
            if len(parts) < 2 or not all(parts[:2]) or any(parts[2:]):
                raise InputError(
                    f"{quote(item)} is not a pair. Write WORD=MEANING, as in 722=B772."
                )
            word, meaning = parts[:2]
            if pairs.setdefault(word, meaning) != meaning:
                raise InputError(f"{quote(word)} has two meanings. Give it one.")
    return pairs
