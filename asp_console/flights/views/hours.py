"""Traffic hour by hour: how many flights were due, how many landed, and how long they waited."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...common.units import HOUR, MINUTE, TimeFormatter, since_midnight
from ...common.views.blocks import Picture, StyledLine
from ..model.schedule import Hour
from .summary import Summary

# The table has a column per hour. If it is wider than the screen, it wraps into at most this many
# bands, one below the other.
_MAX_BANDS = 2


def hours_of(summary: Summary) -> tuple[Hour, ...]:
    """Return the traffic in each clock hour in which a flight is due or lands."""
    label = summary.label
    # Time 0 need not be a full hour of the clock.
    clock_at_zero = since_midnight(0, label)

    def start_of_hour(time: int) -> int:
        return time - (time + clock_at_zero) % HOUR

    due = Counter(start_of_hour(flight.eta) for flight in summary.traffic.queue)
    landed = Counter(start_of_hour(landing.time) for landing in summary.landings)
    delays = defaultdict(list)
    for landing in summary.landings:
        delays[start_of_hour(landing.eta)].append(landing.delay)
    means = {time: round(sum(seconds) / len(seconds), 1) for time, seconds in delays.items()}
    return tuple(
        Hour(time, due[time], landed[time], means.get(time), label(time) if label else "")
        for time in sorted({*due, *landed})
    )


def hours_picture(hours: Sequence[Hour], fcfs: Sequence[Hour], label: TimeFormatter) -> Picture:
    """Return the hourly table as a picture that adapts to the width of the screen.

    `fcfs` has the hours under first come, first served, or is empty. Its delays are shown in an
    extra row if there is room.
    """

    def delay_cells(source: Sequence[Hour], unit_seconds: int) -> list[str]:
        mean_at = {hour.time: hour.mean_delay for hour in source}
        means = (mean_at.get(hour.time) for hour in hours)
        return ["-" if mean is None else f"{mean / unit_seconds:z.0f}" for mean in means]

    def rows_in(unit: str, unit_seconds: int, with_fcfs: bool) -> dict[str, list[str]]:
        digits = 2 if label else 1
        rows = {
            "HOUR": [f"{since_midnight(hour.time, label) // HOUR:0{digits}}" for hour in hours],
            "due": [str(hour.due) for hour in hours],
            "landed": [str(hour.landed) for hour in hours],
            f"delay, {unit}": delay_cells(hours, unit_seconds),
        }
        if with_fcfs and fcfs:
            rows["FCFS delay"] = delay_cells(fcfs, unit_seconds)
        return rows

    def draw(width: int) -> list[StyledLine]:
        # Take the first layout that fits one band. If none does, the last is used: it has no FCFS
        # row, since two bands of five rows would push the verdict off the screen.
        for layout in (("s", 1, True), ("min", MINUTE, True), ("min", MINUTE, False)):
            rows = rows_in(*layout)
            margin = max(map(len, rows))
            cell_width = 1 + max(len(text) for row in rows.values() for text in row)
            hours_per_band = max((width - 1 - margin) // cell_width, 1)
            if hours_per_band >= len(hours):
                break

        shown = _around_the_worst(hours, _MAX_BANDS * hours_per_band)
        lines: list[StyledLine] = []
        for first in shown[::hours_per_band]:
            end = min(first + hours_per_band, shown.stop)
            for name, row in rows.items():
                cells = "".join(text.rjust(cell_width) for text in row[first:end])
                lines.append([(name.ljust(margin) + cells, "bold cyan" if name == "HOUR" else "")])
        if len(shown) < len(hours):
            begin = hours[shown.start].clock or f"{hours[shown.start].time} s"
            lines.append([(f"{len(shown)} of {len(hours):,} hours, from {begin}.", "dim")])
        return lines

    return Picture(draw)


def _around_the_worst(hours: Sequence[Hour], count: int) -> range:
    """Return the indices of up to `count` hours, centred on the hour with the highest delay."""
    worst = max(range(len(hours)), key=lambda index: hours[index].mean_delay or 0)
    first = max(min(worst - count // 2, len(hours) - count), 0)
    return range(first, min(first + count, len(hours)))
