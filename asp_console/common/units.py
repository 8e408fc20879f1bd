"""Whole seconds and exact numbers, and how people and JSON expect them to be written."""

import re
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction

MINUTE, HOUR, DAY = 60, 3600, 86400
CLOCK = re.compile(r"(\d\d+):(\d\d):(\d\d)")
# Writes seconds as a flight list wrote its times. None if those were plain numbers.
Label = Callable[[int], str] | None


def moment(seconds: int, label: Label) -> str:
    return label(seconds) if label else f"{seconds} s"


def clock_text(seconds: int) -> str:
    """As in 08:30:00. The hours run on past 24."""
    return f"{seconds // HOUR:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def since_midnight(time: int, label: Label) -> int:
    """What the list's clock shows at this time, in seconds. Without a clock, the time itself."""
    clock = CLOCK.search(label(time)) if label else None
    if clock is None:
        return time
    hours, minutes, seconds = map(int, clock.groups())
    return HOUR * hours + MINUTE * minutes + seconds


Exact = int | Fraction
# More digits than any sum of costs within the limits has.
_ALL_DIGITS = Context(prec=80)
_DIGITS_OF_A_REPEATING_DECIMAL = 6


def decimal_text(value: Exact) -> str:
    """444.1 for 4441/10: every digit, and no exponent."""
    if isinstance(value, int):
        return str(value)
    exact = _ALL_DIGITS.divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{exact:f}" if exact == value else f"{exact:.{_DIGITS_OF_A_REPEATING_DECIMAL}f}"


def plain_number(value: Exact) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def percent_gain(before: int | Fraction, after: int | Fraction) -> int:
    """Truncated towards zero, as the 1978 program did."""
    size = 100 * abs(Fraction(before - after)) // before if before else 0
    return size if after <= before else -size
