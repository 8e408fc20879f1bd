"""A synthetic flight list, for Python and for the command `generate`."""

from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import partial

from ...common.api.arguments import count_of, exact_of, takes
from ...common.api.options import MATRIX
from ...common.api.setting import Declared, setting
from ...common.api.sources import Caller, MatrixSource, load_matrix
from ...common.errors import InputError, quote, text_of
from ...common.limits import MAX_AIRCRAFT, MAX_RUNWAYS
from ...common.matrix import Matrix
from ...common.parsing.numbers import is_number
from ...common.units import decimal_text
from ..model.flight import Flight
from ..model.synthetic import synthetic_flights

_LEAST_LOAD, _MOST_LOAD = Fraction(1, 100), 5


def _from_one_to(most: int, given: object) -> int:
    if isinstance(given, str) and not is_number(given.strip()):
        raise InputError(f"{quote(given)} is not a count. Give 1 to {most:,}.")
    value = count_of(given, "The count")
    if not 1 <= value <= most:
        raise InputError(f"{value:,} is out of range. Give 1 to {most:,}.")
    return value


def _load_of(given: object) -> float:
    is_percent = isinstance(given, str) and given.strip().endswith("%")
    load = exact_of(text_of(given).strip()[:-1]) / 100 if is_percent else exact_of(given)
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
