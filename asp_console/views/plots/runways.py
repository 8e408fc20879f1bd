"""Runways against time: each landing, and the line back to its eta."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.typing import ColorType

from ...formats.text import printable
from ...model.plan import Plan, plan_queue
from ..export import writable
from ..schedules import Chart, Mark
from ..words import FIRST_COME
from .canvas import COLOURS, GREY, TITLE_LETTERS, draw_time_axis

# Each runway has a lane of height 1, counted downwards; these are distances from its line.
_ETA_ROW, _LANE_TOP, _LANE_BOTTOM = -0.4, -0.52, 0.48
# About this many names fit side by side, and this many letters below one runway of one.
_NAMES_ACROSS, _LETTERS_DOWN = 80, 24
# With room for fewer letters than the first there are no names; others are cut to within these.
_LEAST_ROOM_FOR_NAMES, _SHORT_NAME, _LONG_NAME = 4, 8, 12
# The letters that fit across the legend, and those that a key's symbol takes.
_LEGEND_LETTERS, _SYMBOL_LETTERS = 125, 5
_LONGEST_KEY = 14
# With more marks than this on a runway, they are drawn smaller.
_UNCROWDED_MARKS = 40
# The figure's height in inches: the least and the most for a lane, and the rest.
_LOW_LANE, _TALL_LANE, _FRAME = 0.7, 2, 2
_PEN_UP = math.nan, math.nan


def plan_charts(plan: Plan) -> dict[str, Chart]:
    """The plan and, if the aircraft came as a queue, that queue's own landings below it."""
    plans = {"Best grouped order" if plan.problem.grouped else "Optimal": plan}
    if plan.problem.queue is not None:
        plans[FIRST_COME] = plan_queue(plan.problem)
    matrix, charts = plan.problem.matrix, {}
    runways = [str(number) for number in range(1, len(plan.runways) + 1)]
    for name, each in plans.items():
        marks = [Mark(matrix.name(x), x, runway + 1, time) for time, runway, x in each.landings]
        title = f"{name}: last landing at {each.llt:,} s, delay {each.tpd:,} passenger-seconds"
        charts[title] = Chart(matrix, runways, marks)
    return charts


def draw_charts(figure: Figure, charts: dict[str, Chart]) -> None:
    """A panel per title, one below the other, on one time axis and with one legend."""
    first = next(iter(charts.values()))
    marks = [mark for chart in charts.values() for mark in chart.marks]
    times = [time for mark in marks for time in (mark.time, mark.eta) if time is not None]
    begin, end = min(times, default=0), max(times, default=0)
    colours = _colours(sorted({mark.category for mark in marks}))
    lanes = len(charts) * len(first.runways)
    height = max(figure.get_figheight(), _LOW_LANE * lanes)
    figure.set_figheight(min(height, _FRAME + _TALL_LANE * lanes))
    panels = figure.subplots(len(charts), sharex=True, squeeze=False)[:, 0]
    for panel, (title, chart) in zip(panels, charts.items(), strict=True):
        wrapped = textwrap.fill(printable(title), TITLE_LETTERS)
        panel.set_title(wrapped, fontweight="bold", fontsize="medium")
        _draw_lanes(panel, chart, 2 * begin - end - 2, 2 * end - begin + 2)
        _draw_marks(panel, chart, colours)
    _name_marks(panels, list(charts.values()), end - begin, _LETTERS_DOWN // lanes)
    draw_time_axis(panels[-1], begin, end, first.label)
    is_closed = any(start <= end and stop > begin for _, start, stop in first.closures)
    keys = _legend(first, marks, colours, is_closed)
    longest = max((len(str(key.get_label())) for key in keys), default=0)
    columns = max(min(len(keys), _LEGEND_LETTERS // (longest + _SYMBOL_LETTERS)), 1)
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


def _draw_lanes(panel: Axes, chart: Chart, left: int, right: int) -> None:
    """A closure may be endless, so it is cut off at `left` and `right`, which are out of sight."""
    lanes = range(1, len(chart.runways) + 1)
    panel.set_yticks(lanes, [f"Runway {_shortened(name, _LONG_NAME)}" for name in chart.runways])
    panel.set_ylim(lanes[-1] + _LANE_BOTTOM, 1 + _LANE_TOP)
    panel.tick_params(axis="y", length=0)
    panel.spines["left"].set_visible(False)
    panel.grid(axis="x", alpha=0.25)
    for lane in lanes:
        panel.axhline(lane, color="#dddddd", linewidth=9, zorder=0)
    for lane, begin, end in chart.closures:
        first, last = max(begin, left), min(end, right)
        span = [(float(first), float(max(last - first, 0)))]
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


def _name_marks(panels: Iterable[Axes], charts: Sequence[Chart], span: int, letters: int) -> None:
    """All names in all panels, or none."""
    least_gap = span / _NAMES_ACROSS
    places = [_name_places(chart.marks, least_gap) for chart in charts]
    strays = any(place - mark.time > least_gap / 2 for own in places for mark, place in own)
    if letters < _LEAST_ROOM_FOR_NAMES or strays:
        return
    for panel, own in zip(panels, places, strict=True):
        for mark, place in own:
            panel.annotate(
                _shortened(mark.name, min(max(letters, _SHORT_NAME), _LONG_NAME)),
                (place, mark.runway),
                xytext=(0, -9),
                textcoords="offset points",
                rotation=90,
                ha="center",
                va="top",
                fontsize=8.5,
                annotation_clip=False,
            )


def _name_places(marks: Sequence[Mark], least_gap: float) -> list[tuple[Mark, float]]:
    """Names are moved to the right where they would overlap."""
    places = []
    last_place: dict[int, float] = {}
    for mark in sorted(marks, key=lambda mark: mark.time):
        place = max(float(mark.time), last_place.get(mark.runway, -math.inf) + least_gap)
        last_place[mark.runway] = place
        places.append((mark, place))
    return places


def _shortened(text: str, letters: int) -> str:
    shown = writable(printable(text)).replace("\t", " ")
    return shown if len(shown) <= letters else shown[: letters - 1] + "\N{HORIZONTAL ELLIPSIS}"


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
            keys.append(key(_shortened(name, _LONGEST_KEY), "o", colour))
    if any(mark.departs for mark in marks):
        keys.append(key("departure", "^", GREY))
    if any(mark.eta is not None for mark in marks):
        keys.append(key("eta", "|", GREY))
    if is_closed:
        keys.append(Patch(facecolor="white", edgecolor=GREY, hatch="///", label="closed"))
    return keys
