"""Draws schedules as runways against time.

Each schedule gets a panel, and each runway a horizontal lane in that panel. A mark on the lane is
a landing or a take-off. A line joins the mark to the flight's estimated time of arrival (eta), so
its slant shows the delay. A key is one entry of the legend.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.typing import ColorType

from ..files.text import printable
from ..matrix import Matrix
from ..units import TimeFormatter
from ..views.export import writable
from . import CLOSED, COLOURS, GREY, draw_time_axis, wrapped

# The colour of each category.
Colours = dict[int, ColorType]

# Vertical offsets from a runway's line. A lane has height 1, and the axis points downwards.
_ETA_ROW = -0.4
_LANE_TOP = -0.52
_LANE_BOTTOM = 0.48

# The figure's height in inches: the limits for each lane, and the space for titles and the legend.
_MIN_LANE_INCHES = 0.7
_MAX_LANE_INCHES = 2
_FRAME_INCHES = 2

# The flights' names are written vertically, below their marks. About this many fit side by side.
_NAMES_ACROSS = 80
# The letters that fit below a single lane. Several lanes share this room.
_LETTERS_DOWN = 24
# With room for fewer letters than this, the names are left out.
_LEAST_ROOM_FOR_NAMES = 4
# A name is shortened to a length between these two, depending on the room.
_SHORT_NAME = 8
_LONG_NAME = 12

# Widths in letters: of the whole legend, of one entry's symbol, and of the longest entry.
_LEGEND_LETTERS = 125
_SYMBOL_LETTERS = 5
_LONGEST_KEY = 14

# With more marks than this per runway, marks and lines shrink. Their sizes are in points.
_UNCROWDED_MARKS = 40
_MARK_SIZE = 10.5
_MIN_MARK_SIZE = 2.5
_LINE_WIDTH = 1.2
_MIN_LINE_WIDTH = 0.3

# matplotlib interrupts a line at such a point.
_PEN_UP = (math.nan, math.nan)


class Mark(NamedTuple):
    """One landing or take-off. Categories and runways count from 1, and times are seconds."""

    flight: str
    category: int
    runway: int
    time: int
    eta: int = 0
    operation: str = "arrival"


class Lane(NamedTuple):
    """One runway: its name, and the start and the end of each period in which it is closed."""

    name: str
    closures: Sequence[tuple[int, int]] = ()


def draw_runways(
    figure: Figure,
    schedules: Mapping[str, Sequence[Mark]],
    matrix: Matrix,
    runways: Sequence[Lane],
    label: TimeFormatter = None,
    *,
    with_etas: bool = True,
) -> None:
    """Draw schedules in panels, one below the other, with a shared time axis and legend.

    Args:
        figure: The empty figure to draw on.
        schedules: The marks of each schedule, by the title of its panel.
        matrix: Supplies the categories' names.
        runways: The lanes of every panel.
        label: Formats the times on the axis.
        with_etas: Whether a line joins each mark to its eta.
    """
    all_marks = [mark for marks in schedules.values() for mark in marks]
    times = [mark.time for mark in all_marks]
    if with_etas:
        times += [mark.eta for mark in all_marks]
    begin = min(times, default=0)
    end = max(times, default=0)
    span = end - begin
    colours = category_colours(sorted({mark.category for mark in all_marks}))

    lanes = len(schedules) * len(runways)
    height = max(figure.get_figheight(), _MIN_LANE_INCHES * lanes)
    figure.set_figheight(min(height, _FRAME_INCHES + _MAX_LANE_INCHES * lanes))
    panels = figure.subplots(len(schedules), sharex=True, squeeze=False)[:, 0]
    for panel, (title, marks) in zip(panels, schedules.items(), strict=True):
        panel.set_title(wrapped(title), fontweight="bold", fontsize="medium")
        _draw_lanes(panel, runways, left=begin - span - 2, right=end + span + 2)
        _draw_marks(panel, marks, len(runways), colours, with_etas)
    _name_marks(panels, schedules.values(), span, _LETTERS_DOWN // lanes)
    draw_time_axis(panels[-1], begin, end, label)

    keys = category_keys(matrix, colours)
    if any(mark.operation == "departure" for mark in all_marks):
        keys.append(_key("departure", "^", GREY))
    if with_etas:
        keys.append(_key("eta", "|", GREY))
    closures = [closure for runway in runways for closure in runway.closures]
    if any(closes <= end and reopens > begin for closes, reopens in closures):
        keys.append(Patch(label="closed", **CLOSED))
    draw_legend(figure, keys)


def draw_legend(figure: Figure, keys: Sequence[Artist]) -> None:
    """Draw the legend below the panels, in as many columns as fit."""
    longest = max((len(str(key.get_label())) for key in keys), default=0)
    columns = max(min(len(keys), _LEGEND_LETTERS // (longest + _SYMBOL_LETTERS)), 1)
    figure.legend(
        handles=keys,
        loc="outside lower center",
        ncols=columns,
        columnspacing=1.2,
        handletextpad=0.3,
    )


def category_colours(categories: Sequence[int]) -> Colours:
    """Choose a colour per category. Among the first eight, each always has the same colour."""
    if max(categories, default=0) <= len(COLOURS):
        return {category: COLOURS[category - 1] for category in categories}
    if len(categories) <= len(COLOURS):
        return dict(zip(categories, COLOURS, strict=False))
    spectrum = colormaps["turbo"]
    return {category: spectrum(rank / len(categories)) for rank, category in enumerate(categories)}


def _draw_lanes(panel: Axes, runways: Sequence[Lane], left: int, right: int) -> None:
    """Draw the runways and their closures.

    A closure may be endless, so it is cut off at the times `left` and `right`, both out of view.
    """
    lanes = range(1, len(runways) + 1)
    panel.set_yticks(lanes, [f"Runway {_shortened(runway.name, _LONG_NAME)}" for runway in runways])
    panel.set_ylim(lanes[-1] + _LANE_BOTTOM, 1 + _LANE_TOP)
    panel.tick_params(axis="y", length=0)
    panel.spines["left"].set_visible(False)
    panel.grid(axis="x", alpha=0.25)
    for lane, runway in enumerate(runways, 1):
        panel.axhline(lane, color="#dddddd", linewidth=9, zorder=0)
        for begin, end in runway.closures:
            first = float(max(begin, left))
            last = float(min(end, right))
            panel.broken_barh([(first, max(last - first, 0))], (lane - 0.1, 0.2), **CLOSED)


def _draw_marks(
    panel: Axes, marks: Sequence[Mark], lanes: int, colours: Colours, with_etas: bool
) -> None:
    """Draw the marks of one schedule, and the lines to their etas.

    Each category is plotted in a few calls, since thousands of separate shapes would take seconds.
    """
    crowding = max(len(marks) / lanes / _UNCROWDED_MARKS, 1)
    size = max(_MARK_SIZE / math.sqrt(crowding), _MIN_MARK_SIZE)
    width = max(_LINE_WIDTH / crowding, _MIN_LINE_WIDTH)
    for category, colour in colours.items():
        in_category = [mark for mark in marks if mark.category == category]
        style: dict[str, Any] = {"color": colour, "markersize": size, "linewidth": width}
        for operation, symbol in (("arrival", "o"), ("departure", "^")):
            points = [
                (mark.time, mark.runway) for mark in in_category if mark.operation == operation
            ]
            panel.plot(*_coordinates(points), symbol, markeredgewidth=0, zorder=3, **style)
        etas: list[tuple[float, float]] = []
        delay_lines: list[tuple[float, float]] = []
        if with_etas:
            for mark in in_category:
                eta = (mark.eta, mark.runway + _ETA_ROW)
                etas.append(eta)
                delay_lines += [eta, (mark.time, mark.runway), _PEN_UP]
        panel.plot(*_coordinates(delay_lines), "-", **style)
        panel.plot(*_coordinates(etas), "|", **style)


def _coordinates(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    """Split points into the list of their x and the list of their y."""
    return [float(x) for x, _ in points], [y for _, y in points]


def _name_marks(
    panels: Iterable[Axes], schedules: Iterable[Sequence[Mark]], span: int, letters: int
) -> None:
    """Write the flights' names below their marks, if all the names in all the panels fit.

    `span` is the time shown, and `letters` is the room below each lane.
    """
    least_gap = span / _NAMES_ACROSS
    layouts = [_name_positions(marks, least_gap) for marks in schedules]
    is_crowded = any(x - mark.time > least_gap / 2 for layout in layouts for mark, x in layout)
    if letters < _LEAST_ROOM_FOR_NAMES or is_crowded:
        return
    name_length = min(max(letters, _SHORT_NAME), _LONG_NAME)
    for panel, layout in zip(panels, layouts, strict=True):
        for mark, x in layout:
            panel.annotate(
                _shortened(mark.flight, name_length),
                (x, mark.runway),
                xytext=(0, -9),
                textcoords="offset points",
                rotation=90,
                ha="center",
                va="top",
                fontsize=8.5,
                annotation_clip=False,
            )


def _name_positions(marks: Sequence[Mark], least_gap: float) -> list[tuple[Mark, float]]:
    """Return each mark with the x of its name, moved to the right where names would overlap."""
    positions = []
    last_x_by_runway: dict[int, float] = {}
    for mark in sorted(marks, key=lambda mark: mark.time):
        x = max(float(mark.time), last_x_by_runway.get(mark.runway, -math.inf) + least_gap)
        last_x_by_runway[mark.runway] = x
        positions.append((mark, x))
    return positions


def _shortened(text: str, letters: int) -> str:
    """Make a user's text safe to draw, and shorten it to at most `letters` characters."""
    shown = writable(printable(text)).replace("\t", " ")
    return shown if len(shown) <= letters else shown[: letters - 1] + "\N{HORIZONTAL ELLIPSIS}"


def _key(label: str, marker: str, colour: ColorType) -> Artist:
    """Return one entry of the legend."""
    return Line2D([], [], color=colour, marker=marker, markersize=10, linestyle="", label=label)


def category_keys(matrix: Matrix, colours: Colours) -> list[Artist]:
    """Return the legend's entries for the categories."""
    # So many colours cannot be told apart, and their legend would crowd out the picture.
    if len(colours) > 2 * len(COLOURS):
        return []
    name = matrix.name if matrix.names else "category {}".format
    return [
        _key(_shortened(name(category), _LONGEST_KEY), "o", colour)
        for category, colour in colours.items()
    ]
