"""The public function `derive`, which computes a separation matrix as in Appendix B.

The seconds between two landings follow from the aircraft's approach speeds, the minima (the least
distances allowed between them) and the length of their common final approach. A preset is a named
set of these assumptions. Speeds are in knots, and distances in nautical miles.
"""

import os
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ...common.api.arguments import exact_of, flag_of, takes
from ...common.api.setting import DeclaredSettings, naming_option, setting
from ...common.api.sources import Caller, ordered
from ...common.errors import InputError, quote, suggestion, text_of
from ...common.matrix import Matrix
from ...common.parsing.matrices import Square, names_a_file, parse_square
from ...common.parsing.numbers import split_words
from ...common.separation import PRESETS, USUAL_APPROACH, Approach, Miles, Preset, minima_of_1978


def _items_of(given: object, what: str) -> list[Any]:
    """Return the items of a list, or of its text. `what` names them in an error message."""
    return split_words(given) if isinstance(given, str) else ordered(given, what)


def _preset_of(given: object) -> str:
    """Return the name of a known preset in lower case, or raise InputError."""
    name = text_of(given).lower()
    if name not in PRESETS:
        raise InputError(
            f"There is no preset {quote(name)}.{suggestion(name, PRESETS)} Use "
            f"{', '.join(PRESETS)}, or --speeds."
        )
    return name


@dataclass(frozen=True)
class DeriveSettings(DeclaredSettings):
    """The arguments of the function `derive`, which are also the options of the command."""

    preset: str | None = None
    _: KW_ONLY
    speeds: Iterable[float] | str | None = setting(
        None, "KNOTS,...", "each category's approach speed, in any order"
    )
    minima: Iterable[Iterable[float]] | str | os.PathLike[str] | None = setting(
        None, "MATRIX", "miles, leader by follower: rows or a file", files=True
    )
    heavy: Iterable[int] | str | None = setting(
        None, "C,...", "the 1978 rule's heavy jets, or none (default: the fastest)"
    )
    approach: float | None = setting(
        None, "MILES", "the length of the common final approach (8)", read=exact_of
    )
    departures: bool = setting(
        False, "", "add a row and a column for each category's departures", read=flag_of
    )

    @property
    def changes_assumptions(self) -> bool:
        """Whether the user gave any assumption, rather than only naming a preset."""
        assumptions = (self.speeds, self.minima, self.heavy, self.approach)
        return any(assumption is not None for assumption in assumptions)


def derived(settings: DeriveSettings, caller: Caller) -> tuple[Preset, Matrix]:
    """Return the assumptions as a preset, and the matrix, with departures if they are asked for."""
    name = "" if settings.preset is None else _preset_of(settings.preset)
    if not settings.changes_assumptions and (name or settings.departures):
        preset = PRESETS.get(name)
    else:
        preset = _custom_preset(name, settings, caller)
    if preset is None or (settings.departures and not preset.departures):
        known = " and ".join(key for key in PRESETS if PRESETS[key].departures)
        raise InputError(f"Only the presets {known} have minima for departures. Name one.")
    matrix = preset.with_departures() if settings.departures else preset.matrix
    return preset, matrix


@takes(DeriveSettings)
def derive(settings: DeriveSettings, caller: Caller) -> Matrix:
    """Compute a separation matrix from approach speeds and minimum distances (Appendix B).

    Name a preset, give `speeds`, or do both to change the preset's assumptions. Without a preset or
    `minima`, the rule of 1978 applies: 3 miles, but 6 behind a heavy jet and 4 between two of them.

    Args:
        preset: The name of a preset, such as "report-b" or "icao".
        speeds: Each category's approach speed, in knots.
        minima: The least distances in nautical miles, with a row for each leading category and a
            column for each follower. Give rows or a file's path.
        heavy: The numbers of the categories that are heavy jets under the rule of 1978, or "none".
            The default is the fastest. It cannot be combined with `minima`.
        approach: The length of the common final approach, in nautical miles. The default is 8.
        departures: Whether to add a row and a column for each category's departures.

    Returns:
        A `Matrix` of the seconds between landings, which the other functions accept.

    Raises:
        InputError: If an argument is invalid, or the preset has no minima for departures.

    Example:
        >>> from asp_console import derive
        >>> derive(speeds=[150, 135, 120]).rows  # The report's matrix.
        ((96, 181, 228), (72, 80, 117), (72, 80, 90))
    """
    _, matrix = derived(settings, caller)
    return matrix


def _custom_preset(name: str, settings: DeriveSettings, caller: Caller) -> Preset:
    """Build a preset from the user's assumptions. The named preset, if any, supplies the rest."""
    preset = PRESETS.get(name)
    base = preset.approach if preset else None
    names = preset.matrix.names if preset else ()

    speeds = base.speeds if base else ()
    if settings.speeds is not None:
        with naming_option("speeds"):
            speeds = tuple(map(exact_of, _items_of(settings.speeds, "speeds")))
    if not speeds:
        raise InputError("There are no speeds to derive from. Give --speeds, as in 150,135,120.")

    if settings.minima is not None and settings.heavy is not None:
        raise InputError("--heavy belongs to the 1978 rule, which --minima replaces. Give one.")
    minima: Miles
    if settings.minima is not None:
        with naming_option("minima"):
            square = _read_minima(settings.minima, caller)
        minima = square.rows
        names = square.names or names
        rule = "your minima"
    elif settings.heavy is not None:
        with naming_option("heavy"):
            minima = minima_of_1978(_heavy_flags(settings.heavy, len(speeds)))
        rule = "the rule of 1978"
    elif base:
        minima = base.minima
        rule = f"the minima of {name}"
    else:
        minima = minima_of_1978([speed == max(speeds) for speed in speeds])
        rule = "the rule of 1978, with the fastest as the heavy jet"

    length = USUAL_APPROACH if settings.approach is None else Fraction(settings.approach)
    approach = Approach(speeds, minima, length)
    description = f"Derived from {rule}."
    if len(names) != len(speeds) or len(speeds) == 1:
        names = ()
    if preset is None or names != preset.matrix.names:
        return Preset(description, Matrix(approach.rows(), names), approach)
    # The categories are still the preset's, so its passengers and departures still apply.
    matrix = replace(preset.matrix, rows=approach.rows())
    return Preset(description, matrix, approach, preset.departures)


def _read_minima(given: Any, caller: Caller) -> Square:
    """Read a table of minimum distances from a file, from text, or from rows of numbers."""
    parse = partial(parse_square, notify=caller.notify, policy=caller.policy)
    is_path = isinstance(given, os.PathLike)
    if is_path or (isinstance(given, str) and names_a_file(given, caller.policy)):
        return caller.files.load(os.fsdecode(given), parse, caller.notify)
    if isinstance(given, str):
        return parse(given)
    rows = [list(map(exact_of, ordered(row, "miles"))) for row in ordered(given, "rows")]
    return Square(rows, ())


def _heavy_flags(given: object, size: int) -> list[bool]:
    """Return, for each of `size` categories, whether the user listed it as a heavy jet."""
    is_none = isinstance(given, str) and given.lower() == "none"
    listed = [] if is_none else list(map(text_of, _items_of(given, "categories")))
    categories = [str(number) for number in range(1, size + 1)]
    for word in listed:
        if word not in categories:
            raise InputError(f"There is no category {quote(word)}. Use 1 to {size}, or none.")
    return [category in listed for category in categories]
