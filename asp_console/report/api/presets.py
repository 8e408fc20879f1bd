"""A time matrix derived by Appendix B, from a preset or from speeds and distances."""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ...common.api.arguments import exact_of, flag_of, takes
from ...common.api.setting import Declared, blaming, setting
from ...common.api.sources import Caller, ordered
from ...common.errors import InputError, quote, suggestion, text_of
from ...common.matrix import Matrix
from ...common.parsing.matrices import Square, names_a_file, parse_square
from ...common.parsing.numbers import split_words
from ...common.separation import PRESETS, USUAL_APPROACH, Approach, Miles, Preset, minima_of_1978


def _words(given: object, what: str) -> list[Any]:
    return split_words(given) if isinstance(given, str) else ordered(given, what)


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
        None, "MILES", "the length of the common final approach (8)", read=exact_of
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
            speeds = tuple(map(exact_of, _words(given.speeds, "speeds")))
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
    return Square(
        [list(map(exact_of, ordered(row, "miles"))) for row in ordered(given, "rows")], ()
    )


def _heavy(given: object, size: int) -> list[bool]:
    is_none = isinstance(given, str) and given.lower() == "none"
    words = [] if is_none else list(map(text_of, _words(given, "categories")))
    categories = [str(number) for number in range(1, size + 1)]
    for word in words:
        if word not in categories:
            raise InputError(f"There is no category {quote(word)}. Use 1 to {size}, or none.")
    return [category in words for category in categories]
