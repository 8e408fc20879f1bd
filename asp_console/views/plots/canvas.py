"""The one look of all figures, and their way into a file."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ...formats.text import Notify

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
GREY = "#777777"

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


def render(draw: Callable[[Figure], None], form: str, notify: Notify) -> bytes:
    """What `draw` puts on an empty slide, as the bytes of an svg, png or pdf file."""
    file = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        figure = Figure(figsize=_SLIDE_INCHES, layout="constrained")
        draw(figure)
        figure.savefig(file, format=form, metadata=_UNDATED.get(form))
    if form != "svg" and any("missing from" in str(each.message) for each in complaints):
        notify("The plot's font lacks some letters of your names. An SVG file keeps them all.")
    return file.getvalue()
