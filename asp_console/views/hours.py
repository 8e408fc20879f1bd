"""Traffic hour by hour: how many flights were due, how many landed, and how long they waited."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from ..model.schedule import Hour, Landing
from ..model.times import HOUR, MINUTE, Label, since_midnight
from .blocks import Picture, Strokes

# The table runs across the screen, and is folded into at most this many bands.
_MOST_BANDS = 2


def hours_of(etas: Iterable[int], landings: Sequence[Landing], label: Label) -> tuple[Hour, ...]:
    """The hours of the clock in which some flight is due or lands."""
    past_the_hour = since_midnight(0, label)

    def hour(time: int) -> int:
        return time - (time + past_the_hour) % HOUR

    due = Counter(map(hour, etas))
    landed = Counter(hour(each.time) for each in landings)
    delays = defaultdict(list)
    for each in landings:
        delays[hour(each.eta)].append(each.delay)
    return tuple(
        Hour(
            time,
            due[time],
            landed[time],
            round(fmean(delays[time]), 1) if delays[time] else None,
            label(time) if label else "",
        )
        for time in sorted({*due, *landed})
    )


def hours_picture(hours: Sequence[Hour], fcfs: Sequence[Hour], label: Label) -> Picture:
    """The delays of first come, first served stand below, if they are given and there is room."""

    def rows(unit: str, seconds: int) -> dict[str, list[str]]:
        def delays(own: Sequence[Hour]) -> list[str]:
            means = {each.time: each.mean_delay for each in own}
            shown = (means.get(each.time) for each in hours)
            return ["-" if mean is None else f"{mean / seconds:z.0f}" for mean in shown]

        return {
            "HOUR": [_hour_name(each.time, label) for each in hours],
            "due": [str(each.due) for each in hours],
            "landed": [str(each.landed) for each in hours],
            f"delay, {unit}": delays(hours),
            **({"first come": delays(fcfs)} if fcfs else {}),
        }

    def draw(width: int) -> list[Strokes]:
        table = rows("s", 1)
        if _room(table, width) < len(hours):
            table = rows("min", MINUTE)
        if _room(table, width) < len(hours):
            # Two bands of five rows would push the answer off the screen.
            table.pop("first come", None)
        room, margin, cell = _room(table, width), max(map(len, table)), _cell_width(table)
        shown = _around_the_worst(hours, _MOST_BANDS * room)
        lines: list[Strokes] = []
        for first in shown[::room]:
            for name, row in table.items():
                cells = "".join(x.rjust(cell) for x in row[first : min(first + room, shown.stop)])
                lines.append([(name.ljust(margin) + cells, "bold cyan" if name == "HOUR" else "")])
        if len(shown) < len(hours):
            begin = hours[shown.start].clock or f"{hours[shown.start].time} s"
            lines.append([(f"{len(shown)} of {len(hours):,} hours, from {begin}.", "dim")])
        return lines

    return Picture(draw)


def _hour_name(time: int, label: Label) -> str:
    return f"{since_midnight(time, label) // HOUR:0{2 if label else 1}}"


def _cell_width(table: Mapping[str, list[str]]) -> int:
    return 1 + max(len(cell) for row in table.values() for cell in row)


def _room(table: Mapping[str, list[str]], width: int) -> int:
    """How many hours fit side by side."""
    return max((width - 1 - max(map(len, table))) // _cell_width(table), 1)


def _around_the_worst(hours: Sequence[Hour], most: int) -> range:
    worst = max(range(len(hours)), key=lambda n: hours[n].mean_delay or 0)
    first = max(min(worst - most // 2, len(hours) - most), 0)
    return range(first, min(first + most, len(hours)))
