"""Draws the manual's pictures from real runs: python -m tests.screenshot

For a picture of any other run, drive a `Terminal` and save `draw(terminal)`.
"""

import tempfile
from html import escape
from itertools import groupby

from tests.console.terminal import Terminal
from tests.running import ROOT, asp

PICTURE = ROOT / "docs" / "console.svg"
CELL_WIDTH, CELL_HEIGHT, BASELINE, MARGIN = 8.4, 17, 13, 12
INK, PAPER, BAR = "#e6edf3", "#0d1117", "#30363d"
COLOURS = {
    "cyan": "#56d4dd",
    "brown": "#e3b341",
    "magenta": "#d2a8ff",
    "green": "#56d364",
    "red": "#ff7b72",
    "blue": "#79c0ff",
    "brightblack": "#8b949e",
}


def typed(*lines, words=(), rows=24):
    """The console as it stands once these lines are typed. `words` follow asp in the shell."""
    with tempfile.TemporaryDirectory() as state:
        terminal = Terminal(*words, rows=rows, XDG_STATE_HOME=state).ready()
        terminal.type(*lines)
        terminal.child.close(force=True)
    return terminal


def run():
    return typed("SINGLE", "report-b", "300 150 100", "2", "3 1 5 5", rows=44)


def shapes(cells, top):
    """Each word is placed by itself, so that columns line up in any font."""
    left = MARGIN
    for (is_blank, colour, bold, reverse), run in groupby(
        cells, lambda cell: (cell.data == " ", cell.fg, cell.bold, cell.reverse)
    ):
        text = "".join(cell.data for cell in run)
        width = len(text) * CELL_WIDTH
        if reverse:
            yield (
                f'<rect x="{left:.1f}" y="{top}" width="{width + 1:.1f}" '
                f'height="{CELL_HEIGHT}" fill="{BAR}"/>'
            )
        if not is_blank:
            style = f' fill="{COLOURS[colour]}"' if colour in COLOURS else ""
            style += ' font-weight="bold"' * bold
            yield (
                f'<text x="{left:.1f}" y="{top + BASELINE}" '
                f'textLength="{width:.1f}"{style}>{escape(text)}</text>'
            )
        left += width


def draw(terminal, first=""):
    """The screen as SVG, from the first line that begins with `first` to the last that has text."""
    screen, lines = terminal.screen, terminal.lines
    top = next(y for y, line in enumerate(lines) if line.startswith(first))
    bottom = max(y for y, line in enumerate(lines) if line)
    rows = [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(top, bottom + 1)]
    width, height = 2 * MARGIN + screen.columns * CELL_WIDTH, 2 * MARGIN + len(rows) * CELL_HEIGHT
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" '
            'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14" '
            f'fill="{INK}">',
            f'<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>',
            *("".join(shapes(row, MARGIN + n * CELL_HEIGHT)) for n, row in enumerate(rows)),
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    PICTURE.write_text(draw(run()), encoding="utf-8")
    orders = "ADVANCE 23:44", "CLOSE 27R +600"
    live = typed("LIVE", "example --runways 27L,27R --mps 3", *orders, rows=26)
    (ROOT / "docs" / "live.svg").write_text(draw(live, "> CLOSE"), encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        asp(f"generate --flights 300 --load 0.8 --seed 7 --output '{folder}/day.csv'")
        asp(f"schedule '{folder}/day.csv' --plot '{ROOT / 'docs' / 'day.png'}'")
