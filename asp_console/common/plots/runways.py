"""Runways against time: each landing, and the line back to its eta."""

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
from ..units import Label
from ..views.export import writable
from . import COLOURS, GREY, draw_time_axis, wrapped

Colours = dict[int, ColorType]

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
_CLOSED: dict[str, Any] = {"facecolor": "white", "edgecolor": GREY, "hatch": "///"}


class Mark(NamedTuple):
    """One landing or take-off. Categories and runways count from 1."""

    flight: str
    category: int
    runway: int
    time: int
    eta: int = 0
    operation: str = "arrival"


class Lane(NamedTuple):
    """One runway, with the first second and the end of each closure."""

    name: str
    closures: Sequence[tuple[int, int]] = ()


def draw_runways(
    figure: Figure,
    schedules: Mapping[str, Sequence[Mark]],
    matrix: Matrix,
    runways: Sequence[Lane],
    label: Label = None,
    *,
    with_etas: bool = True,
) -> None:
    """A panel per title, one below the other, on one time axis and with one legend."""
    landings = [each for own in schedules.values() for each in own]
    times = [each.time for each in landings] + [each.eta for each in landings if with_etas]
    begin, end = min(times, default=0), max(times, default=0)
    colours = _colours(sorted({each.category for each in landings}))
    lanes = len(schedules) * len(runways)
    height = max(figure.get_figheight(), _LOW_LANE * lanes)
    figure.set_figheight(min(height, _FRAME + _TALL_LANE * lanes))
    panels = figure.subplots(len(schedules), sharex=True, squeeze=False)[:, 0]
    for panel, (title, own) in zip(panels, schedules.items(), strict=True):
        panel.set_title(wrapped(title), fontweight="bold", fontsize="medium")
        _draw_lanes(panel, runways, 2 * begin - end - 2, 2 * end - begin + 2)
        _draw_marks(panel, own, len(runways), colours, with_etas)
    _name_marks(panels, schedules.values(), end - begin, _LETTERS_DOWN // lanes)
    draw_time_axis(panels[-1], begin, end, label)
    keys = _category_keys(matrix, colours)
    if any(each.operation == "departure" for each in landings):
        keys.append(_key("departure", "^", GREY))
    if with_etas:
        keys.append(_key("eta", "|", GREY))
    if any(
        first <= end and reopens > begin for each in runways for first, reopens in each.closures
    ):
        keys.append(Patch(label="closed", **_CLOSED))
    _draw_legend(figure, keys)


def _draw_legend(figure: Figure, keys: Sequence[Artist]) -> None:
    longest = max((len(str(key.get_label())) for key in keys), default=0)
    columns = max(min(len(keys), _LEGEND_LETTERS // (longest + _SYMBOL_LETTERS)), 1)
    figure.legend(
        handles=keys,
        loc="outside lower center",
        ncols=columns,
        columnspacing=1.2,
        handletextpad=0.3,
    )


def _colours(categories: Sequence[int]) -> Colours:
    """A category keeps its colour from one figure to the next, as long as the colours last."""
    if max(categories, default=0) <= len(COLOURS):
        return {category: COLOURS[category - 1] for category in categories}
    if len(categories) <= len(COLOURS):
        return dict(zip(categories, COLOURS, strict=False))
    return {x: colormaps["turbo"](n / len(categories)) for n, x in enumerate(categories)}


def _draw_lanes(panel: Axes, runways: Sequence[Lane], left: int, right: int) -> None:
    """A closure may be endless, so it is cut off at `left` and `right`, which are out of sight."""
    lanes = range(1, len(runways) + 1)
    panel.set_yticks(lanes, [f"Runway {_shortened(x.name, _LONG_NAME)}" for x in runways])
    panel.set_ylim(lanes[-1] + _LANE_BOTTOM, 1 + _LANE_TOP)
    panel.tick_params(axis="y", length=0)
    panel.spines["left"].set_visible(False)
    panel.grid(axis="x", alpha=0.25)
    for lane, runway in enumerate(runways, 1):
        panel.axhline(lane, color="#dddddd", linewidth=9, zorder=0)
        for begin, end in runway.closures:
            first, last = float(max(begin, left)), float(min(end, right))
            panel.broken_barh([(first, max(last - first, 0))], (lane - 0.1, 0.2), **_CLOSED)


def _draw_marks(
    panel: Axes, landings: Sequence[Mark], lanes: int, colours: Colours, with_etas: bool
) -> None:
    """A few long plots, as thousands of separate shapes would take seconds."""
    crowding = max(len(landings) / lanes / _UNCROWDED_MARKS, 1)
    size, width = max(10.5 / math.sqrt(crowding), 2.5), max(1.2 / crowding, 0.3)
    for category, colour in colours.items():
        own = [each for each in landings if each.category == category]
        look: dict[str, Any] = {"color": colour, "markersize": size, "linewidth": width}
        for operation, symbol in (("arrival", "o"), ("departure", "^")):
            points = [(each.time, each.runway) for each in own if each.operation == operation]
            panel.plot(*_coordinates(points), symbol, markeredgewidth=0, zorder=3, **look)
        path: list[tuple[float, float]] = []
        for each in own if with_etas else ():
            path += [(each.eta, each.runway + _ETA_ROW), (each.time, each.runway), _PEN_UP]
        panel.plot(*_coordinates(path), "-", **look)
        panel.plot(*_coordinates(path[::3]), "|", **look)


def _coordinates(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [float(x) for x, _ in points], [y for _, y in points]


def _name_marks(
    panels: Iterable[Axes], schedules: Iterable[Sequence[Mark]], span: int, letters: int
) -> None:
    """All names in all panels, or none."""
    least_gap = span / _NAMES_ACROSS
    places = [_name_places(own, least_gap) for own in schedules]
    strays = any(place - mark.time > least_gap / 2 for own in places for mark, place in own)
    if letters < _LEAST_ROOM_FOR_NAMES or strays:
        return
    for panel, own in zip(panels, places, strict=True):
        for mark, place in own:
            panel.annotate(
                _shortened(mark.flight, min(max(letters, _SHORT_NAME), _LONG_NAME)),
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


def _key(label: str, marker: str, colour: ColorType) -> Artist:
    return Line2D([], [], color=colour, marker=marker, markersize=10, linestyle="", label=label)


def _category_keys(matrix: Matrix, colours: Colours) -> list[Artist]:
    # Too many categories to tell apart by colour would only crowd the picture out.
    if len(colours) > 2 * len(COLOURS):
        return []
    name = matrix.name if matrix.names else "category {}".format
    return [_key(_shortened(name(x), _LONGEST_KEY), "o", colour) for x, colour in colours.items()]
