"""Creates a figure in the common style, sized for a slide, and renders it to a file."""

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
    "pdf.fonttype": 42,  # TrueType
}
# Metadata that leaves the date out, so that the same result gives the same file.
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Slide(Figure):
    """A figure that a notebook can display without pyplot."""

    def _repr_png_(self) -> bytes:
        """Return the picture that a notebook shows."""
        return _file(self, "png")


def new_figure(draw: Drawing, notify: Notify | None = None) -> Figure:
    """Return a new figure with the drawing on it. `notify` gets a note if a font is missing."""
    with matplotlib.rc_context(_STYLE):
        figure = Slide(figsize=_SLIDE_INCHES, layout="constrained")
        draw(figure)
        has_all_fonts = _choose_fonts(figure.findobj(Text))
        if not has_all_fonts and notify:
            notify("No font here has all the letters of your names. An SVG file keeps them all.")
    return figure


def render(draw: Drawing, form: str, notify: Notify) -> bytes:
    """Return a drawing as the bytes of a file. `form` is "svg", "png" or "pdf"."""
    # An SVG file stores text as text, so the fonts of this machine do not matter.
    return _file(new_figure(draw, None if form == "svg" else notify), form)


def _file(figure: Figure, form: str) -> bytes:
    """Return a finished figure as the bytes of a file."""
    file = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        figure.savefig(file, format=form, metadata=_UNDATED.get(form))
    return file.getvalue()


def _choose_fonts(texts: list[Text]) -> bool:
    """Add installed fonts for the characters that the default font lacks.

    Return whether every character now has a font.
    """
    characters = {ord(letter) for text in texts for letter in text.get_text() if letter != "\n"}
    missing = characters - get_font(findfont(FontProperties())).get_charmap().keys()
    fallbacks = []
    for font in fontManager.ttflist:
        if not missing:
            break
        # The font Last Resort claims every character, but draws each as a box.
        is_last_resort = "lastresort" in font.name.lower().replace(" ", "")
        if font.style != "normal" or is_last_resort:
            continue
        # Some fonts cannot be loaded, such as those of coloured emoji.
        with suppress(OSError, RuntimeError):
            covered = missing & get_font(font.fname).get_charmap().keys()
            if covered:
                missing -= covered
                fallbacks.append(font.name)
    for text in texts:
        if fallbacks and not text.get_text().isascii():
            text.set_fontfamily([*text.get_fontfamily(), *fallbacks])
    return not missing
