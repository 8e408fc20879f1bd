"""Exact numbers, written as people and JSON expect them."""

from decimal import Context, Decimal
from fractions import Fraction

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
