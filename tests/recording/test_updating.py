"""`--update` and `--inputs` never drop a line that the author typed."""

from pathlib import Path

import pytest

from tests.running import TRANSCRIPTS, asp, refusal

FIRST, SECOND = "SOLVE --planes 1,1,1", "SOLVE --planes 2,2,2"
MARKS = ["  > ", " > ", "\t> ", "\xa0> ", ">> ", "\uff1e ", "&gt; "]
MARKS += ["2. > ", "- > ", "READY> ", "$ asp ", "", "  ", "  # ", " # "]


def assert_refused(text, number):
    Path("t.txt").write_bytes(text.encode())
    for mode in ("--update", "--inputs"):
        assert f"line {number}, " in refusal(f"replay {mode} t.txt")
        assert Path("t.txt").read_bytes() == text.encode()


@pytest.mark.slow
@pytest.mark.parametrize("mark", MARKS)
def test_a_line_of_a_sheet_written_by_hand(mark):
    assert_refused(f"# exercise\n> {FIRST}\n{mark}{SECOND}\n", 3)
    assert_refused(f"# exercise\n{mark}{SECOND}\n> {FIRST}\n", 2)


@pytest.mark.slow
@pytest.mark.parametrize("mark", MARKS)
def test_an_input_of_a_recording_whose_mark_is_damaged(record, mark):
    text = record(FIRST, SECOND)
    number = text.splitlines().index(f"> {SECOND}") + 1
    assert_refused(text.replace(f"> {SECOND}", mark + SECOND), number)


@pytest.mark.parametrize("invisible", ["\u200b", "\ufeff"])
def test_an_invisible_character_before_the_mark_is_ignored(invisible):
    Path("t.txt").write_bytes(f"> {FIRST}\n{invisible}> {SECOND}\n".encode())
    assert asp("replay --update t.txt").status == 0
    assert f"\n> {SECOND}\nINIT. COND:" in Path("t.txt").read_text()


def test_an_answer_without_its_mark(record):
    assert_refused("> SINGLE\nreport-b\n> 300 150 100\n", 2)
    text = record("SINGLE", "", "", "")
    assert_refused(text + "3 1 5 5\n", text.count("\n") + 1)


@pytest.mark.parametrize("mode", ["--inputs", "--update"])
def test_other_text_in_a_sheet_written_by_hand_is_named(mode):
    Path("t.txt").write_text(f"Week three\n> {FIRST}\n")
    status, _, err = asp(f"replay {mode} t.txt")
    assert (status, "line 1: 'Week three' begins with neither" in err) == (0, True)


def test_output_that_resembles_input_is_updated(record):
    Path("f.csv").write_text("flight,category,eta\n>A,M,0\n#B,M,0\nSOLVE,M,0\n")
    text = record("SCHEDULE f.csv --format csv", "GENERATE --flights 2", "HELP", "EXEC E1")
    assert "\n >A," in text
    stale = text.replace("# Synthetic", "# Made-up").replace("758550", "1").replace("find", "get")
    Path("r.txt").write_text(stale)
    assert asp("replay --inputs r.txt").status == 0
    assert asp("replay --update r.txt")[:2] == (0, "r.txt: updated\n")
    assert Path("r.txt").read_text() == text


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(TRANSCRIPTS.glob("*.txt")), ids=lambda path: path.name)
def test_no_bundled_transcript_has_such_a_line(path):
    assert asp(f"replay --inputs '{path}'").status == 0
