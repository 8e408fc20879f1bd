"""The settings of a flight-list problem.

Each field of `Settings` declares a keyword of the Python functions and an option of the commands,
with its default, its help text and the function that validates it. The settings that say how to
read the list are inherited from `ListSettings`.
"""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from decimal import Decimal
from functools import partial
from numbers import Integral, Real
from typing import Any

from ...common.api.arguments import PerCategory, Starts, count_of, flag_of, mps_of, seconds_of
from ...common.api.options import MATRIX, MPS, PASSENGERS, START
from ...common.api.setting import setting
from ...common.api.sources import MatrixSource, ordered
from ...common.errors import InputError, quote, text_of
from ...common.limits import DEFAULT_TIME_LIMIT, MAX_RUNWAYS
from ...common.parsing.numbers import is_number, number, whole_number
from ..model.flight import Flight
from ..model.stopping import TimeLimit
from ..model.traffic import Goal
from ..readers.list_options import ListSettings
from .closures import ClosuresLike, closure_texts

# Flight objects, a file's path, the word example, a dict per flight, or a DataFrame.
FlightsLike = Iterable[Flight] | str | os.PathLike[str] | Iterable[Mapping[Any, Any]] | Any
# A count, or names: a list of them, or one text such as "27L,27R".
RunwaysLike = int | str | Iterable[str] | None

# Runways are named after their compass heading, from 01 to 36.
_HIGHEST_RUNWAY_NUMBER = 36


def runways_of(given: object) -> int | tuple[str, ...]:
    """Return the number of runways, or a tuple of their names."""
    if isinstance(given, str):
        return _parse_runways(given.strip())
    if not isinstance(given, Iterable):
        return count_of(given, "Runways")
    names = ordered(given, "runway names")
    for name in names:
        is_text_or_number = isinstance(name, str | Integral)
        if not (is_text_or_number and re.fullmatch(r"\s*[^\s,/=]+\s*", text_of(name))):
            raise InputError(
                f"{quote(name)} cannot be a runway's name. Use one word without , / or =, "
                "as in 27L."
            )
    return tuple(str(name).strip() for name in names)


def _parse_runways(text: str) -> int | tuple[str, ...]:
    """Parse the text of --runways. A lone number is a count, unless it is written like 09."""
    remedy = f"For one runway of that name, add a comma: {text},"
    if is_number(text) and not re.fullmatch("0[1-9]", text):
        count = whole_number(text, "Runways")
        if MAX_RUNWAYS < count <= _HIGHEST_RUNWAY_NUMBER:
            raise InputError(f"{count} runways are more than the limit of {MAX_RUNWAYS}. {remedy}")
        return count
    if text.isalpha():
        raise InputError(f"{quote(text)} is not a number of runways. {remedy}")
    return runways_of(re.findall(r"[^\s,;/]+", text))


def _time_limit_of(given: object) -> float:
    """Return a positive time limit in seconds, given as a number or as text."""
    seconds = number(given) if isinstance(given, str) else given
    if isinstance(seconds, bool) or not isinstance(seconds, Real | Decimal):
        raise InputError(
            f"The time limit must be a number of seconds, not the {type(seconds).__name__} "
            f"{quote(seconds)}."
        )
    try:
        checked = float(seconds)
    except (OverflowError, ValueError):
        raise InputError("The time limit is out of range. Give seconds, as in 10.") from None
    return TimeLimit(checked).seconds


@dataclass(frozen=True)
class Settings(ListSettings):
    """A flight list and the options for scheduling it. Each may be given as its option's text.

    `matrix` can hold flights because a call may give the flights as its only argument.
    """

    matrix: MatrixSource | FlightsLike | None = setting(
        None,
        MATRIX.value,
        f"{MATRIX.help} (icao, if the list fits it)",
        choices=MATRIX.choices,
        files=True,
    )
    flights: FlightsLike | None = None
    _: KW_ONLY
    passengers: PerCategory | str | None = setting(None, PASSENGERS.value, PASSENGERS.help)
    objective: str | int | None = setting(
        None,
        "llt|tpd|cost",
        "minimise the last landing time, the total passenger delay (the default), or the cost "
        "of landing early and late (the default for a list that has such costs)",
        read=Goal.named,
        choices=tuple(Goal),
    )
    start: Starts = setting(0, START.value, START.help)
    mps: int | None = setting(None, MPS.value, MPS.help, read=mps_of)
    overtake: bool = setting(False, "", "let flights of one category pass each other", read=flag_of)
    runways: RunwaysLike = setting(
        None,
        "N|NAME,...",
        "how many runways there are (1), or their names: 27L,27R",
        read=runways_of,
    )
    closed: ClosuresLike = setting(
        (),
        "FROM..UNTIL",
        "close all runways (12:00..12:40) or one (27L=12:00..12:40); either time may be left "
        "out; may be repeated",
        read=closure_texts,
        repeats=True,
    )
    stagger: int | None = setting(
        None, "SECONDS", "the least time between flights on different runways", read=seconds_of
    )
    rate: int | None = setting(
        None,
        "N",
        "the most landings an hour on each runway, evenly spaced",
        read=partial(count_of, what="The landings an hour"),
    )
    departure_rate: int | None = setting(
        None,
        "N",
        "the most take-offs an hour on each runway, evenly spaced",
        read=partial(count_of, what="The take-offs an hour"),
    )
    route_spacing: int | None = setting(
        None,
        "SECONDS",
        "the least time between flights with the same route, on whichever runways",
        read=seconds_of,
    )
    neighbours: bool = setting(
        False, "", "separate a flight only from the flight just before it", read=flag_of
    )
    max_delay: int | None = setting(
        None, "SECONDS", "the longest delay that any flight may have", read=seconds_of
    )
    time_limit: float = setting(
        DEFAULT_TIME_LIMIT,
        "SECONDS",
        f"how long the search may take ({DEFAULT_TIME_LIMIT})",
        read=_time_limit_of,
    )

    @property
    def runway_names(self) -> tuple[str, ...]:
        return self.runways if isinstance(self.runways, tuple) else ()


def shared_setting(name: str) -> Any:
    """Return the declaration of one of these settings, for a class that takes only some of them."""
    declared = next(declared for declared in fields(Settings) if declared.name == name)
    return field(default=declared.default, metadata=declared.metadata)
