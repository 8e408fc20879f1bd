"""A recording of an older release is checked under the rules of its day."""

import re
from pathlib import Path

import pytest

from tests.running import ROOT, asp

RELEASED = ROOT / "tests" / "released"
HERE = Path(__file__).parent
REWRITTEN = HERE / "2-rewritten.txt"


def check(path, old="", new=""):
    text = path.read_text()
    assert old in text
    Path("t.txt").write_text(text.replace(old, new, 1))
    return asp("replay --check t.txt")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("53% in delay", "0% in delay"),
        ('"tpd": 44225', '"tpd": 20675'),
        ("delay 524000", "delay 180000"),
        ("No schedule exists", "Optimal in delay per flight"),
        ("Cost to the flights: -13500", "the cost is not known yet"),
    ],
)
def test_a_warning_gives_the_old_and_the_corrected_result(then, now):
    status, _, err = check(RELEASED / "2-corrected.txt")
    both = rf"(line \d+): as recorded: .*{then}.*\n(.*\n)*.*\1: as \w+ since: .*{now}"
    assert (status, bool(re.search(both, err))) == (0, True)


@pytest.mark.slow
def test_a_replay_shows_the_true_gain_and_says_whose_rules_it_follows():
    _, out, err = asp(f"replay '{RELEASED / '2-corrected.txt'}'")
    assert ("53% in delay" in out, "delay 524000" in out) == (False, True)
    assert "Cost to the flights: -" not in out
    assert "an earlier release's rules" in err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("2-corrected", "53% in delay", "54% in delay"),
        ("2-corrected", "53% in delay", "0% in delay"),
        ("2-corrected", '"tpd": 44225', '"tpd": 44226'),
        ("2-corrected", '"status": "optimal"', '"status": "feasible"'),
        ("2-corrected", "delay 524000", "delay 524001"),
        ("2-corrected", "1 flight must hold", "2 flights must hold"),
        ("2-corrected", "flights: -13500", "flights: -13600"),
        ("2-corrected", "(1 moved, -90 s", "(2 moved, -90 s"),
        ("2-corrected", "tpd,2,476,-30", "tpd,2,476,-31"),
        ("2-flights", "Mean delay 90.8", "Mean delay 90.9"),
        ("schedule", "A, B cannot all keep", "A, C cannot all keep"),
        ("programs", "STAGE  1", "STAGE 1"),
    ],
)
def test_a_changed_result_fails(name, old, new):
    assert check(RELEASED / f"{name}.txt", old, new).status == 1


@pytest.mark.parametrize("path", [REWRITTEN, HERE / "1-reworded.txt", RELEASED / "2-slips.txt"])
def test_old_help_and_old_refusals_pass_a_strict_check(path):
    assert asp(f"replay --check --strict '{path}'").status == 0


@pytest.mark.slow
def test_a_result_that_can_be_computed_no_more_is_unverified():
    status, out, _ = check(HERE / "2-constant.txt")
    assert (status, "but 5 results are unverified" in out) == (0, True)
    assert asp("replay --check --strict t.txt").status == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("1-reworded", "+35150", "+35151"),
        ("1-reworded", "1x2 3 2x2 3 2", "1x2 2 3x2 2 3"),
        ("1-reworded", "2x2 1x3", "2x3 1x2"),
        ("1-reworded", "2145100  10%", "2145100  11%"),
        ("1-reworded", "none within MPS 2", "none within MPS 4"),
    ],
)
def test_a_changed_result_fails_in_output_that_was_reworded(name, old, new):
    opening, *exchanges = (HERE / f"{name}.txt").read_text().split("\n> ")
    exchange = next(each for each in exchanges if old in each)
    Path("one.txt").write_text(f"{opening}\n> {exchange}")
    assert (check(Path("one.txt")).status, check(Path("one.txt"), old, new).status) == (0, 1)


def test_a_refusal_brings_no_result_with_it():
    assert check(REWRITTEN, "ERROR: schedule has", "Optimal.\nERROR: schedule has").status == 1


@pytest.mark.slow
def test_exec_plays_an_older_transcript_under_its_own_rules(record):
    text = record(f"EXEC '{RELEASED / '2-lists.txt'}'")
    assert ("QB7101" in text.partition("\n>> ")[2], "ERROR" in text) == (True, False)
    assert asp("replay --check r.txt") == (0, "r.txt: same\n", "")
