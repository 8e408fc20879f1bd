"""The settings of a capacity study, and the scenarios that `vary` makes of them.

A scenario is one airport with one mix. Each scenario is studied under one or more values of MPS.
"""

from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...common.api.arguments import count_of, exact_of, mps_of
from ...common.api.setting import setting
from ...common.api.sources import MatrixSource
from ...common.errors import InputError, quote, text_of
from ...common.units import plain_number
from ..readers.list_options import ListSettings
from .mix import MixLike, mix_setting
from .settings import FlightsLike, RunwaysLike, shared_setting
from .sweep_settings import Axes, Variations, axes_of

# The airport's rules that do not depend on the clock.
RULES = ("runways", "stagger", "rate", "departure_rate", "route_spacing", "neighbours")
_VARIABLE = ("mps", "departures", "matrix", *(name.replace("_", "-") for name in RULES[:-1]))
# None is free order.
_USUAL_SHIFTS = (0, 1, 2, 3, None)
# A simulated queue must be much longer than its MPS, so a larger one would take too long.
_MAX_MPS = 20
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
    vary: Variations | None = setting(
        None,
        "NAME=VALUES",
        f"repeat for each value of a setting: {', '.join(_VARIABLE)}. It may be given once for mps "
        "and once for another",
        read=partial(axes_of, names=_VARIABLE),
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

    @property
    def axes(self) -> Axes:
        """The values to try, by keyword."""
        return self.vary if isinstance(self.vary, dict) else {}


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
    variants = {keyword: _variants(settings, keyword) for keyword in settings.axes}
    by_mps = variants.pop("mps", None)
    if len(variants) > 1:
        names = " and ".join(variants).replace("_", "-")
        raise InputError(f"--vary names {names}. Vary one of them, with or without mps.")
    shifts: tuple[Any, ...] = (settings.mps,)
    if by_mps:
        shifts = tuple(by_mps)
    elif settings.mps == _ALL:
        shifts = (None,) if variants else _USUAL_SHIFTS
    if not variants:
        return Scenarios(None, {None: settings}, shifts)
    keyword, by_value = variants.popitem()
    return Scenarios(keyword, by_value, shifts)


def _variants(settings: CapacitySettings, keyword: str) -> dict[Any, CapacitySettings]:
    """Return the checked settings for each value of one varied setting."""
    if getattr(settings, keyword) != getattr(CapacitySettings, keyword):
        name = keyword.replace("_", "-")
        raise InputError(f"Both --{name} and --vary give {name}. Leave --{name} out.")
    return {value: replace(settings, **{keyword: value}) for value in settings.axes[keyword]}
