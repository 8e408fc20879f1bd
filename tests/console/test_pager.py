"""The pager keeps the lines of a wrapped row on one page."""

import pytest

from asp_console.common.views.blocks import Verbatim, grid
from asp_console.common.views.screen import Screen
from asp_console.console import pager

PAUSE = "<pause>"


@pytest.fixture
def pages(monkeypatch, capsys):
    """Show a block on a terminal of 40 columns, and return the text of each page."""

    def show(block, rows, classic=False):
        for name, value in {"COLUMNS": 40, "LINES": rows, "FORCE_COLOR": 1}.items():
            monkeypatch.setenv(name, str(value))
        monkeypatch.setattr(pager, "wait_for_key", lambda hint: print(PAUSE))
        pager.page(Screen(classic), [block], rows_after=0)
        found = capsys.readouterr().out.split(f"{PAUSE}\n")
        assert len(found) > 1
        assert all(page.count("\n") < rows for page in found)
        return found

    return show


def table(words):
    return grid(["NAME", "REASON"], [(f"row{n}", f"{'word ' * words}end") for n in range(9)], "lw")


@pytest.mark.parametrize("rows", [9, 10, 11])
@pytest.mark.parametrize(
    ("block", "classic"),
    [
        (table(14), False),
        (table(14), True),
        (Verbatim([f"row {'word ' * 14}end"] * 9, folds=True), False),
    ],
)
def test_a_wrapped_row_is_not_split(pages, block, classic, rows):
    found = pages(block, rows, classic)
    assert [page.count("row") for page in found] == [page.count("end") for page in found]
    assert "".join(found).count("word") == 9 * 14


def test_a_row_taller_than_the_screen_is_split_so_that_none_of_it_scrolls_away(pages):
    assert "".join(pages(table(60), 8)).count("word") == 9 * 60
