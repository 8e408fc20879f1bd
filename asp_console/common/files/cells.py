"""Converts values to the text of cells, and chooses among the tables that one file holds.

The readers work on text only. So a value from a workbook, a JSON record or a DataFrame is first
written the way a CSV file would have it.
"""

import re
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError, TooLargeError, quote, text_of
from .text import visible

# The deepest nesting of lists and records that is read.
MAX_DEPTH = 20
# The text given to a workbook's cell whose formula was saved without its value.
UNSAVED = "#UNSAVED!"

_MAX_TABLES_LISTED = 30
# How the various missing values of Python, NumPy and pandas print.
_MISSING = {"None", "nan", "NaN", "NaT", "<NA>"}
_COLLECTIONS = (list, tuple, set, frozenset)
_JSON_START = re.compile(r'\s*+(\[\s*+)?\{\s*+"')


def is_json(text: str) -> bool:
    """Return whether a text begins like a JSON object or a list of objects."""
    return _JSON_START.match(text) is not None


def too_deep() -> TooLargeError:
    """Return the error for data that is nested deeper than MAX_DEPTH."""
    return TooLargeError(f"This JSON is nested over {MAX_DEPTH} deep, the limit. Save it as CSV.")


def table_named(names: Sequence[str], wanted: str) -> str | None:
    """Find a table by its name, with or without its folder, or by its number from 1."""
    # Later entries replace earlier ones, so a name takes precedence over a number.
    choices = {str(number): name for number, name in enumerate(names, 1)}
    choices |= {name.rpartition("/")[2].casefold(): name for name in names}
    choices |= {name.strip().casefold(): name for name in names}
    return choices.get(wanted.strip().casefold())


def chosen_table(names: Sequence[str], wanted: str | None, holder: str) -> str:
    """Return the name of the `wanted` table, or of the only table if none is asked for.

    `holder` is what an error message calls the file that holds the tables.
    """
    if wanted is None and len(names) == 1:
        return names[0]
    if wanted is not None and (chosen := table_named(names, wanted)):
        return chosen
    cause = "several tables" if wanted is None else f"no table {quote(wanted)}"
    listed = ", ".join(map(quote, names[:_MAX_TABLES_LISTED]))
    raise InputError(f"{holder} has {cause}. Choose with --sheet NAME among {listed}.")


def cell_text(value: object, depth: int = 0) -> str:
    """Return a value as a text file would have it.

    A missing value becomes "", the items of a list are joined by spaces, and dates and times are
    in ISO 8601. `depth` counts the lists around the value.
    """
    if isinstance(value, str):
        return visible(value)
    if isinstance(value, _COLLECTIONS):
        if depth > MAX_DEPTH:
            raise too_deep()
        return " ".join(cell_text(item, depth + 1) for item in value)
    text = text_of(value)
    if text in _MISSING:
        return ""
    if isinstance(value, timedelta):
        return _duration_text(value)
    if type(value) is Fraction and value.denominator != 1:
        return str(float(value))
    return text.removesuffix(".0")


def _duration_text(duration: timedelta) -> str:
    """Format a duration as in "90.5 s". The unit keeps it from being read as a clock time."""
    seconds = Decimal(duration // timedelta(microseconds=1)) / 1_000_000
    return f"{seconds:f} s"
