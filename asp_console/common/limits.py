"""The limits on the size of the input, and the checks that enforce them."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeGuard

from .errors import InputError, TooLargeError, quote

MAX_CATEGORIES = 50
MAX_AIRCRAFT = 100_000
MAX_RUNWAYS = 10
MAX_NUMBER = 10**18
# In seconds.
DEFAULT_TIME_LIMIT = 10


def whole(value: Any, what: str) -> int:
    """Return a value as an int from 0 to MAX_NUMBER, or raise InputError.

    Whole floats such as 96.0 and NumPy's integers are accepted. `what` names the value in the
    error message, as in "A separation".
    """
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
    """Return whether a value can really be iterated over.

    A NumPy array of no dimensions is an instance of Iterable, but iterating over it fails.
    """
    return isinstance(value, Iterable) and getattr(value, "ndim", None) != 0


def wholes(values: Any, what: str) -> tuple[int, ...]:
    """Return an ordered collection of numbers as a tuple, with each checked by `whole`."""
    if not is_iterable(values) or isinstance(values, str | Mapping | Set):
        raise InputError(f"Expected a list of numbers, not {quote(values)}.")
    return tuple(whole(value, what) for value in values)


def check_size(count: int, limit: int, what: str) -> None:
    """Raise TooLargeError if `count` exceeds `limit`. `what` is a plural noun."""
    if count > limit:
        raise TooLargeError(f"{count:,} {what} are more than the limit of {limit:,}. Use fewer.")
