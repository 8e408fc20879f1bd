"""The settings in words, for a reader of a plot who has not seen the command line."""

import re
from collections.abc import Mapping
from typing import Any

from ...common.views.assumptions import setting_text
from ...common.views.words import measure_name
from ..model.traffic import Goal

# A setting that is not listed here goes by its option's name.
_TITLES = {
    "flights": "flight list",
    "matrix": "separations",
    "passengers": "passengers by category",
    "objective": "minimising",
    "start": "category that has just landed",
    "mps": "maximum position shift",
    "overtake": "overtaking within a category",
    "closed": "runway closure",
    "stagger": "seconds between flights on different runways",
    "rate": "most landings an hour per runway",
    "departure_rate": "most take-offs an hour per runway",
    "route_spacing": "seconds between flights on one route",
    "neighbours": "only consecutive flights separated",
    "max_delay": "longest delay allowed in seconds",
    "where": "only rows with",
    "unknown": "category of unknown types",
    "mix": "fleet mix in percent",
    "departures": "take-offs in percent",
    "look_ahead": "look-ahead in seconds",
    "freeze": "freeze in seconds",
    "demand": "traffic (% of the list)",
    "jitter": "largest random move of a flight, in seconds",
}
# These say how the input was read, or the plot shows them itself.
_NOT_IN_A_CAPTION = ("columns", "same", "values", "times", "time_limit", "vary")
# A longer value, such as a typed matrix, is cut short.
_MAX_VALUE_LETTERS = 70


def setting_title(keyword: str) -> str:
    """Return what a setting means in a few words, such as "maximum position shift" for "mps"."""
    return _TITLES.get(keyword, keyword.replace("_", " "))


def caption_of(settings: Mapping[str, Any]) -> str:
    """Describe the settings that are in force, as in "Separations: icao. Runways: 2."."""
    phrases = []
    for keyword, value in settings.items():
        if keyword not in _NOT_IN_A_CAPTION and _is_in_force(keyword, value):
            phrases.append(f"{setting_title(keyword).capitalize()}: {value_words(keyword, value)}.")
    return " ".join(phrases)


def _is_in_force(keyword: str, value: Any) -> bool:
    """Return whether a setting has a value that a reader would not take for granted."""
    if keyword == "start":
        return bool(value) and any(value)
    if keyword == "passengers":
        return bool(value) and set(value) != {1}
    if keyword == "overtake":
        return value is not None
    return value is not False and setting_text(value) != ""


def value_words(keyword: str, value: Any) -> str:
    """Write a setting's value for a caption or an axis."""
    text = setting_text(value)
    if keyword == "objective":
        return "delay" if Goal(value) is Goal.TPD else measure_name(Goal(value))
    if keyword == "closed":
        return ", ".join(map(_closure_words, value if isinstance(value, list) else [value]))
    if keyword in ("flights", "matrix"):
        if text == "-":
            return "standard input"
        # A folder means nothing on another machine.
        text = re.split(r"[/\\]", text)[-1]
    if len(text) > _MAX_VALUE_LETTERS:
        return text[:_MAX_VALUE_LETTERS] + "\N{HORIZONTAL ELLIPSIS}"
    return text


def _closure_words(closure: str) -> str:
    """Rewrite "27L=12:00..12:40" as "runway 27L from 12:00 until 12:40"."""
    runway, _, period = closure.rpartition("=")
    first, dots, end = period.partition("..")
    if not dots:
        return closure
    parts = {"runway": runway, "from": first, "until": end}
    return " ".join(f"{word} {part.strip()}" for word, part in parts.items() if part.strip())
