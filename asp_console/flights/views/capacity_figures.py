"""The matplotlib figures of a capacity study.

One airport is drawn as a bar for each rule of order. A varied setting is drawn as a line for each
rule of order. A varied share of departures is drawn as the capacity envelope: landings against
take-offs.
"""

from itertools import chain, cycle
from typing import TYPE_CHECKING

from ...common.plots import COLOURS, GREY, set_title
from ...common.views.words import FCFS_NAME
from .capacity import CapacityPoint, CapacityView
from .captions import setting_title, value_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ORDER_NAMES = {"FCFS": FCFS_NAME, "free": "Free order"}
# With more points than this, their labels would overlap.
_MAX_LABELLED_POINTS = 12
_LEGEND_COLUMNS = 3


def draw_capacity(view: CapacityView, figure: "Figure") -> None:
    """Draw the figure that suits what the study varies."""
    panel = figure.subplots()
    panel.set_ylabel(f"{view.unit.capitalize()} per hour")
    if not view.has_scenarios:
        subject = "by how far flights may be reordered"
        _draw_bars(panel, view)
    elif view.vary == "departures":
        subject = "for each share of take-offs"
        _draw_envelope(panel, view)
    else:
        subject = f"by {setting_title(view.vary or '')}"
        _draw_lines(panel, view)
    if view.has_scenarios:
        figure.legend(loc="outside lower center", ncols=_LEGEND_COLUMNS)
    panel.set_ylim(bottom=0)
    panel.grid(axis="both" if view.has_scenarios else "y", alpha=0.25)
    set_title(figure, f"Runway capacity with a queue that never empties, {subject}")

    remarks = []
    if any(point.method == "simulation" for line in _lines(view).values() for point in line):
        remarks.append("Black marks are 95% confidence intervals.")
    if view.doubt():
        remarks.append("Not all queues were solved to optimality: the capacity may be higher.")
    panel.set_title(" ".join(remarks), fontsize="small")


def _lines(view: CapacityView) -> dict[str, list[CapacityPoint]]:
    """Return the points of all scenarios, by rule of order."""
    lines: dict[str, list[CapacityPoint]] = {}
    for scenario in view.scenarios:
        for name, point in view.orders(scenario).items():
            lines.setdefault(name, []).append(point)
    return lines


def _styled_lines(view: CapacityView) -> list[tuple[list[CapacityPoint], dict[str, str]]]:
    """Return the points of each rule of order, with its line's colour and label. FCFS is grey."""
    styled = []
    for (name, points), colour in zip(
        _lines(view).items(), chain([GREY], cycle(COLOURS)), strict=False
    ):
        label = _ORDER_NAMES.get(name, f"Maximum position shift {points[0].mps}")
        styled.append((points, {"color": colour, "label": label}))
    return styled


def _draw_interval(panel: "Axes", x: float, point: CapacityPoint) -> None:
    """Mark the confidence interval of a simulated point."""
    if point.method == "simulation":
        panel.plot([x, x], point.interval, "_-", color="black", linewidth=1, markersize=10)


def _draw_bars(panel: "Axes", view: CapacityView) -> None:
    """Draw a bar for each rule of order of the only scenario."""
    orders = view.orders(view.scenarios[0])
    for x, (name, point) in enumerate(orders.items()):
        panel.bar(x, point.per_hour, 0.6, color=GREY if name == "FCFS" else COLOURS[5])
        _draw_interval(panel, x, point)
        if len(orders) <= _MAX_LABELLED_POINTS:
            top = (x, point.interval[1])
            panel.annotate(
                f"{point.per_hour:.1f}", top, (0, 5), textcoords="offset points", ha="center"
            )
    short_names = {"FCFS": "First come,\nfirst served", "free": "Free\norder"}
    ticks = [short_names.get(name, str(point.mps)) for name, point in orders.items()]
    panel.set_xticks(range(len(orders)), ticks)
    panel.set_xlabel("The most places that a flight may move from its place in the queue")
    panel.margins(y=0.1)


def _draw_lines(panel: "Axes", view: CapacityView) -> None:
    """Draw the capacity against the varied setting. Named values get marks without a line."""
    keyword = view.vary or ""
    values = [scenario.fcfs.setting for scenario in view.scenarios]
    positions = [value if isinstance(value, int) else index for index, value in enumerate(values)]
    are_named = isinstance(values[0], str)
    for points, style in _styled_lines(view):
        rates = [point.per_hour for point in points]
        panel.plot(positions, rates, "o" if are_named else "o-", **style)  # type: ignore[arg-type]
        for x, point in zip(positions, points, strict=True):
            _draw_interval(panel, x, point)
    if are_named or len(values) <= _MAX_LABELLED_POINTS:
        panel.set_xticks(positions, [value_words(keyword, value) for value in values])
    panel.set_xlabel(setting_title(keyword).capitalize())
    panel.margins(0.15, 0.3)


def _draw_envelope(panel: "Axes", view: CapacityView) -> None:
    """Draw landings against take-offs. An interval lies along the ray of its share."""
    styled = _styled_lines(view)
    for points, style in styled:
        take_offs = [point.departures_per_hour for point in points]
        landings = [point.arrivals_per_hour for point in points]
        panel.plot(take_offs, landings, "o-", clip_on=False, **style)  # type: ignore[arg-type]
        for point in points:
            if point.method == "simulation":
                share = float(point.setting or 0) / 100
                ends = [(rate * share, rate * (1 - share)) for rate in point.interval]
                panel.plot(*zip(*ends, strict=True), color="black", linewidth=2, zorder=3)
    outermost = styled[-1][0]
    if len(outermost) <= _MAX_LABELLED_POINTS:
        for point in outermost:
            place = (point.departures_per_hour, point.arrivals_per_hour)
            label = f"{point.setting}% take-offs"
            panel.annotate(label, place, (6, 6), textcoords="offset points", fontsize="small")
    panel.set(xlabel="Take-offs per hour", ylabel="Landings per hour")
    panel.margins(0.18, 0.12)
    panel.set_xlim(left=0)
