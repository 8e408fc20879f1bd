"""The settings of a capacity study, and the scenarios that `vary` makes of them.

A scenario is one airport with one mix. Each scenario is studied under one or more values of MPS.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...common.api.arguments import Variation, count_of, exact_of, mps_of, parse_variation
from ...common.api.setting import naming_option, setting
from ...common.api.sources import MatrixSource, ordered
from ...common.errors import InputError, quote, text_of
from ...common.parsing.numbers import split_words
from ...common.units import plain_number
from ..readers.list_options import ListSettings
from .mix import MixLike, mix_setting
from .settings import FlightsLike, RunwaysLike, shared_setting

# The airport's rules that do not depend on the clock.
RULES = ("runways", "stagger", "rate", "departure_rate", "route_spacing", "neighbours")
_VARIABLE = ("mps", "departures", "matrix", *(name.replace("_", "-") for name in RULES[:-1]))
# None is free order.
_USUAL_SHIFTS = (0, 1, 2, 3, None)
# A simulated queue must be much longer than its MPS, so a larger one would take too long.
_MAX_MPS = 30
_MIN_RUNS = 3
_MAX_RUNS = 10_000
# The default of `mps`, which stands for the usual values. None means free order.
_ALL = "all"


def _mps_of(given: object) -> int | str | None:
    """Return the MPS: a number, None for free order, or "all" for the usual values."""
    if isinstance(given, str) and given.strip().lower() == _ALL:
        return _ALL
    mps = mps_of(given)
    if mps is not None and mps > _MAX_MPS:
        raise InputError(f"{mps:,} is out of range. Give 0 to {_MAX_MPS}, or none for free order.")
    return mps


def _percent_of(given: object) -> int | float:
    """Return a percentage, given as a number or as text such as "25" or "25%"."""
    percent = exact_of(text_of(given).strip().removesuffix("%"))
    if not 0 <= percent <= 100:
        raise InputError(f"{quote(given)} is out of range. Give a percentage from 0 to 100.")
    return plain_number(percent)


def _runs_of(given: object) -> int:
    """Return the number of random queues."""
    runs = count_of(given, "The number of queues")
    if not _MIN_RUNS <= runs <= _MAX_RUNS:
        raise InputError(f"{runs:,} is out of range. Give {_MIN_RUNS} to {_MAX_RUNS:,} queues.")
    return runs


@dataclass(frozen=True)
class CapacitySettings(ListSettings):
    """The arguments of `capacity`, which are also the options of its command."""

    matrix: MatrixSource | FlightsLike | None = shared_setting("matrix")
    flights: FlightsLike | None = None
    _: KW_ONLY
    mix: MixLike = mix_setting()
    departures: float | None = setting(
        None, "PERCENT", "the share of take-offs among the movements", read=_percent_of
    )
    mps: int | str | None = setting(
        _ALL,
        "N",
        "the most places a flight may move, or none for free order (0, 1, 2, 3 and none)",
        read=_mps_of,
    )
    vary: Variation | Iterable[Variation] | None = setting(
        None,
        "NAME=VALUES",
        f"repeat for each value of a setting: {', '.join(_VARIABLE)}. It may be given once for mps "
        "and once for another",
        repeats=True,
    )
    runs: int = setting(20, "N", "how many random queues to solve (20)", read=_runs_of)
    seed: int = setting(
        1, "N", "the seed of the random queues (1)", read=partial(count_of, what="The seed")
    )
    runways: RunwaysLike = shared_setting("runways")
    stagger: int | None = shared_setting("stagger")
    rate: int | None = shared_setting("rate")
    departure_rate: int | None = shared_setting("departure_rate")
    route_spacing: int | None = shared_setting("route_spacing")
    neighbours: bool = shared_setting("neighbours")


class Scenarios(NamedTuple):
    """What a study compares.

    Attributes:
        keyword: The setting that tells the scenarios apart, or None if there is only one.
        settings: The settings of each scenario, by its value of that setting.
        shifts: The values of MPS to try in each scenario. None is free order.
    """

    keyword: str | None
    settings: dict[int | str | None, CapacitySettings]
    shifts: tuple[int | None, ...]


def scenarios_of(settings: CapacitySettings) -> Scenarios:
    """Return the scenarios and values of MPS that the settings ask for."""
    variants = _variants(settings)
    by_mps = variants.pop("mps", None)
    if len(variants) > 1:
        raise InputError(
            f"--vary names both {' and '.join(variants)}. Vary one of them, with or without mps."
        )
    shifts: tuple[Any, ...] = (settings.mps,)
    if by_mps:
        shifts = tuple(by_mps)
    elif settings.mps == _ALL:
        shifts = (None,) if variants else _USUAL_SHIFTS
    if not variants:
        return Scenarios(None, {None: settings}, shifts)
    name, by_value = variants.popitem()
    return Scenarios(name.replace("-", "_"), by_value, shifts)


def _variants(settings: CapacitySettings) -> dict[str, dict[Any, CapacitySettings]]:
    """Return the checked settings for each value of each varied setting, by the option's name."""
    given = settings.vary
    variations: list[Any]
    if given is None:
        variations = []
    elif isinstance(given, str):
        variations = [given]
    elif isinstance(given, Mapping):
        variations = [{name: values} for name, values in given.items()]
    else:
        variations = ordered(given, "settings to vary")

    variants: dict[str, dict[Any, CapacitySettings]] = {}
    for variation in variations:
        with naming_option("vary"):
            name, values = _parse(variation)
        keyword = name.replace("-", "_")
        if name in variants or getattr(settings, keyword) != getattr(CapacitySettings, keyword):
            raise InputError(f"{name} is given twice, once by --vary. Give it once.")
        changes: dict[Any, dict[str, Any]] = {value: {keyword: value} for value in values}
        variants[name] = {value: replace(settings, **change) for value, change in changes.items()}
    return variants


def _parse(variation: Variation) -> tuple[str, Iterable[int | str]]:
    """Return a varied setting's name and its values: numbers, or else names of matrices."""
    given: Any = None
    if isinstance(variation, Mapping):
        given = variation.get("matrix")
    elif isinstance(variation, str) and variation.partition("=")[0].strip().lower() == "matrix":
        given = variation.partition("=")[2]
    if not given:
        return parse_variation(variation, _VARIABLE)
    names = split_words(given) if isinstance(given, str) else ordered(given, "matrices")
    return "matrix", map(text_of, names)
