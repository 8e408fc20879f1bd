"""Appendix E at a terminal: all of each table is there, and the answer stays in view."""

import re
from collections import Counter
from itertools import groupby

import pytest

from tests.running import TRANSCRIPTS

pytestmark = pytest.mark.slow

TABLES = ["E1", "E2", "E3", "E4"]
FIGURE = re.compile(r"(?<![\w-])-?\d+\b|\bEND\b")


def listing(name):
    return (TRANSCRIPTS / f"{name.lower()}.txt").read_text().splitlines()


def outputs(lines):
    """What follows each input, as the figures of each line."""
    parts = groupby(lines, lambda line: line.startswith((">", "#")))
    return [[FIGURE.findall(line) for line in part] for is_input, part in parts if not is_input]


def replayed(start, *words, columns=80):
    asp = start("replay", *words, columns=columns, rows=250)
    assert asp.exit_status() == 0
    return asp.lines


def follow_the_hint(start, program):
    """Types what the program itself says gives the report's table."""
    asp = start().ready()
    asp.type(program)
    (hint,) = (line for line in asp.lines if line.startswith("  report-"))
    *answers, last = hint.strip().split(" | ")
    asp.type(*answers)
    assert hint in asp.lines
    asp.type(last)
    return asp


def squeezed(lines):
    return [" ".join(line.split()) for line in lines]


@pytest.mark.parametrize("name", TABLES)
def test_every_figure_of_the_1978_lines_is_on_the_screen(start, name):
    shown = replayed(start, name)
    for classic, modern in zip(outputs(listing(name)), outputs(shown), strict=True):
        wanted, found = (Counter(x for line in each for x in line) for each in (classic, modern))
        assert set(wanted) <= set(found)
        # A small figure may be found by chance; these must be there as often as in 1978.
        assert [x for x in wanted - found if len(x) > 1] == []
    titles = ("START", "STAGE", "LANDING ORDER", "INITIAL", "OPTIMAL SEQ", "POSITION", "PERCENT")
    rows = [FIGURE.findall(line) for line in listing(name) if line.startswith(titles)]
    # Each row is looked for below the one before.
    unread = map(FIGURE.findall, shown)
    assert len(rows) >= 10
    assert [row for row in rows if row not in unread] == []


@pytest.mark.parametrize(
    ("program", "name", "first_line"),
    [
        ("SINGLE", "E1", "START FROM CAT. 3 --- 1 5 5 OBJECTIVE= 2 OPT.COST= 758550"),
        ("GROUP", "E4", "START FROM CAT. 3 --- 1 1 1 OBJECTIVE= 2 OPT.COST= 1121500"),
    ],
)
def test_the_example_fits_from_its_optimal_cost_down(start, program, name, first_line):
    lines = listing(name)
    below = lines[lines.index("INIT. COND:") + 2 :]
    stages = list(next(groupby(below, lambda line: line.startswith("STAGE")))[1])
    shown = squeezed(follow_the_hint(start, program).lines)
    rows = list(map(FIGURE.findall, shown[shown.index(first_line) :]))
    assert rows[3 : 3 + len(stages)] == list(map(FIGURE.findall, stages))
    assert any("Landing order" in line for line in shown)


def test_the_closing_table_of_cps_stands_above_the_prompt(start):
    shown = squeezed(follow_the_hint(start, "CPS").lines)
    table = [line for line in squeezed(listing("E2")) if re.match(r"[A-Z]+ [A-Z]+ :", line)]
    assert len(table) == 5
    assert [line for line in table if line.replace(" :", "") not in shown] == []


def test_the_partitioning_of_dual_stands_above_the_prompt(start):
    shown = squeezed(follow_the_hint(start, "DUAL").lines)
    top = shown.index("OPTIMAL PARTITIONING : MINMAX= 636")
    assert shown[top + 3 : top + 5] == ["1 2 2 2 636 418500", "2 2 2 2 636 418500"]


def test_single_names_the_categories_and_says_when_rest_is_counted(start):
    shown = squeezed(follow_the_hint(start, "SINGLE").lines)
    assert shown[0].startswith("R1 |")
    assert "11 3 (DC-9) 2 (B707) 1 4 5 1550 80 80 124000 124000 758550" in shown
    assert "REST is the cost to come before the row's landing, as in Table E.1." in shown


def test_group_on_return_alone_fits_too(start):
    asp = start().ready()
    asp.type("4", *[""] * 6)
    assert "OPT.COST= 758550" in asp.text


def test_group_shows_its_matrix_of_groups(start):
    # From five B707 to five B727: 100 + 4 * 70 / 2 + 4 * 80 / 2, as in Table E.4's stage 1.
    asp = start(rows=50).ready()
    asp.type("4", "report-a", "110 110 130", "2", "1", "5 5 5", "3")
    assert "5 x B707 - 400 450 140 550" in squeezed(asp.lines)


@pytest.mark.parametrize("words", [(), ("--classic",)])
@pytest.mark.parametrize("columns", [80, 47])
def test_no_number_is_split_across_two_lines(start, words, columns):
    shown = set(re.findall(r"\d+", "\n".join(replayed(start, "E2", *words, columns=columns))))
    stages = "\n".join(line for line in listing("E2") if not line.startswith((">", "#")))
    assert set(re.findall(r"\d+", stages)) <= shown


def test_a_paged_table_repeats_only_its_headings(start):
    asp = start(rows=12).ready()
    asp.send("EXEC E2\r")
    pages = []
    while not any(line.endswith("1883250 0") for page in pages for line in page):
        asp.until(lambda: asp.raw.count("[any key: more") > len(pages))
        asp.see("skip the rest]")
        pages.append(squeezed(asp.lines))
        asp.send(" ")
    with_stages = [page for page in pages if any(re.match(r"\d+ . . . . . \d{3}", x) for x in page)]
    assert len(with_stages) > 1
    for page in with_stages:
        assert "STAGE FROM TO LEFT PASS TIME SUBT1 COST SUBT2 REST" in page
    assert asp.raw.count("OPT.COST= 1883250") == 1


def test_the_banner_says_how_to_switch_the_lines_of_1978(start):
    asp = start().ready()
    assert "CLASSIC ON" in asp.text
    for line, is_classic in [("classic on", True), ("CLASSIC OFF", False), ("classic", True)]:
        asp.type(line, "solve --planes 1,1,1")
        below = asp.text.rpartition("> solve")[2]
        assert ("SUBT1=" in below, "R1 |" in below) == (is_classic, not is_classic)


def test_a_program_says_that_a_matrix_has_no_passengers(start):
    asp = start().ready()
    asp.type("1", "icao", "", "")
    assert "each aircraft counts as one" in asp.text


def test_a_step_that_is_longer_than_the_screen_is_paged(start):
    asp = start("replay", "--step", "E2")
    for step in range(9):
        asp.see(f"] {step}/")
        asp.send(" ")
    asp.see("[any key: more")
    assert "OPT.COST= 1883250" in asp.text
    asp.send(" ")
    asp.see("] 9/")
    assert "1729 2383800" in asp.text
