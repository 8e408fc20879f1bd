"""The one look of all figures, their axis of time, and their way into a file."""

import io
import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text

from ...formats.text import Notify
from ...model.times import DAY, Label
from ..hours import CLOCK, since_midnight

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
GREY = "#777777"
# So many fit across a slide.
TITLE_LETTERS = 85

_SLIDE_INCHES = (11, 6.2)
_STYLE: dict[Any, Any] = {
    "font.size": 13,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "savefig.dpi": 150,
    # A $ in a flight's name is a dollar, not the start of a formula.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    # Text can be searched and edited, and the same result gives the same file.
    "svg.fonttype": "none",
    "svg.hashsalt": "asp",
    "pdf.fonttype": 42,
}
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
# At either end, as a share of the time shown.
_MARGIN = 0.04
_TICK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)
_MOST_TICKS = 8


class Slide(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows it without pyplot."""
        return _file(self, "png")


def drawn(draw: Callable[[Figure], None], notify: Notify | None = None) -> Figure:
    """What `draw` puts on an empty slide. `notify` hears of letters that no font has."""
    with matplotlib.rc_context(_STYLE):
        figure = Slide(figsize=_SLIDE_INCHES, layout="constrained")
        draw(figure)
        if not _choose_fonts(figure.findobj(Text)) and notify:
            notify("No font here has all the letters of your names. An SVG file keeps them all.")
    return figure


def render(draw: Callable[[Figure], None], form: str, notify: Notify) -> bytes:
    """The figure as the bytes of an svg, png or pdf file."""
    return _file(drawn(draw, None if form == "svg" else notify), form)


def _file(figure: Figure, form: str) -> bytes:
    file = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        figure.savefig(file, format=form, metadata=_UNDATED.get(form))
    return file.getvalue()


def _choose_fonts(texts: list[Text]) -> bool:
    """Adds installed fonts for the letters that the usual one lacks. False if some still lack."""
    letters = {ord(letter) for text in texts for letter in text.get_text() if letter != "\n"}
    missing = letters - get_font(findfont(FontProperties())).get_charmap().keys()
    further = []
    for font in fontManager.ttflist:
        # That font has a box for every letter.
        if (
            missing
            and font.style == "normal"
            and "lastresort" not in font.name.lower().replace(" ", "")
        ):
            # Nor can every font be loaded, as those of coloured pictures cannot.
            with suppress(OSError, RuntimeError):
                if found := missing & get_font(font.fname).get_charmap().keys():
                    missing -= found
                    further.append(font.name)
    for text in texts:
        if further and not text.get_text().isascii():
            text.set_fontfamily([*text.get_fontfamily(), *further])
    return not missing


def draw_time_axis(panel: Axes, begin: int, end: int, label: Label) -> None:
    margin = max((end - begin) * _MARGIN, 1)
    panel.set_xlim(begin - margin, end + margin)
    if label is None:
        panel.set_xlabel("Time (s)")
        panel.xaxis.set_major_formatter("{x:,.0f}")
        panel.locator_params(axis="x", integer=True)
        return
    least = (end - begin) / _MOST_TICKS
    step = next((each for each in _TICK_STEPS if each >= least), math.ceil(least / DAY) * DAY)
    ticks = range(begin + -since_midnight(begin, label) % min(step, DAY), end + 1, step)
    panel.set_xticks(ticks, [_on_two_lines(label(tick)) for tick in ticks])


def _on_two_lines(written: str) -> str:
    """The clock time above its date."""
    clock = CLOCK.search(written)
    if not clock or not clock.start():
        return written
    return f"{written[clock.start() :]}\n{written[: clock.start()].rstrip('T ')}"
