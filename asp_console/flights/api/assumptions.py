"""Collects the settings of a call, so that its saved result can say what it assumed."""

import os
from collections.abc import Mapping
from fractions import Fraction

from ...common.api.setting import DeclaredSettings
from ...common.errors import text_of
from ...common.limits import is_iterable
from ...common.units import plain_number
from ...common.views.assumptions import Assumptions
from ..views.captions import caption_of


def assumptions_of(settings: DeclaredSettings, **resolved: object) -> Assumptions:
    """Return the assumptions for any class of settings.

    `resolved` has the values that were really used, where the settings leave them open (the default
    matrix, say) or hold them in another form. They are listed first.
    """
    declared = settings.part(type(settings))
    others = {keyword: value for keyword, value in declared.items() if keyword not in resolved}
    values = {keyword: _as_json(value) for keyword, value in (resolved | others).items()}
    return Assumptions(values, caption_of(values))


def file_name(source: object) -> str | None:
    """Return the name by which an input was given, or None for a Python object."""
    return os.fsdecode(source) if isinstance(source, str | os.PathLike) else None


def _as_json(value: object) -> object:
    """Convert the value of a setting to JSON data."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, float) and value == float("inf"):
        # JSON has no infinity. A limit that is never reached is no limit.
        return None
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, str | os.PathLike):
        return str(file_name(value))
    if isinstance(value, Fraction):
        return plain_number(value)
    if isinstance(value, Mapping):
        return {text_of(key): _as_json(item) for key, item in value.items()}
    return list(map(_as_json, value)) if is_iterable(value) else text_of(value)
