"""Times are whole seconds. These are the larger units, and the ways to write a time."""

import re
from collections.abc import Callable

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
