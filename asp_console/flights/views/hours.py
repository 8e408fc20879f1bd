"""Traffic hour by hour: how many flights were due, how many landed, and how long they waited."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...common.units import HOUR, MINUTE, Label, since_midnight
from ...common.views.blocks import Picture, Strokes
from ..model.schedule import Hour
from .summary import Summary

# The table runs across the screen, and is folded into at most this many bands.
_MOST_BANDS = 2


def hours_of(summary: Summary) -> tuple[Hour, ...]:
    """The hours of the clock in which some flight is due or lands."""
    label, past_the_hour = summary.label, since_midnight(0, summary.label)

    def hour(time: int) -> int:
        return time - (time + past_the_hour) % HOUR

    due = Counter(hour(flight.eta) for flight in summary.traffic.queue)
    landed = Counter(hour(each.time) for each in summary.landings)
    delays = defaultdict(list)
    for each in summary.landings:
        delays[hour(each.eta)].append(each.delay)
    means = {time: round(sum(own) / len(own), 1) for time, own in delays.items()}
    return tuple(
        Hour(time, due[time], landed[time], means.get(time), label(time) if label else "")
        for time in sorted({*due, *landed})
    )


def hours_picture(hours: Sequence[Hour], fcfs: Sequence[Hour], label: Label) -> Picture:
    """The delays of first come, first served stand below, if they are given and there is room."""

    def delays(own: Sequence[Hour], seconds: int) -> list[str]:
        means = {each.time: each.mean_delay for each in own}
        shown = (means.get(each.time) for each in hours)
        return ["-" if mean is None else f"{mean / seconds:z.0f}" for mean in shown]

    def draw(width: int) -> list[Strokes]:
        digits = 2 if label else 1
        # Two bands of five rows would push the answer off the screen.
        for unit, seconds, below in (("s", 1, fcfs), ("min", MINUTE, fcfs), ("min", MINUTE, ())):
            table = {
                "HOUR": [f"{since_midnight(each.time, label) // HOUR:0{digits}}" for each in hours],
                "due": [str(each.due) for each in hours],
                "landed": [str(each.landed) for each in hours],
                f"delay, {unit}": delays(hours, seconds),
                **({"first come": delays(below, seconds)} if below else {}),
            }
            margin = max(map(len, table))
            cell = 1 + max(len(text) for row in table.values() for text in row)
            if (room := max((width - 1 - margin) // cell, 1)) >= len(hours):
                break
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


def _around_the_worst(hours: Sequence[Hour], most: int) -> range:
    worst = max(range(len(hours)), key=lambda n: hours[n].mean_delay or 0)
    first = max(min(worst - most // 2, len(hours) - most), 0)
    return range(first, min(first + most, len(hours)))
