"""Runways against time: each landing, and the line back to its eta."""

import math
import re
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.typing import ColorType

from ...formats.text import printable
from .canvas import COLOURS, GREY
from .charts import Chart, Mark

# Each runway has a lane of height 1, counted downwards; these are distances from its line.
_ETA_ROW, _LANE_TOP, _LANE_BOTTOM = -0.4, -0.52, 0.48
# About this many names fit side by side, and this many letters below one runway of one.
_NAMES_ACROSS, _LETTERS_DOWN = 80, 24
_LEGEND_LETTERS, _UNCROWDED_MARKS = 125, 40
_PEN_UP = math.nan, math.nan
_TICK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_DAY, _MOST_TICKS = 86400, 8
_CLOCK = re.compile(r"(\d\d):(\d\d):(\d\d)")


def draw_charts(figure: Figure, charts: dict[str, Chart]) -> None:
    """A panel per title, one below the other, on one time axis and with one legend."""
    first = next(iter(charts.values()))
    marks = [mark for chart in charts.values() for mark in chart.marks]
    times = [time for mark in marks for time in (mark.time, mark.eta) if time is not None]
    begin, end = min(times, default=0), max(times, default=0)
    colours = _colours(sorted({mark.category for mark in marks}))
    lanes = len(charts) * len(first.runways)
    figure.set_figheight(min(max(figure.get_figheight(), 0.7 * lanes), 2 + 2 * lanes))
    panels = figure.subplots(len(charts), sharex=True, squeeze=False)[:, 0]
    for panel, (title, chart) in zip(panels, charts.items(), strict=True):
        panel.set_title(textwrap.fill(printable(title), 85), fontweight="bold", fontsize="medium")
        _draw_lanes(panel, chart)
        _draw_marks(panel, chart, colours)
        _name_marks(panel, chart.marks, (end - begin) / _NAMES_ACROSS, _LETTERS_DOWN // lanes)
    _draw_time_axis(panels[-1], begin, end, first.label)
    is_closed = any(start <= end and stop > begin for _, start, stop in first.closures)
    keys = _legend(first, marks, colours, is_closed)
    longest = max((len(str(key.get_label())) for key in keys), default=0)
    columns = max(min(len(keys), _LEGEND_LETTERS // (longest + 5)), 1)
    figure.legend(
        handles=keys,
        loc="outside lower center",
        ncols=columns,
        columnspacing=1.2,
        handletextpad=0.3,
    )


def _colours(categories: Sequence[int]) -> dict[int, ColorType]:
    """A category keeps its colour from one figure to the next, as long as the colours last."""
    if max(categories, default=0) <= len(COLOURS):
        return {category: COLOURS[category - 1] for category in categories}
    if len(categories) <= len(COLOURS):
        return dict(zip(categories, COLOURS, strict=False))
    return {x: colormaps["turbo"](n / len(categories)) for n, x in enumerate(categories)}


def _draw_lanes(panel: Axes, chart: Chart) -> None:
    lanes = range(1, len(chart.runways) + 1)
    panel.set_yticks(lanes, [f"Runway {_shortened(name, 12)}" for name in chart.runways])
    panel.set_ylim(lanes[-1] + _LANE_BOTTOM, 1 + _LANE_TOP)
    panel.tick_params(axis="y", length=0)
    panel.spines["left"].set_visible(False)
    panel.grid(axis="x", alpha=0.25)
    for lane in lanes:
        panel.axhline(lane, color="#dddddd", linewidth=9, zorder=0)
    for lane, begin, end in chart.closures:
        span = [(float(begin), float(end - begin))]
        panel.broken_barh(span, (lane - 0.1, 0.2), facecolor="white", edgecolor=GREY, hatch="///")


def _draw_marks(panel: Axes, chart: Chart, colours: dict[int, ColorType]) -> None:
    """A few long plots, as thousands of separate shapes would take seconds."""
    crowding = max(len(chart.marks) / len(chart.runways) / _UNCROWDED_MARKS, 1)
    size, width = max(10.5 / math.sqrt(crowding), 2.5), max(1.2 / crowding, 0.3)
    for category, colour in colours.items():
        marks = [mark for mark in chart.marks if mark.category == category]
        look: dict[str, Any] = {"color": colour, "markersize": size, "linewidth": width}
        for departs, symbol in ((False, "o"), (True, "^")):
            points = [(m.time, m.runway) for m in marks if m.departs == departs]
            panel.plot(*_coordinates(points), symbol, markeredgewidth=0, zorder=3, **look)
        path: list[tuple[float, float]] = []
        for mark in marks:
            if mark.eta is not None:
                path += [(mark.eta, mark.runway + _ETA_ROW), (mark.time, mark.runway), _PEN_UP]
        panel.plot(*_coordinates(path), "-", **look)
        panel.plot(*_coordinates(path[::3]), "|", **look)


def _coordinates(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [float(x) for x, _ in points], [y for _, y in points]


def _name_marks(panel: Axes, marks: Sequence[Mark], least_gap: float, letters: int) -> None:
    """All names or none: they are moved a little to the right where they would overlap."""
    places = []
    last_place: dict[int, float] = {}
    for mark in sorted(marks, key=lambda mark: mark.time):
        place = max(float(mark.time), last_place.get(mark.runway, -math.inf) + least_gap)
        last_place[mark.runway] = place
        places.append((mark, place))
    if letters < 4 or any(place - mark.time > least_gap / 2 for mark, place in places):
        return
    for mark, place in places:
        panel.annotate(
            _shortened(mark.name, min(max(letters, 8), 12)),
            (place, mark.runway),
            xytext=(0, -9),
            textcoords="offset points",
            rotation=90,
            ha="center",
            va="top",
            fontsize=8.5,
            annotation_clip=False,
        )


def _shortened(text: str, letters: int) -> str:
    shown = printable(text).replace("\t", " ")
    return shown if len(shown) <= letters else shown[: letters - 1] + "\N{HORIZONTAL ELLIPSIS}"


def _draw_time_axis(panel: Axes, begin: int, end: int, label: Callable[[int], str] | None) -> None:
    margin = max((end - begin) * 0.04, 1)
    panel.set_xlim(begin - margin, end + margin)
    if label is None:
        panel.set_xlabel("Time (s)")
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.locator_params(axis="x", integer=True)
        return
    least = (end - begin) / _MOST_TICKS
    step = next((each for each in _TICK_STEPS if each >= least), math.ceil(least / _DAY) * _DAY)
    ticks = range(begin + _seconds_to_round_time(label(begin), step), end + 1, step)
    panel.set_xticks(ticks, [_on_two_lines(label(tick)) for tick in ticks])


def _seconds_to_round_time(written: str, step: int) -> int:
    clock = _CLOCK.search(written)
    hours, minutes, seconds = map(int, clock.groups()) if clock else (0, 0, 0)
    return -(3600 * hours + 60 * minutes + seconds) % min(step, _DAY)


def _on_two_lines(written: str) -> str:
    """The clock time above its date."""
    clock = _CLOCK.search(written)
    if not clock or not clock.start():
        return written
    return f"{written[clock.start() :]}\n{written[: clock.start()].rstrip('T ')}"


def _legend(
    chart: Chart, marks: Sequence[Mark], colours: dict[int, ColorType], is_closed: bool
) -> list[Artist]:
    def key(label: str, marker: str, colour: ColorType) -> Artist:
        return Line2D([], [], color=colour, marker=marker, markersize=10, linestyle="", label=label)

    keys = []
    # Too many categories to tell apart by colour would only crowd the picture out.
    if len(colours) <= 2 * len(COLOURS):
        for category, colour in colours.items():
            name = chart.matrix.name(category) if chart.matrix.names else f"category {category}"
            keys.append(key(_shortened(name, 14), "o", colour))
    if any(mark.departs for mark in marks):
        keys.append(key("departure", "^", GREY))
    if any(mark.eta is not None for mark in marks):
        keys.append(key("eta", "|", GREY))
    if is_closed:
        keys.append(Patch(facecolor="white", edgecolor=GREY, hatch="///", label="closed"))
    return keys
