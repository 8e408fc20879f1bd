"""Input that is made, not read: a synthetic flight list, and a matrix by Appendix B."""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ...common.api.arguments import count_of, flag_of, takes
from ...common.api.options import MATRIX
from ...common.api.setting import Declared, blaming, setting
from ...common.api.sources import Caller, MatrixSource, load_matrix, ordered
from ...common.errors import InputError, quote, suggestion, text_of
from ...common.limits import MAX_AIRCRAFT, MAX_RUNWAYS
from ...common.matrix import Matrix
from ...common.parsing.matrices import Square, names_a_file, parse_square
from ...common.parsing.numbers import is_number, number, split_words
from ...common.separation import PRESETS, USUAL_APPROACH, Approach, Miles, Preset, minima_of_1978
from ...common.units import decimal_text
from ...flights.model.flight import Flight
from ...flights.model.synthetic import synthetic_flights

_LEAST_LOAD, _MOST_LOAD = Fraction(1, 100), 5


def _exact(given: object) -> Fraction:
    return given if isinstance(given, Fraction) else number(text_of(given).strip())


def _words(given: object, what: str) -> list[Any]:
    return split_words(given) if isinstance(given, str) else ordered(given, what)


def _from_one_to(most: int, given: object) -> int:
    if isinstance(given, str) and not is_number(given.strip()):
        raise InputError(f"{quote(given)} is not a count. Give 1 to {most:,}.")
    value = count_of(given, "The count")
    if not 1 <= value <= most:
        raise InputError(f"{value:,} is out of range. Give 1 to {most:,}.")
    return value


def _load_of(given: object) -> float:
    is_percent = isinstance(given, str) and given.strip().endswith("%")
    load = _exact(text_of(given).strip()[:-1]) / 100 if is_percent else _exact(given)
    if not _LEAST_LOAD <= load <= _MOST_LOAD:
        raise InputError(
            f"{quote(given)} is out of range. Give a share of capacity from "
            f"{decimal_text(_LEAST_LOAD)} to {_MOST_LOAD}, as in 0.9 or 90%."
        )
    return float(load)


@dataclass(frozen=True)
class GenerateSettings(Declared):
    flights: int = setting(
        100, "N", "how many flights (100)", read=partial(_from_one_to, MAX_AIRCRAFT)
    )
    _: KW_ONLY
    load: float = setting(
        0.9, "SHARE", "how busy it is, as a share of capacity (0.9)", read=_load_of
    )
    runways: int = setting(
        1,
        "N",
        "how many runways the load is meant for (1)",
        read=partial(_from_one_to, MAX_RUNWAYS),
    )
    seed: int = setting(
        1, "N", "another number gives another list (1)", read=partial(count_of, what="The seed")
    )
    matrix: MatrixSource = setting(
        "icao", "MATRIX", f"{MATRIX.help} (icao)", choices=MATRIX.choices, files=True
    )


def generated(given: GenerateSettings, caller: Caller) -> tuple[Matrix, list[Flight]]:
    matrix = load_matrix(given.matrix, caller)
    flights = synthetic_flights(matrix, given.flights, given.load, given.runways, given.seed)
    return matrix, [replace(each, category=matrix.name(int(each.category))) for each in flights]


@takes(GenerateSettings)
def generate(given: GenerateSettings, caller: Caller) -> list[Flight]:
    """Flights that arrive at random, at a steady mean rate. A seed always gives the same list."""
    return generated(given, caller)[1]


def _preset_of(given: object) -> str:
    name = text_of(given).lower()
    if name not in PRESETS:
        raise InputError(
            f"There is no preset {quote(name)}.{suggestion(name, PRESETS)} Use "
            f"{', '.join(PRESETS)}, or --speeds."
        )
    return name


@dataclass(frozen=True)
class DeriveSettings(Declared):
    preset: str | None = None
    _: KW_ONLY
    speeds: Iterable[float] | str | None = setting(
        None, "KNOTS,...", "each category's approach speed, in any order"
    )
    minima: Iterable[Iterable[float]] | str | os.PathLike[str] | None = setting(
        None, "MATRIX", "miles, leader by follower: rows or a file", files=True
    )
    heavy: Iterable[int] | str | None = setting(
        None, "C,...", "the heavy jets under the 1978 rule (the fastest), or none"
    )
    approach: float | None = setting(
        None, "MILES", "the length of the common final approach (8)", read=_exact
    )
    departures: bool = setting(
        False, "", "add a row and a column for each category's departures", read=flag_of
    )

    @property
    def changes_assumptions(self) -> bool:
        assumptions = self.speeds, self.minima, self.heavy, self.approach
        return any(each is not None for each in assumptions)


def derived(given: DeriveSettings, caller: Caller) -> tuple[Preset, Matrix]:
    """The assumptions, and their matrix with or without departures."""
    name = "" if given.preset is None else _preset_of(given.preset)
    keeps_preset = not given.changes_assumptions and (name or given.departures)
    preset = PRESETS.get(name) if keeps_preset else _with_assumptions(name, given, caller)
    if preset is None or (given.departures and not preset.departures):
        known = " and ".join(key for key, each in PRESETS.items() if each.departures)
        raise InputError(f"Only the presets {known} have minima for departures. Name one.")
    return preset, preset.with_departures() if given.departures else preset.matrix


@takes(DeriveSettings)
def derive(given: DeriveSettings, caller: Caller) -> Matrix:
    """A preset's matrix, or one from speeds in knots and distances in nautical miles."""
    return derived(given, caller)[1]


def _with_assumptions(name: str, given: DeriveSettings, caller: Caller) -> Preset:
    preset = PRESETS.get(name)
    base, names = (preset.approach, preset.matrix.names) if preset else (None, ())
    speeds = base.speeds if base else ()
    if given.speeds is not None:
        with blaming("speeds"):
            speeds = tuple(map(_exact, _words(given.speeds, "speeds")))
    if not speeds:
        raise InputError("There are no speeds to derive from. Give --speeds, as in 150,135,120.")
    if given.minima is not None and given.heavy is not None:
        raise InputError("--heavy belongs to the 1978 rule, which --minima replaces. Give one.")
    minima: Miles
    if given.minima is not None:
        with blaming("minima"):
            square = _minima(given.minima, caller)
        minima, names, rule = square.rows, square.names or names, "your minima"
    elif given.heavy is not None:
        with blaming("heavy"):
            minima, rule = minima_of_1978(_heavy(given.heavy, len(speeds))), "the rule of 1978"
    elif base:
        minima, rule = base.minima, f"the minima of {name}"
    else:
        minima = minima_of_1978([speed == max(speeds) for speed in speeds])
        rule = "the rule of 1978, with the fastest as the heavy jet"
    length = USUAL_APPROACH if given.approach is None else Fraction(given.approach)
    approach = Approach(speeds, minima, length)
    description, names = f"Derived from {rule}.", names if len(names) == len(speeds) > 1 else ()
    if preset is None or names != preset.matrix.names:
        return Preset(description, Matrix(approach.rows(), names), approach)
    matrix = replace(preset.matrix, rows=approach.rows())
    return Preset(description, matrix, approach, preset.departures)


def _minima(given: Any, caller: Caller) -> Square:
    parse = partial(parse_square, notify=caller.notify, policy=caller.policy)
    is_path = isinstance(given, os.PathLike)
    if is_path or (isinstance(given, str) and names_a_file(given, caller.policy)):
        return caller.files.load(os.fsdecode(given), parse, caller.notify)
    if isinstance(given, str):
        return parse(given)
    return Square([list(map(_exact, ordered(row, "miles"))) for row in ordered(given, "rows")], ())


def _heavy(given: object, size: int) -> list[bool]:
    is_none = isinstance(given, str) and given.lower() == "none"
    words = [] if is_none else list(map(text_of, _words(given, "categories")))
    categories = [str(number) for number in range(1, size + 1)]
    for word in words:
        if word not in categories:
            raise InputError(f"There is no category {quote(word)}. Use 1 to {size}, or none.")
    return [category in words for category in categories]
