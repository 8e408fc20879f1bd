"""What a user can say about a flight list, where the list itself leaves doubt."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...common.api.setting import Declared, blaming, setting
from ...common.errors import InputError, quote, suggestion, text_of
from ...common.files.cells import cell_text
from ...common.files.text import Cells
from ...common.limits import is_iterable
from ...common.parsing.policy import TODAY, ReadingPolicy
from ..model.flight import Operation
from .headings import NAMEABLE_ROLES, key, roles_by_key
from .vocabulary import operation_in

NUMBER_KINDS = ("seconds", "minutes", "hhmm", "unix", "days")
DATE_ORDERS = ("dmy", "mdy", "ymd")
TIME_KINDS = (*NUMBER_KINDS, *DATE_ORDERS)

# In --columns: there is no such column, or this one is not to be read.
NONE = "-"
Columns = str | Mapping[str, str] | Iterable[str] | None
Where = str | Mapping[str, object] | Iterable[str]
Values = str | os.PathLike[str] | Mapping[Any, object] | Iterable[str] | None
# A heading, a value, and whether the rows without that value are meant.
Condition = tuple[str, str, bool]


class Layout(NamedTuple):
    """`named` has a heading for a role. `positions` has the roles of a list with no header."""

    named: dict[str, str]
    positions: list[str]


def _operation(given: object) -> Operation:
    if operation := operation_in(text_of(given)):
        return operation
    raise InputError(f"There is no operation {quote(given)}. Use arrival or departure.")


@dataclass(frozen=True, kw_only=True)
class ListSettings(Declared):
    """How a list is to be read. Each is an option's text, or a Python list or dict."""

    columns: Columns = setting(
        None,
        "COLUMNS",
        "which column holds what: flight=fnr,eta=sched, or without a header flight,type,-,eta",
        repeats=True,
    )
    where: Where | None = setting(
        (),
        "COLUMN=VALUE",
        "keep only such rows, or with != the others; may be repeated",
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
            if not (is_file or isinstance(given, str | Mapping | None)):
                if not is_iterable(given):
                    raise InputError(f"{name} must be text, a list or a dict, not {quote(given)}.")
                object.__setattr__(self, name, tuple(map(text_of, given)))
        self.layout()
        self.conditions()
        self.time_kinds()
        with blaming("values"):
            self.value_pairs()

    @property
    def sheet_name(self) -> str | None:
        return None if self.sheet is None else str(self.sheet)

    def layout(self) -> Layout:
        if isinstance(self.columns, Mapping):
            items = [f"{text_of(role)}={text_of(name)}" for role, name in self.columns.items()]
        else:
            # A heading may hold a comma, so among pairs only a comma before "name=" parts them.
            items = [
                item
                for text in _texts(self.columns)
                for item in re.split(r",(?=[^,=]*=)" if "=" in text else ",", text.strip(", "))
            ]
        pairs = [item.partition("=") for item in items]
        if len({equals for _, equals, _ in pairs}) > 1:
            raise InputError(
                "--columns takes pairs (flight=fnr,eta=sched) or, for a list with no header, "
                "names in order (flight,type,-,eta). Give one or the other."
            )
        roles = [_role(name) for name, _, _ in pairs]
        for role in roles:
            if role != NONE and roles.count(role) > 1:
                raise InputError(f"--columns names {role} twice. Name it once.")
        if pairs and pairs[0][1]:
            return Layout({r: pair[2].strip() for r, pair in zip(roles, pairs, strict=True)}, [])
        return Layout({}, roles)

    def conditions(self) -> list[Condition]:
        if not isinstance(self.where, Mapping):
            return list(map(_condition, _texts(self.where)))
        return [
            (text_of(heading), cell_text(value), False)
            for heading, values in self.where.items()
            for value in (values if isinstance(values, list | tuple | set) else [values])
        ]

    @property
    def usual_operation(self) -> Operation:
        return _operation(self.operation or "arrival")

    def same_columns(self) -> list[str]:
        names = self.same.split(",") if isinstance(self.same, str) else self.same or ()
        return [name.strip() for name in map(text_of, names) if name.strip()]

    def value_files(self) -> list[str]:
        texts = () if isinstance(self.values, Mapping) else _texts(self.values)
        return [text for text in texts if text and "=" not in text]

    def value_pairs(self) -> dict[str, str]:
        if isinstance(self.values, Mapping):
            return {cell_text(word): cell_text(meaning) for word, meaning in self.values.items()}
        return parse_pairs("\n".join(text for text in _texts(self.values) if "=" in text))

    def time_kinds(self) -> tuple[str | None, str | None]:
        """What bare numbers are, and the order of a date's parts."""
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
    """The user's settings, and what the caller adds.

    `named_runways` brings the runway column into use, and `reads_landings` those that say when and
    where each flight landed.
    """

    named_runways: bool = False
    reads_landings: bool = False
    policy: ReadingPolicy = TODAY
    # From the files that `values` names.
    filed_values: Mapping[str, str] = field(default_factory=dict)

    def layout(self) -> Layout:
        """Where landings are not read, `landing` is one more word for the eta."""
        named, positions = super().layout()
        if self.reads_landings:
            return Layout(named, positions)
        meant = {"landing": NONE if "eta" in (*named, *positions) else "eta", "landed-on": NONE}
        named = {meant.get(role, role): heading for role, heading in named.items()}
        named.pop(NONE, None)
        return Layout(named, [meant.get(role, role) for role in positions])


def _texts(given: str | os.PathLike[str] | Iterable[str] | None) -> Iterable[str]:
    return [os.fsdecode(given)] if isinstance(given, str | os.PathLike) else given or ()


def _role(name: str) -> str:
    if name.strip() == NONE:
        return NONE
    if role := (roles_by_key() | {key(role): role for role in NAMEABLE_ROLES}).get(key(name)):
        return role
    raise InputError(
        f"--columns has no name {quote(name.strip())}.{suggestion(name, NAMEABLE_ROLES)} "
        f"Use {', '.join(NAMEABLE_ROLES)}, or {NONE} to skip a column."
    )


def _condition(text: str) -> Condition:
    found = re.fullmatch(r"(.+?)(!?)==?(.*)", text, re.DOTALL)
    if not found:
        raise InputError(
            f"--where needs a heading and a value, as in destination=LFPG, not {quote(text)}."
        )
    return found[1].strip(), found[3], bool(found[2])


def parse_pairs(contents: str | Cells) -> dict[str, str]:
    """WORD=MEANING, any number on a line, or a table of two columns."""
    lines = contents.split("\n") if isinstance(contents, str) else map("\t".join, contents)
    pairs: dict[str, str] = {}
    for line in (each.strip(",;\t ") for each in lines):
        if not line or line.startswith(("#", "sep=")):
            continue
        # A word may hold a comma, but a meaning does not.
        for item in re.findall(r"[^=]*=[^,;\t]*[,;\t]*|[^=]+$", line):
            parts = re.split("=" if "=" in line else "[,;\t]", item.strip(",;\t "))
            word, meaning, *surplus = [" ".join(part.split()).strip('"') for part in parts] + [""]
            if not (word and meaning) or any(surplus):
                raise InputError(f"{quote(item)} is no pair. Write WORD=MEANING, as in 722=B772.")
            if pairs.setdefault(word, meaning) != meaning:
                raise InputError(f"{quote(word)} has two meanings. Give it one.")
    return pairs
