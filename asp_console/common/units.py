"""Times and exact numbers, and their text for people and for JSON.

All times are whole seconds. Costs are exact: integers or fractions, never floats.
"""

import re
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction

MINUTE = 60
HOUR = 3600
DAY = 86400
CLOCK = re.compile(r"(\d\d+):(\d\d):(\d\d)")

# A function that formats seconds the way a flight list wrote its times, such as 08:30:00.
# None stands for a list whose times were plain numbers.
TimeFormatter = Callable[[int], str] | None
Exact = int | Fraction

# This precision exceeds the digits of any sum of costs within the limits.
_ALL_DIGITS = Context(prec=80)
_DIGITS_OF_A_REPEATING_DECIMAL = 6


def format_time(seconds: int, label: TimeFormatter) -> str:
    """Format a time as the flight list does, or else as a number of seconds."""
    return label(seconds) if label else f"{seconds} s"


def clock_text(seconds: int) -> str:
    """Format seconds as a clock time, such as 08:30:00. The hours may exceed 24."""
    return f"{seconds // HOUR:02}:{seconds // MINUTE % 60:02}:{seconds % MINUTE:02}"


def since_midnight(time: int, label: TimeFormatter) -> int:
    """Return the seconds since midnight on the flight list's clock.

    For a list without clock times, the time is returned unchanged.
    """
    clock = CLOCK.search(label(time)) if label else None
    if clock is None:
        return time
    hours, minutes, seconds = map(int, clock.groups())
    return HOUR * hours + MINUTE * minutes + seconds


def decimal_text(value: Exact) -> str:
    """Format an exact number as a decimal without an exponent, such as 444.1 for 4441/10.

    Every digit is kept, except that a repeating decimal is rounded to six places.
    """
    if isinstance(value, int):
        return str(value)
    quotient = _ALL_DIGITS.divide(Decimal(value.numerator), Decimal(value.denominator))
    if quotient == value:
        return f"{quotient:f}"
    return f"{quotient:.{_DIGITS_OF_A_REPEATING_DECIMAL}f}"


def plain_number(value: Exact) -> int | float:
    """Convert an exact number for JSON: to an int if it is whole, or else to a float."""
    return int(value) if value.denominator == 1 else float(value)


def percent_gain(before: int | Fraction, after: int | Fraction) -> int:
    """Return the improvement in percent, truncated towards zero as the 1978 program did."""
    if not before:
        return 0
    percent = 100 * abs(Fraction(before - after)) // before
    return percent if after <= before else -percent
