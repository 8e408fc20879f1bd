"""Another release's recording passes in other words, and fails with any other result."""

import re
from pathlib import Path

import pytest

from asp_console.console.ready import exchanges_of
from asp_console.recording.comparison import changed_result
from asp_console.recording.journal import Audit, Playback
from asp_console.recording.transcript import HEADER, Entry, Transcript
from tests.running import ROOT, asp, dialogue

RELEASED = ROOT / "tests" / "released"
# The recordings that releases 1.0, 1.1 and 1.2 made of each of their commands.
NAMES = [
    "programs",
    "commands",
    "2-flights",
    "2-lists",
    "2-live",
    "3-report",
    "3-flights",
    "3-live",
    "3-saved-run",
]
OTHER_WORDS = {
    r"^NOTE: .*": "NOTE: Something else was noted, in 3 other words.",
    r"^ERROR: .*": "ERROR: It was refused for 1 other reason.",
    r"^Last landing (.*); delay (\d+) passenger-seconds": r"In all \2 seconds were lost, until \1",
    r"^Gain over first come, first served: (\S+) in time, (\S+) in": r"FCFS is \1 slower. \2 more",
    r"^Optimal in total passenger delay": "The total delay is proved optimal",
    r"^Not proved optimal: the search stopped at a gap of": "Not known to be optimal. The gap is",
    r"The longest is (\d+) s, for flight (\w+)": r"\2 waits longest, for \1 s",
    r"^The winners land in this order": "The best order is",
    r"^It cost nothing: no other flight moved": "Nobody else was moved",
    r"^FLIGHT  CATEGORY": "AIRCRAFT  WAKE CLASS",
    r"^Longest delay, s": "Worst delay",
    r"^ENTER ORDER, OR RETURN": "ENTER AN INSTRUCTION, OR RETURN",
}


def check(text):
    Path("t.txt").write_text(text)
    return asp("replay --check t.txt")


def reworded(text):
    for pattern, words in OTHER_WORDS.items():
        text = re.sub(pattern, words, text, flags=re.MULTILINE)
    return text


def released(name):
    return (RELEASED / f"{name}.txt").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES[1:])
def test_reworded_notes_errors_headings_and_sentences_pass(name):
    text = reworded(released(name))
    assert text != released(name)
    status, out, err = check(text)
    assert status == 0, err
    assert re.search(r"same results, with \d+ lines? worded differently \(--diff", out)


def result_lines(entry):
    """The numbers of the lines that are no note, error or help."""
    if re.search("HELP|--help", entry.text):
        return []
    return [n for n, line in enumerate(entry.output) if not line.startswith(("NOTE:", "ERROR:"))]


@pytest.mark.slow
@pytest.mark.parametrize("wording", [str, reworded], ids=["as released", "reworded"])
@pytest.mark.parametrize("name", NAMES)
def test_every_changed_figure_fails(name, wording):
    transcript, audit = Transcript(wording(released(name)), name), Audit(print)
    playback = Playback(RELEASED, transcript.release_rules, audit)
    _, *exchanges = exchanges_of(transcript.entries, playback)
    tried, passed = 0, []
    for entry, exchange in zip(transcript.entries, exchanges, strict=True):
        current = exchange.entry()
        assert changed_result(entry, current, audit.names) is None
        for number in result_lines(entry):
            line = entry.output[number]
            for digits in re.finditer(r"\d+", line):
                other = str(int(digits[0]) + 1).zfill(len(digits[0]))
                output = list(entry.output)
                output[number] = line[: digits.start()] + other + line[digits.end() :]
                tried += 1
                if not changed_result(entry._replace(output=output), current, audit.names):
                    passed.append(output[number])
    assert (tried > 100, passed) == (True, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("3-flights", "XX1     H ", "XX1     M "),
        ("3-flights", "XX1     H ", "ZZZ     H "),
        ("3-flights", "XX5     M              1  10:06:47    227      0\n", ""),
        ("3-flights", "DELAY  SHIFT", "SHIFT  DELAY"),
        ("3-flights", "for flight XX3", "for flight XX5"),
        ("3-flights", "3% in time, -44% in delay", "-44% in time, 3% in delay"),
        ("3-flights", "-44% in delay", "44% in delay"),
        ("3-flights", "Not proved optimal:", "Optimal:"),
        ("3-flights", "Optimal in last", "Not proved optimal in last"),
        ("3-flights", "No schedule exists", "Optimal"),
        ("3-flights", "  0  optimal  183810", "  0  stopped  183810"),
        ("3-flights", '"status": "optimal"', '"status": "feasible"'),
        ("3-flights", "28,departure,NORTH", "28,arrival,NORTH"),
        ("3-flights", "\nYours       37680", "\nOptimum     37680"),
        ("3-live", "0      0  emergency", "0      0"),
        ("3-live", "0      0  emergency", "0      0  frozen"),
        ("3-live", "Categories J H M L", "Categories J H M X"),
        ("3-live", "Landed: QX9, SYN1", "Landed: SYN1, QX9"),
        ("3-report", "order: B747, B747, B707, DC-9", "order: B747, B707, B747, DC-9"),
        ("3-report", "ENTER TIME MATRIX", "ENTER THE TIME MATRIX"),
        ("3-report", "STAGE 11 FROM 3 TO 2 ---", "STAGE 11 FROM 3 TO 2  ---"),
        ("3-report", "PERCENT GAINS     :", "PERCENT GAINED    :"),
        ("3-report", "  96 181 228", "  96  181 228"),
        ("2-lists", "for flight A.", "for flight B."),
        ("2-lists", "for flight A.", "for flight Z."),
    ],
)
def test_a_changed_flight_category_status_or_line_of_1978_fails(name, old, new):
    assert old in released(name)
    status, out, _ = check(released(name).replace(old, new, 1))
    assert (status, out.splitlines()[-1]) == (1, "t.txt: differs")


def test_this_releases_recording_is_compared_to_the_character(record, pair):
    text = record(pair)
    assert text.startswith(HEADER + "\n")
    assert check(text)[:2] == (0, "t.txt: same\n")
    assert check(reworded(text)).status == 1
    for release in ("1.2.1", "9.0.0"):
        assert check(re.sub(r"release \S+", f"release {release}", reworded(text))).status == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (["NAME  TIME", "A1       5"], ["NAME  RUNWAY  TIME", "A1         2     5"]),
        (["CALL  WHEN", "A1       5"], ["NAME  RUNWAY  TIME", "A1         2     5"]),
        (["name,time", "A1,5"], ["name,time,note", 'A1,5,"late, very"']),
        (["{", '  "a": [1]', "}"], ["{", '  "b": 2,', '  "a": [1]', "}"]),
        (["NAME  TIME", "A1       5"], ["HOUR  DUE", "9       1", "So:", "NAME  TIME", "A1  5"]),
        (["It is closed until 9 s.", "Wait until 9 s."], ["It is closed until 9 s."]),
    ],
)
def test_a_column_key_or_table_may_be_added_and_a_repetition_dropped(old, new):
    assert changed_result(Entry("X", (), old), Entry("X", (), new), ()) is None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (["NAME  TIME", "A1       2"], ["NAME  RUNWAY  TIME", "A1         2     5"]),
        (["NAME  RUNWAY  TIME", "A1         2     5"], ["NAME  TIME", "A1       5"]),
        (["{", '  "b": 2,', '  "a": [1]', "}"], ["{", '  "a": [1]', "}"]),
        (["{", '  "a": 1', "}"], ["{", '  "a": true', "}"]),
        (["READY"], ["ERROR: No.", "READY"]),
        (["READY"], ["It lands at 5 s.", "READY"]),
    ],
)
def test_no_value_may_move_or_go_and_no_input_be_newly_refused(old, new):
    assert changed_result(Entry("X", (), old), Entry("X", (), new), ())


def change(old, new):
    entries = (Entry("X", (), text.split("\n")) for text in (old, new))
    return changed_result(*entries, ["H", "M", "L"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("The delay is 102,137 s.", "The delay is 102137 s."),
        ("It waits 267s.", "It waits 267 s."),
        ("Last landing 9 s.  Delay 80.", "Last landing 9 s; delay 80."),
        ("A flight waits 15 s, a passenger 10 s.", "Mean 10 s per passenger, 15 s per flight."),
        ("It is 5 more than the optimal 20.", "Against the optimum of 20: +5."),
        ("Infeasible: H is late.", "No schedule exists: H is late."),
        ("Suboptimal.", "Not proved optimal."),
        ("Your schedule breaks no rule.", "Your schedule keeps every rule."),
        ("ENTER ORDER, OR RETURN TO END", "ENTER AN ORDER"),
    ],
)
def test_another_spelling_of_the_same_result_passes(old, new):
    assert change(old, new) is None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("The delay is 102,138 s.", "The delay is 102137 s."),
        ("Suboptimal in delay.", "Optimal in delay."),
        ("Feasible in delay.", "Optimal in delay."),
        ("Infeasible.", "Optimal in delay."),
        ("A schedule exists.", "No schedule exists."),
        ("Optimal in last landing time.", "Optimal in total passenger delay."),
        ("Your schedule keeps every rule.", "Your schedule has 1 breach of the rules."),
        ("Your schedule breaks the rules.", "Your schedule keeps every rule."),
        ("It is 5 below the optimum.", "It is 5 above the optimum."),
        ("Runway 1 is not closed.", "Runway 1 is closed."),
        ("RUNWAY 27R OPEN UNTIL 9 s", "RUNWAY 27R CLOSED UNTIL 9 s"),
        ("The sequence is H, L, M in the end.", "They land in this order: H, M, L."),
        ("RULE      BY\ndeadline  88", "RULE        BY\nseparation  88"),
        ("name,kind,route\nA1,,arrival", "name,kind,route\nA1,arrival,"),
    ],
)
def test_the_opposite_status_another_order_or_a_moved_value_fails(old, new):
    assert change(old, new)


def test_input_that_was_refused_is_not_run():
    """Run, the first input would replace the passengers, and so change the result after it."""
    solved = dialogue("SOLVE").removeprefix("READY\n")
    refused = "READY\n> DATA --passengers 1,1,1\nERROR: Not in that release.\nREADY\n"
    assert check(f"# ASP Console transcript, format 3\n{refused}{solved}").status == 0
    assert check(f"{HEADER}\n{refused}{solved}").status == 1


@pytest.mark.slow
def test_the_output_of_exec_is_compared_input_by_input(record):
    text = record(f"EXEC '{RELEASED / '3-saved-run.txt'}'")
    text = reworded(text.replace(HEADER, "# ASP Console transcript, format 3", 1))
    assert check(text).status == 0
    assert check(text.replace("\nQX9 is added, with 90", "\nQX9 is added, with 91")).status == 1


def resumed(text):
    Path("run.txt").write_text(text)
    return dialogue("LIVE", "RESUME run.txt", "SHOW")


@pytest.mark.slow
def test_resume_follows_the_same_rule(piped):
    saved = released("3-saved-run")
    assert "Resumed 'day.csv'" in resumed(reworded(saved))
    assert "does not give the recorded result" in resumed(saved.replace("+55720", "+55721"))
    Path("run.txt").write_text(saved)
    piped("LIVE", "RESUME run.txt", "SAVE again.txt")
    again = Path("again.txt").read_text()
    assert "Resumed 'day.csv'" in resumed(again)
    assert "does not give the recorded result" in resumed(reworded(again))
