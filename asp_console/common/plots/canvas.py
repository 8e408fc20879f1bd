"""The slide that every figure is drawn on, and its way into a file."""

import io
import warnings
from contextlib import suppress
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text

from ..files.text import Notify
from . import Drawing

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


class Slide(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows it without pyplot."""
        return _file(self, "png")


def drawn(draw: Drawing, notify: Notify | None = None) -> Figure:
    """What `draw` puts on an empty slide. `notify` hears of letters that no font has."""
    with matplotlib.rc_context(_STYLE):
        figure = Slide(figsize=_SLIDE_INCHES, layout="constrained")
        draw(figure)
        if not _choose_fonts(figure.findobj(Text)) and notify:
            notify("No font here has all the letters of your names. An SVG file keeps them all.")
    return figure


def render(draw: Drawing, form: str, notify: Notify) -> bytes:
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
