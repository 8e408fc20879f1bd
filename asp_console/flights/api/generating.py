"""The function `generate` and its settings, which the command `asp generate` shares.

The random model itself is in `model/synthetic.py`.
"""

from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...common.api.arguments import count_of, exact_of, takes
from ...common.api.options import MATRIX
from ...common.api.setting import DeclaredSettings, setting
from ...common.api.sources import Caller, MatrixSource, load_matrix
from ...common.errors import InputError, quote, text_of
from ...common.limits import MAX_AIRCRAFT, MAX_RUNWAYS
from ...common.matrix import Matrix
from ...common.parsing.numbers import is_number
from ...common.units import HOUR, decimal_text
from ..model.flight import Flight
from ..model.synthetic import fleet_of, mean_gap, synthetic_flights
from .mix import MixLike, mix_setting, shares_of
from .named_categories import with_named_categories

_MIN_LOAD = Fraction(1, 100)
_MAX_LOAD = 5
_MIN_PER_HOUR = Fraction(1, 10)
_MAX_PER_HOUR = 10_000


def _count_up_to(maximum: int, given: object) -> int:
    """Return a whole number from 1 to `maximum`, given as a number or as text."""
    if isinstance(given, str) and not is_number(given.strip()):
        raise InputError(f"{quote(given)} is not a count. Give 1 to {maximum:,}.")
    value = count_of(given, "The count")
    if not 1 <= value <= maximum:
        raise InputError(f"{value:,} is out of range. Give 1 to {maximum:,}.")
    return value


def _load_of(given: object) -> float:
    """Return the load, given as a share such as 0.9 or as a percentage such as "90%"."""
    is_percent = isinstance(given, str) and given.strip().endswith("%")
    load = exact_of(text_of(given).strip()[:-1]) / 100 if is_percent else exact_of(given)
    if not _MIN_LOAD <= load <= _MAX_LOAD:
        raise InputError(
            f"{quote(given)} is out of range. Give a share of capacity from "
            f"{decimal_text(_MIN_LOAD)} to {_MAX_LOAD}, as in 0.9 or 90%."
        )
    return float(load)


def _per_hour_of(given: object) -> float:
    """Return the mean number of flights an hour."""
    per_hour = exact_of(given)
    if not _MIN_PER_HOUR <= per_hour <= _MAX_PER_HOUR:
        raise InputError(
            f"{quote(given)} is out of range. Give flights an hour, from "
            f"{decimal_text(_MIN_PER_HOUR)} to {_MAX_PER_HOUR:,}."
        )
    return float(per_hour)


@dataclass(frozen=True)
class GenerateSettings(DeclaredSettings):
    """The arguments of `generate`, which are also the options of its command."""

    flights: int = setting(
        100, "N", "how many flights (100)", read=partial(_count_up_to, MAX_AIRCRAFT)
    )
    _: KW_ONLY
    load: float = setting(
        0.9, "SHARE", "the traffic as a share of the runways' capacity (0.9)", read=_load_of
    )
    per_hour: float | None = setting(
        None, "N", "the mean number of flights an hour, in place of a load", read=_per_hour_of
    )
    mix: MixLike = mix_setting()
    runways: int = setting(
        1,
        "N",
        "how many runways the load is meant for (1)",
        read=partial(_count_up_to, MAX_RUNWAYS),
    )
    seed: int = setting(
        1, "N", "the seed of the random numbers (1)", read=partial(count_of, what="The seed")
    )
    matrix: MatrixSource = setting(
        "icao", "MATRIX", f"{MATRIX.help} (icao)", choices=MATRIX.choices, files=True
    )


class Generated(NamedTuple):
    """A synthetic list, with the figures that it was drawn from.

    Attributes:
        matrix: The separations.
        flights: The flights, with their categories given by name.
        shares: Each category's share of the flights.
        load: The arrival rate as a share of the runways' capacity.
        per_hour: The arrival rate in flights an hour.
    """

    matrix: Matrix
    flights: list[Flight]
    shares: tuple[float, ...]
    load: float
    per_hour: float


def generated(settings: GenerateSettings, caller: Caller) -> Generated:
    """Draw the flights that the settings describe."""
    # A load that was given is a new object, even if it equals the default.
    if settings.per_hour and settings.load is not GenerateSettings.load:
        raise InputError("Both --load and --per-hour set the rate of arrivals. Give one of them.")
    matrix = load_matrix(settings.matrix, caller)
    if settings.mix is None:
        shares = fleet_of(matrix).shares
    else:
        shares = shares_of(settings.mix, matrix, caller.notify)
    capacity = settings.runways * HOUR / mean_gap(matrix, shares)
    load = settings.per_hour / capacity if settings.per_hour else settings.load
    flights = synthetic_flights(
        matrix, settings.flights, load, settings.runways, settings.seed, shares=shares
    )
    if matrix.names:
        named = with_named_categories(flights, matrix)
    else:
        named = [replace(flight, category=str(flight.category)) for flight in flights]
    return Generated(matrix, named, shares, load, settings.per_hour or load * capacity)


@takes(GenerateSettings)
def generate(settings: GenerateSettings, caller: Caller) -> list[Flight]:
    """Generate a synthetic flight list, with Poisson arrivals and a mix of categories.

    The capacity to which `load` refers is the rate at which first come, first served can land that
    mix. The same arguments always give the same list.

    Args:
        mix: Each category's share of the flights: a list, or a dict such as {"H": 40, "M": 60}. The
            default is a preset's usual mix, or else equal shares.

    Returns:
        The flights in order of eta, named SYN1, SYN2 and so on. Times are in seconds.

    Raises:
        InputError: If an argument is invalid or out of range.

    Example:
        >>> from asp_console import generate
        >>> [flight.name for flight in generate(3, seed=7)]
        ['SYN1', 'SYN2', 'SYN3']
    """
    return generated(settings, caller).flights
