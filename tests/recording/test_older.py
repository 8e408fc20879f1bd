"""A recording of an older release passes with remarks, and any other change to it fails."""

import re
from pathlib import Path

import pytest

from asp_console.recording.older import OLDER
from tests.running import ROOT, TRANSCRIPTS, asp

RELEASED = ROOT / "tests" / "released"
HERE = Path(__file__).parent
REWRITTEN = HERE / "2-rewritten.txt"


def check(path, old="", new=""):
    text = path.read_text()
    assert old in text
    Path("t.txt").write_text(text.replace(old, new, 1))
    return asp("replay --check t.txt")


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("53% in delay", "0% in delay"),
        ('"tpd": 44225', '"tpd": 20675'),
        ("delay 524000", "delay 180000"),
        ("No schedule exists", "Optimal in total passenger delay"),
        ("Cost to the flights: -13500", "the cost is not known yet"),
        ("Expected 2 numbers but found 3", "The rows disagree"),
    ],
)
def test_a_remark_gives_both(then, now):
    status, _, err = check(RELEASED / "2-corrected.txt")
    both = rf"(line \d+): as recorded: .*{then}.*\n(.*\n)*.*\1: as \w+ since: .*{now}"
    assert (status, bool(re.search(both, err))) == (0, True)


def test_a_replay_shows_the_true_gain_and_says_whose_rules_it_follows():
    _, out, err = asp(f"replay '{RELEASED / '2-corrected.txt'}'")
    assert ("53% in delay" in out, "delay 524000" in out) == (False, True)
    assert "Cost to the flights: -" not in out
    assert "an earlier release's rules" in err


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("2-corrected", "53% in delay", "54% in delay"),
        ("2-corrected", "53% in delay", "0% in delay"),
        ("2-corrected", '"tpd": 44225', '"tpd": 44226'),
        ("2-corrected", '  "obstacles": [],\n', ""),
        ("2-corrected", '"status": "optimal"', '"status":  "optimal"'),
        ("2-corrected", "delay 524000", "delay 524001"),
        ("2-corrected", "but found 3", "but found 4"),
        ("2-corrected", "1 flight must hold", "2 flights must hold"),
        ("2-corrected", "flights: -13500", "flights: -13600"),
        ("2-corrected", "(1 moved, -90 s", "(2 moved, -90 s"),
        ("2-corrected", "tpd,2,476,-30", "tpd,2,476,-31"),
        ("2-flights", "Mean delay 90.8", "# Mean delay 90.8"),
        (
            "2-flights",
            "Optimal in total passenger delay.\n",
            "Optimal in total passenger delay.\nMore.\n",
        ),
        (
            "schedule",
            "A, B cannot all keep their deadlines. Try",
            "A, B cannot all keep their deadlines. Do try",
        ),
        ("programs", "STAGE  1", "STAGE 1"),
    ],
)
def test_any_other_change_fails(name, old, new):
    assert check(RELEASED / f"{name}.txt", old, new).status == 1


def test_no_later_wording_fits_a_line_of_the_four_programs():
    lines = [x for n in "1234" for x in (TRANSCRIPTS / f"e{n}.txt").read_text().splitlines()]
    patterns = [each.now or each.then for assumed in OLDER.values() for each in assumed.wordings]
    assert [line for line in lines if any(re.fullmatch(each, line) for each in patterns)] == []


def test_todays_format_has_no_later_wordings():
    assert check(RELEASED / "2-flights.txt", "format 2", "format 3").status == 1


def test_what_was_rewritten_or_refused_is_the_recordings_word():
    status, out, _ = check(REWRITTEN)
    assert (status, "with 9 results taken on the recording's word" in out) == (0, True)
    assert asp("replay --check --strict t.txt").status == 1


@pytest.mark.parametrize(("name", "taken"), [("1-reworded", 3), ("2-constant", 5)])
def test_reworded_and_rewritten_commands_pass(name, taken):
    status, out, _ = check(HERE / f"{name}.txt")
    assert (status, f"with {taken} results taken" in out) == (0, True)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("1-reworded", "E3     Table E.3", "E3     Table E.5"),
        ("1-reworded", "+35150", "+35151"),
        ("1-reworded", "1x2 3 2x2 3 2", "1x2 2 3x2 2 3"),
        ("1-reworded", "2x2 1x3", "2x3 1x2"),
        ("1-reworded", "2145100  10%", "2145100  11%"),
        ("1-reworded", "none within MPS 2", "none within MPS 3"),
        ("1-reworded", "Gaps in total", "  Gaps in total"),
        ("2-constant", "TPD,1299000,1299000", "TPD,1299000,1299001"),
        ("2-constant", "+599779", "+599778"),
        ("2-constant", "The delay is 105600", "The delay is 105601"),
        ("2-constant", "B707, B707, B747.", "B707, B747, B707."),
        ("2-constant", "105600,True", "105601,True"),
        ("2-constant", '"sequence": [2, 2, 1]', '"sequence": [1, 2, 2]'),
    ],
)
def test_an_edit_to_reworded_or_rewritten_output_fails(name, old, new):
    # Only the edited exchange is played, as VERIFY takes a while.
    opening, *exchanges = (HERE / f"{name}.txt").read_text().split("\n> ")
    exchange = next(each for each in exchanges if old in each)
    Path("one.txt").write_text(f"{opening}\n> {exchange}")
    assert (check(Path("one.txt")).status, check(Path("one.txt"), old, new).status) == (0, 1)


def test_a_figure_that_is_printed_no_more_is_the_recordings_word():
    status, out, err = check(RELEASED / "2-slips.txt")
    assert (status, "taken on the" in out, "printed no more" in err) == (0, True, True)


def test_a_refusal_brings_no_result_with_it():
    assert check(REWRITTEN, "ERROR: schedule has", "Optimal.\nERROR: schedule has").status == 1


def test_exec_plays_an_older_transcript_under_its_own_rules(record):
    text = record(f"EXEC '{RELEASED / '2-lists.txt'}'")
    assert ("QB7101" in text.partition("\n>> ")[2], "ERROR" in text) == (True, False)
    assert asp("replay --check r.txt") == (0, "r.txt: same\n", "")


def test_a_key_of_an_older_release_is_pointed_out():
    key = RELEASED / "backslash.txt"
    Path("t.txt").write_text(key.read_text())
    asp("replay --update t.txt")
    assert "different releases" in asp(f"replay --check t.txt --against '{key}'").out
