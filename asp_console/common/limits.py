"""The sizes that input may have, and the check on a single number."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeGuard

from .errors import InputError, TooLargeError, quote

MAX_CATEGORIES = 50
MAX_AIRCRAFT = 100_000
MAX_RUNWAYS = 10
MAX_NUMBER = 10**18
DEFAULT_TIME_LIMIT = 10


def whole(value: Any, what: str) -> int:
    """`value` as an int from 0 to MAX_NUMBER; 96.0 and NumPy's integers pass."""
    try:
        number = int(value)
    except (TypeError, ValueError, OverflowError):
        number = None
    if number is not None and abs(number) > MAX_NUMBER:
        raise TooLargeError(f"{what} must be at most 10^18. Use larger units.")
    if number is None or number != value:
        raise InputError(f"{what} must be a whole number, not {quote(value)}.")
    if number < 0:
        raise InputError(f"{what} must be 0 or more, not {number}.")
    return number


def is_iterable(value: Any) -> TypeGuard[Iterable[Any]]:
    """A NumPy array of no dimensions is an Iterable by its class, but not in fact."""
    return isinstance(value, Iterable) and getattr(value, "ndim", None) != 0


def wholes(values: Any, what: str) -> tuple[int, ...]:
    if not is_iterable(values) or isinstance(values, str | Mapping | Set):
        raise InputError(f"Expected a list of numbers, not {quote(values)}.")
    return tuple(whole(value, what) for value in values)


def check_size(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(f"{count:,} {what} are more than the limit of {limit:,}. Use fewer.")
