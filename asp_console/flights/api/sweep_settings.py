"""The settings of a sweep: what varies, and how the runs are drawn."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import prod
from typing import Any

from ...common.api.arguments import MAX_POINTS, count_of, parse_variation, seconds_of
from ...common.api.setting import setting
from ...common.api.sources import ordered
from ...common.errors import InputError, quote, text_of
from ...common.limits import check_size, is_iterable
from .closures import closure_texts
from .settings import Settings

# The values to try, by the keyword of their setting. Numbers ascend; texts keep their order.
Axes = dict[str, list[Any]]
# "mps=0..5", {"mps": range(6)}, or a list of these. Two settings make a grid.
Variations = str | Mapping[str, Any] | Iterable[str | Mapping[str, Any]]

NO_CLOSURE = "none"
_DEFAULT_RUNS = 20
_DEFAULT_SEED = 1
_MAX_RUNS = 1_000
# The most searches of one sweep: its points times its runs.
_MAX_SEARCHES = 20_000
# The settings whose help shows a number as their value.
_NUMERIC = [
    option.name for option in Settings.options() if option.value.split("|")[0] in ("N", "SECONDS")
]
_TEXT_EXAMPLES = {"matrix": "matrix=icao,recat-eu", "closed": "closed=none,08:00..08:30"}
_VARIABLE = (*_NUMERIC, "demand", *_TEXT_EXAMPLES)


def axes_of(given: object, names: Sequence[str] = _VARIABLE) -> Axes:
    """Parse the values of --vary. `names` lists the options that may be varied."""
    axes: Axes = {}
    is_single = isinstance(given, str | Mapping)
    for item in [given] if is_single else ordered(given, "settings to vary"):
        for name, values in _named_values(item):
            keyword, parsed = _axis(name, values, names)
            if keyword in axes:
                raise InputError(f"{quote(name)} is varied twice. Give all its values at once.")
            axes[keyword] = parsed
    check_size(prod(map(len, axes.values())), MAX_POINTS, "points")
    return axes


def _named_values(item: object) -> Iterable[tuple[object, object]]:
    """Split "NAME=VALUES", or a dict, into names and their values."""
    if isinstance(item, Mapping):
        return item.items()
    if not (isinstance(item, str) and "=" in item):
        raise InputError(
            f"{quote(item)} is not one setting with values. Write it as mps=0..5 or mps=1,2,4."
        )
    name, _, values = item.partition("=")
    return [(name, values)]


def _axis(given_name: object, values: Any, names: Sequence[str]) -> tuple[str, list[Any]]:
    """Return the keyword of one varied setting, and its distinct values."""
    name = text_of(given_name).strip().lower()
    if name not in _TEXT_EXAMPLES or name not in names:
        name, numbers = parse_variation({name: values}, names)
        return name.replace("-", "_"), numbers
    if isinstance(values, str):
        # Typed rows have commas of their own, so each number would pass for a matrix.
        are_rows = name == "matrix" and re.fullmatch(r"[\d\s,;.]*", values)
        values = [] if are_rows else values.split(",")
    texts = [_text_value(name, value) for value in values] if is_iterable(values) else []
    if not texts or not all(texts):
        kinds = "presets or files" if name == "matrix" else "periods or none"
        raise InputError(f"Give {name} a list of {kinds}, as in {_TEXT_EXAMPLES[name]}.")
    return name, list(dict.fromkeys(texts))


def _text_value(name: str, value: object) -> str:
    """Return one matrix or closure as text, or "" if it cannot be one."""
    if name == "matrix":
        return os.fsdecode(value).strip() if isinstance(value, str | os.PathLike) else ""
    if value is None or text_of(value).strip().lower() == NO_CLOSURE:
        return NO_CLOSURE
    closure: Any = value
    return closure_texts([closure])[0].strip()


def _runs_of(given: object) -> int:
    """Return a valid number of runs."""
    runs = count_of(given, "The number of runs")
    if not 1 <= runs <= _MAX_RUNS:
        raise InputError(f"Give from 1 to {_MAX_RUNS:,} runs, not {runs}.")
    return runs


@dataclass(frozen=True, kw_only=True)
class SweepSettings(Settings):
    """The settings of `schedule`, the settings to vary, and those of the random runs."""

    vary: Variations | None = setting(
        None,
        "NAME=VALUES",
        "solve for each value: mps=0..5; for a list any numeric option, "
        f"{', '.join(_TEXT_EXAMPLES.values())} or demand=80,120 (%); twice makes a grid",
        read=axes_of,
        repeats=True,
    )
    jitter: int | None = setting(
        None, "SECONDS", "move each flight of a list at random, by up to this much", read=seconds_of
    )
    runs: int | None = setting(
        None, "N", f"how many random runs to average ({_DEFAULT_RUNS} with --jitter)", read=_runs_of
    )
    seed: int | None = setting(
        None,
        "N",
        f"the seed of the random numbers ({_DEFAULT_SEED})",
        read=partial(count_of, what="The seed"),
    )

    @property
    def axes(self) -> Axes:
        """The values to try, by keyword."""
        return self.vary if isinstance(self.vary, dict) else {}

    @property
    def is_random(self) -> bool:
        """Whether the flights are drawn at random."""
        return self.jitter is not None or "demand" in self.axes

    @property
    def is_repeated(self) -> bool:
        """Whether a point's figures are means over runs."""
        return self.jitter is not None or self.runs is not None

    @property
    def run_count(self) -> int:
        return self.runs or (_DEFAULT_RUNS if self.is_repeated else 1)

    @property
    def seed_used(self) -> int:
        return _DEFAULT_SEED if self.seed is None else self.seed

    def check_combination(self) -> None:
        """Raise InputError if the settings ask for no sweep, or contradict each other."""
        for name in ("runs", "seed"):
            if getattr(self, name) is not None and not self.is_random:
                raise InputError(
                    f"--{name} needs something random. Add --jitter SECONDS, or --vary "
                    "demand=80,100,120."
                )
        if not self.axes and self.jitter is None:
            raise InputError(
                "Say what to vary, as in --vary mps=0..5 or --vary runways=1,2,3, or give "
                "--jitter SECONDS."
            )
        for keyword in self.axes:
            if keyword != "demand" and getattr(self, keyword) != getattr(Settings, keyword):
                name = keyword.replace("_", "-")
                raise InputError(f"Both --{name} and --vary give {name}. Leave --{name} out.")
        searches = self.run_count * prod(map(len, self.axes.values()))
        check_size(searches, _MAX_SEARCHES, "searches (points times runs)")
