"""Values to the text of cells, and the choice among the tables that one file holds."""

import re
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError, TooLargeError, quote, text_of
from .text import visible

# NumPy and pandas have several types for a missing value, and these are their texts.
_MISSING = {"None", "nan", "NaN", "NaT", "<NA>"}
_SEVERAL = (list, tuple, set, frozenset)
_JSON_START = re.compile(r'\s*+(\[\s*+)?\{\s*+"')
MAX_DEPTH, _MAX_TABLES_LISTED = 20, 30
# Stands in a workbook's cell whose formula was saved without its value.
UNSAVED = "#UNSAVED!"


def is_json(text: str) -> bool:
    return _JSON_START.match(text) is not None


def too_deep() -> TooLargeError:
    return TooLargeError(f"This JSON is nested over {MAX_DEPTH} deep, the limit. Save it as CSV.")


def table_named(names: Sequence[str], wanted: str) -> str | None:
    """By its name, with its folder or without, or by its number from 1."""
    choices = {str(number): name for number, name in enumerate(names, 1)}
    choices |= {name.rpartition("/")[2].casefold(): name for name in names}
    choices |= {name.strip().casefold(): name for name in names}
    return choices.get(wanted.strip().casefold())


def chosen_table(names: Sequence[str], wanted: str | None, holder: str) -> str:
    """Unless one is `wanted`, there must be only one."""
    if wanted is None and len(names) == 1:
        return names[0]
    if wanted is not None and (chosen := table_named(names, wanted)):
        return chosen
    cause = "several tables" if wanted is None else f"no table {quote(wanted)}"
    listed = ", ".join(map(quote, names[:_MAX_TABLES_LISTED]))
    raise InputError(f"{holder} has {cause}. Choose with --sheet NAME among {listed}.")


def cell_text(value: object, depth: int = 0) -> str:
    """A value as a text file would have it. Dates and times print as ISO 8601 by themselves."""
    if isinstance(value, str):
        return visible(value)
    if isinstance(value, _SEVERAL):
        if depth > MAX_DEPTH:
            raise too_deep()
        return " ".join(cell_text(each, depth + 1) for each in value)
    text = text_of(value)
    if text in _MISSING:
        return ""
    if isinstance(value, timedelta):
        return _duration_text(value)
    if type(value) is Fraction and value.denominator != 1:
        return str(float(value))
    return text.removesuffix(".0")


def _duration_text(span: timedelta) -> str:
    """As in 90.5 s. With its unit, it cannot be taken for a clock time or any other number."""
    seconds = Decimal(span // timedelta(microseconds=1)) / 1_000_000
    return f"{seconds:f} s"
