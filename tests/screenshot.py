"""Draws the README's two pictures from real runs: python -m tests.screenshot"""

import tempfile
from html import escape
from itertools import groupby

from tests.console.terminal import Terminal
from tests.running import ROOT, asp

PICTURE = ROOT / "docs" / "console.svg"
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 17, 12
COLOURS = {"cyan": "#56d4dd", "brown": "#e3b341", "magenta": "#d2a8ff", "green": "#56d364"}


def run():
    with tempfile.TemporaryDirectory() as state:
        terminal = Terminal(rows=70, XDG_STATE_HOME=state).ready()
        for answer in ["1", "", "", "", "", "-3"]:
            terminal.type(answer)
        terminal.send("logoff\r")
        terminal.exit_status()
    first = next(n for n, line in enumerate(terminal.lines) if line.startswith("Landing 1 "))
    last = next(n for n, line in enumerate(terminal.lines) if line.startswith("Delay"))
    screen = terminal.screen
    return [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(first, last + 1)]


def words(row, y):
    """Each word is placed by itself, so that columns line up in any font."""
    column = 0
    for (is_blank, colour, bold), run in groupby(row, lambda c: (c.data == " ", c.fg, c.bold)):
        text = "".join(cell.data for cell in run)
        if not is_blank:
            style = f' fill="{COLOURS[colour]}"' if colour in COLOURS else ""
            style += ' font-weight="bold"' * bold
            yield (
                f'<text x="{MARGIN + column * CELL_WIDTH:.1f}" y="{y}" '
                f'textLength="{len(text) * CELL_WIDTH:.1f}"{style}>{escape(text)}</text>'
            )
        column += len(text)


def draw(rows):
    width, height = 2 * MARGIN + 80 * CELL_WIDTH, 2 * MARGIN + len(rows) * CELL_HEIGHT
    lines = ["".join(words(row, MARGIN + 13 + n * CELL_HEIGHT)) for n, row in enumerate(rows)]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" '
            'font-family="Menlo, Consolas, monospace" font-size="14" fill="#e6edf3">',
            '<rect width="100%" height="100%" rx="8" fill="#0d1117"/>',
            *lines,
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    PICTURE.write_text(draw(run()), encoding="utf-8")
    asp(f"schedule example --runways 2 --mps 3 --plot '{ROOT / 'docs' / 'schedule.png'}'")
