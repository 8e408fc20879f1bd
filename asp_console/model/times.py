"""Times are whole seconds. These are the larger units, and the ways to write a time."""

from collections.abc import Callable

HOUR, DAY = 3600, 86400
# Writes seconds as a flight list wrote its times. None if those were plain numbers.
Label = Callable[[int], str] | None


def moment(seconds: int, label: Label) -> str:
    return label(seconds) if label else f"{seconds} s"


def clock_text(seconds: int) -> str:
    """As in 08:30:00. The hours run on past 24."""
    return f"{seconds // HOUR:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
