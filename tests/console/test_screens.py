"""What results and help look like on a screen."""

import re

import pytest

from tests.running import QUEUE, asp, dialogue

CHAPTER_5 = f"--matrix report-b --start 2 --sequence {QUEUE}"
CASE_7 = "--matrix report-b --start 2 --planes 1,5,5"
LINES = [
    f"solve {CASE_7}",
    f"solve {CASE_7} --grouped",
    f"solve {CHAPTER_5} --mps 5",
    f"solve {CASE_7} --runways 2",
    f"evaluate {CHAPTER_5}",
    f"compare {CHAPTER_5} --mps 5",
    f"sweep {CHAPTER_5}",
    f"pareto {CHAPTER_5} --mps 5",
    f"analyze {CASE_7}",
]


def screen(line):
    return asp(f"{line} --format table").out


def test_a_result_ends_with_its_answer():
    assert screen(f"solve {CASE_7}").splitlines()[-2:] == [
        "Landing order: 4 B707, 1 B747, 1 B707, 5 DC-9. Last landing 1050 s.",
        "Delay 758550 passenger-seconds (optimal); mean delay 489 s per passenger.",
    ]


def test_categories_without_names_are_not_mistaken_for_counts():
    shown = screen("evaluate 2,1,1,1,1,2,2 --matrix '1 2; 2 1'")
    assert "Landing order: 1 of cat.2, 4 of cat.1, 2 of cat.2." in shown


def test_a_loss_is_reported_as_a_loss():
    # FCFS lands at 0 and 10; the full aircraft first makes the empty one wait 53 s.
    shown = screen("solve --matrix '1 10; 53 1' --passengers 0,9 --sequence 1,2")
    assert re.search(r"POSITION SHIFTING +0 +1 +-1 +-43 +90\nPERCENT GAINS +-430 +100\n", shown)


def test_sweep_mentions_ties():
    assert "can tie" in screen(f"sweep {CHAPTER_5}")


@pytest.mark.slow
@pytest.mark.parametrize("line", [*LINES, "solve --matrix recat-eu --planes 9,9,9,9,9,9"])
def test_no_number_is_broken_at_60_columns(line, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "200")
    wide = screen(line)
    monkeypatch.setenv("COLUMNS", "60")
    narrow = screen(line)
    assert max(map(len, narrow.splitlines())) <= 60
    assert set(re.findall(r"\d{4,}(?! s\n)", wide)) <= set(re.findall(r"\d+", narrow))


@pytest.mark.slow
def test_every_term_in_capitals_has_help():
    runs = [dialogue(program, *[""] * 5, "2") for program in "1234"]
    words = set(re.findall(r"\b[A-Z][A-Z\d]+(?:\.COST)?\b", "".join([*runs, *map(screen, LINES)])))
    plain = "AFTER AND B707 B747 COSTS DC EACH ELSE ENTER ERROR FOR HIT I2 LAND MAXIMUM MORE OF OR"
    plain += " SECONDS THAN THE TYPE"
    terms = (words - set(plain.split())) | {"reasonable", "pure tsp", "first come", "Dear's tail"}
    assert [term for term in sorted(terms) if "ERROR" in dialogue(f'HELP "{term}"')] == []
