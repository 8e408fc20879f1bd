"""The four programs, beyond what the listings show."""

import re
from pathlib import Path

import pytest

from asp_console.report import solver
from asp_console.report.fast.task import Band
from tests.report import referee
from tests.running import MATRIX_B, dialogue, process

OPENING = ("", "", "")
ECHO_B = "TIME MATRIX\n  96 181 228\n  72  80 117\n  72  80  90\n"


def after(text, typed):
    """The lines that followed an input, up to the next one."""
    return text.split(f"> {typed}\n")[-1].split("\n> ")[0].splitlines()


@pytest.mark.parametrize("name", ["call single", "Single", "1", "CALL 1"])
def test_a_program_starts_by_name_or_number_in_any_case(name):
    assert after(dialogue(name), name) == ["ENTER TIME MATRIX"]


def test_return_alone_solves_the_reports_examples():
    assert "OPT.COST= 758550" in dialogue("1", *OPENING, "")
    assert "OPT.COST= 1883250" in dialogue("2", *OPENING, "", "", "2")
    assert "MINSUM= 666600" in dialogue("3", *OPENING, "")
    assert "GROUPING= 0" in dialogue("4", *OPENING, "", "", "")


def test_answers_carry_over_to_other_programs_and_commands():
    first = ("1", "70 100 130; 70 80 110; 70 80 90", "150 120 100", "1", "2 5 5 5", "-3")
    text = dialogue(*first, "GROUP", *OPENING, "1", "", "", "-4", "solve")
    assert text.count("OBJECTIVE= 1 OPT.COST= 1220") == 3


@pytest.mark.parametrize(
    ("program", "answers", "questions"),
    [
        ("SINGLE", 3, ["TIME MATRIX", "PASSENGERS", "READY"]),
        ("DUAL", 3, ["TIME MATRIX", "PASSENGERS", "READY"]),
        ("GROUP", 5, ["TIME MATRIX", "PASSENGERS", "NOS. OF PLANES", "READY"]),
        ("CPS", 5, ["TIME MATRIX", "PASSENGERS", "OBJECTIVE=?", "SEQUENCE", "(MPS)", "READY"]),
    ],
)
def test_codes_return_to_their_questions(program, answers, questions):
    for code, question in enumerate(questions, 1):
        (line,) = after(dialogue(program, *[""] * answers, f" -{code}"), f" -{code}")
        assert question in line


def test_return_explains_the_codes_of_cps():
    text = dialogue("CPS", *[""] * 6)
    assert re.search(r"-4 +NEW QUEUE\n-5 +NEW MPS\n-6 +END", text)


@pytest.mark.parametrize(
    "rows",
    [
        ("96181228", " 72 80117", " 72 80 90"),
        ("96,181,228", "72, 80, 117", "72 80 90"),
        ("96;181;228", "72;80;117", "72;80;90"),
        ("[[ 96 181 228]", "", " [ 72  80 117]", " [ 72  80  90]]"),
        ("array([[ 96., 181., 228.],", " [ 72.,  80., 117.],", " [ 72.,  80.,  90.]])"),
        ("\tH\tM\tL", "H\t96\t181\t228", "M\t72\t80\t117", "L\t72\t80\t90"),
        ("H M L", "H 96 181 228", "M 72 80 117", "L 72 80 90"),
        ("96 181 228; 72 80 117; 72 80 90",),
        ("[[96, 181, 228], [72, 80, 117], [72, 80, 90]]",),
        ("95.5 181 228", "72 80 117", "72 80 90"),
        ("REPORT-B",),
        ("my matrix.csv",),
    ],
)
def test_ways_to_give_the_matrix(rows):
    Path("my matrix.csv").write_text("96,181,228\n72,80,117\n72,80,90\n")
    text = dialogue("DATA --matrix icao", "1", *rows, "300150100", "2")
    assert ECHO_B + "PASSENGERS : 300 150 100\n" in text
    assert "ERROR" not in text


@pytest.mark.parametrize(
    ("first", "second", "echo"),
    [
        ("1000 2000", "3 4", " 1000 2000\n    3    4\n"),
        ("10000,20000", "30000 4", " 10000 20000\n 30000     4\n"),
        ("10020", "3004", "  10  20\n   3   4\n"),
    ],
)
def test_packed_or_free_form(first, second, echo):
    assert f"TIME MATRIX\n{echo}PASSENGERS" in dialogue("1", first, second, "1 1", "1")


@pytest.mark.parametrize(
    ("before", "bad", "cause", "question"),
    [
        ((), "96 x 228", "'x' is not a number", "ENTER TIME MATRIX"),
        ((), "l96 181 228", "'l96' is not a number", "ENTER TIME MATRIX"),
        ((), "96 -1 228", "0 or more", "ENTER TIME MATRIX"),
        ((), "96,,228", "empty", "ENTER TIME MATRIX"),
        ((), "nosuch.csv", "no such file", "ENTER TIME MATRIX"),
        (("96 181 228",), "72 80", "row 1 has 3 numbers, and row 2 has 2", "ROW 2 OF 3"),
        (("",), "300 150", "Expected 3 numbers but found 2", "PASSENGERS"),
        (("",), "300 1.5 100", "whole number", "PASSENGERS"),
        (("", ""), "3", "no objective '3'", "OBJECTIVE=?"),
        (OPENING, "4 1 1 1", "no category '4'", "ENTER 0TH"),
        (OPENING, "1 1 -1 1", "0 or more", "ENTER 0TH"),
        (OPENING, "-9", "no code '-9'", "ENTER 0TH"),
        (OPENING, "1 999999 1 1", "limit of 100,000", "ENTER 0TH"),
    ],
)
def test_a_bad_line_gets_its_cause_and_the_question_again(before, bad, cause, question):
    message, again = after(dialogue("SINGLE", *before, bad), bad)
    assert message.startswith("ERROR: ")
    assert cause in message
    assert question in again


def test_earlier_rows_survive_a_bad_one():
    assert ECHO_B in dialogue("1", "96 181 228", "oops", "72 80 117", "1", "72 80 90", "", "")


def test_a_larger_request_grows_the_table():
    lines = after(dialogue("1", *OPENING, "2 7 1 12"), "2 7 1 12")
    value, _ = referee.recursion(MATRIX_B, [300, 150, 100], 2, 2, (7, 1, 12))
    assert lines[1].endswith(f"OPT.COST= {value}")
    assert "FROM 0 TO 12," in lines[-1]
    assert "(MAX=6)" in dialogue("3", *OPENING, "1 1 6 1 1")
    assert "MAX=8 EACH" in dialogue("4", *OPENING, "1", "8 1 1", "-3")


def test_one_category_without_a_zeroth_aircraft():
    lines = after(dialogue("1", "90", "100", "2", "0 2"), "0 2")
    assert lines[1] == "START FROM CAT. 0 ---  2 OBJECTIVE= 2 OPT.COST= 9000"
    assert "FROM 0 TO 1 ---  1 PASS=  200 TIME=   0" in lines[2]
    assert "1 NOS. OF PLANES FROM 0 TO 5, FORMAT(2I3)" in lines[-1]


def test_no_aircraft_cost_nothing():
    assert "OPT.COST= 0\nENTER" in dialogue("1", *OPENING, "1 0 0 0")
    assert "OPT.COST= 0\nENTER" in dialogue("4", *OPENING, "1", "0 0 0", "1")


def test_columns_widen_together():
    text = dialogue("1", "9999999,5", "7 123456789", "1000000 3", "2", "1 3 2")
    stages = [line for line in text.splitlines() if line.startswith("STAGE")]
    assert len(stages) == 5
    assert len({tuple(m.start() for m in re.finditer("= ", line)) for line in stages}) == 1


def test_groups_keep_half_seconds_and_skip_empty_categories():
    lines = after(dialogue("4", "75 9 80; 9 9 9; 60 9 91", "1 1 3", "2", "1", "2 0 2", "0"), "0")
    # 3 3 1 1 lands at 0, 91, 151 and 226: the groups' middles are 45.5 and 188.5.
    assert lines[1] == "START FROM CAT. 0 ---  1  0  1 OBJECTIVE= 2 OPT.COST= 650"
    assert [re.search(r"TO (\w+).*SUBT1= +(\S+)", line).groups() for line in lines[2:5]] == [
        ("3", "45.5"),
        ("1", "188.5"),
        ("END", "226"),
    ]


def test_grouping_says_what_it_loses():
    text = dialogue("4", *OPENING, "1", "1 5 5", "2")
    assert "OPT.COST= 761600" in text
    assert "GROUPING COSTS 3050 MORE THAN THE OPTIMUM OF 758550" in text
    assert "GROUPING COSTS" not in dialogue("4", *OPENING, "1", "2 5 5", "2")


def test_the_triangle_inequality_is_mentioned_once():
    text = dialogue("1", "1 1 9; 1 1 1; 1 1 1", "", "", "", "-1", *OPENING, "", "-3", "SOLVE")
    assert text.count("separates only neighbours") == 1


def test_an_unknown_command_suggests_the_nearest():
    assert "Did you mean SINGLE?" in dialogue("singel")
    assert "Did you mean DUAL?" in dialogue("call duel")
    assert "Did you mean REST?" in dialogue("help rset")


def test_help_covers_every_command_column_and_code():
    commands = re.findall(r"^  ([A-Z]+) ", dialogue("HELP"), re.MULTILINE)
    columns = "STAGE FROM TO LEFT PASS TIME SUBT1 COST SUBT2 REST OPT.COST MINMAX L0 NUM MPS"
    assert {"CALL", "EXEC", "LOGOFF"} < set(commands)
    for topic in [*commands, *columns.split(), "SINGLE", "CPS", "DUAL", "GROUP", "-1", "-6"]:
        first, *_, last = after(dialogue(f"HELP {topic}"), f"HELP {topic}")
        assert (first.startswith("ERROR"), last) == (False, "READY")


def test_a_question_mark_explains_and_asks_again():
    *explanation, again = after(dialogue("1", *OPENING, "?"), "?")
    assert "-2 passengers" in "".join(explanation)
    assert "RETURN takes 3 1 5 5." in explanation
    assert again.startswith("ENTER 0TH")


def test_logoff_ends_the_run():
    assert dialogue("logoff", "HELP") == "READY\n> logoff\n"


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_pipe_is_ascii_and_is_a_transcript(encoding):
    typed = "1\r\n[/x]é\x1b[2J\r\n\r\n\r\n\r\n\r\n-3\r\nhelp\r\nEXEC E4\r\nrecord r.txt\r\n2\r\n"
    status, out, err = process(text=typed.encode(encoding), env={"PYTHONIOENCODING": "cp437"})
    assert (status, err, out.isascii(), "\x1b" in out) == (0, "", True, False)
    assert out.startswith("READY\n> 1\n")
    assert "OPT.COST= 758550" in out
    Path("out.txt").write_text(out)
    assert process("replay", "--check", "out.txt").status == 0


@pytest.mark.parametrize(("program", "questions"), [("1", 4), ("2", 6), ("3", 4), ("4", 6)])
def test_end_and_back_work_at_every_question(program, questions):
    prompts = [dialogue(program, *[""] * n).splitlines()[-1] for n in range(questions)]
    for answered, before in enumerate(["READY", *prompts[:-1]]):
        assert after(dialogue(program, *[""] * answered, "end"), "end") == ["READY"]
        assert after(dialogue(program, *[""] * answered, "Back"), "Back") == [before]


def test_back_takes_back_a_row_of_the_matrix():
    assert ECHO_B in dialogue("1", "96 181 228", "1 1 1", "BACK", "72 80 117", "72 80 90", "", "")


def test_a_first_row_of_long_numbers_is_not_packed():
    rows = ("0 12000 15000", "1 2 3", "4 5 6")
    assert "TIME MATRIX\n     0 12000 15000\n" in dialogue("1", *rows, "", "")


def test_names_work_at_the_last_question():
    assert "OPT.COST= 758550" in dialogue("1", *OPENING, "dc-9 1 5 5")
    assert "OPT.COST= 758550" in dialogue("1", *OPENING, "B707 1005005")
    assert "OPT.COST= 1883250" in dialogue("2", *OPENING, "", "", "B707")
    assert "MINSUM= 666600" in dialogue("3", *OPENING, "B747, B747, 4, 4, 4")
    assert "OPT.COST= 761600" in dialogue("4", *OPENING, "1", "", "B707")
    named = ("1", "Big,Big One", "5,6", "7,8", "1 1", "1")
    assert "START FROM CAT. 2 ---  1  0 OBJECTIVE= 1 OPT.COST= 7" in dialogue(*named, "big one 1 0")


def test_rows_that_disagree_can_be_corrected_either_way():
    message, _ = after(dialogue("1", "96 181", "72 80 117"), "72 80 117")
    assert message == (
        "ERROR: The rows disagree: row 1 has 2 numbers, and row 2 has 3. "
        "Type row 2 again with 2, or type BACK to correct row 1."
    )
    rows = ("96 181 228", "72 80 117", "72 80 90")
    assert ECHO_B in dialogue("1", "96 181", rows[1], "BACK", *rows, "", "")
    assert "  96 181\n  72  80\n" in dialogue("1", "96 181", rows[1], "72 80", "", "")
    text = dialogue("1", "1 2 3 4", "1 2 3 4", "1 2 3", "BACK", "BACK", *rows, "", "")
    assert "type BACK 2 times to correct row 1" in text
    assert ECHO_B in text


@pytest.mark.slow
def test_a_stray_number_at_the_matrix_says_how_to_get_the_example_back():
    out = process(text="1\n1\nBACK\nreport-b\n\n\n\n").out
    assert "a matrix of one category. For the report's example, type BACK, then report-b." in out
    assert "OPT.COST= 758550" in out


@pytest.mark.parametrize(
    ("program", "remedy", "question"),
    [("GROUP", "planes, type -3", "NOS. OF PLANES"), ("CPS", "queue, type -4", "SEQUENCE")],
)
def test_the_last_question_says_what_it_wants(program, remedy, question):
    text = dialogue(program, *[""] * 5, "3 1 5 5", remedy[-2:])
    message, _ = after(text, "3 1 5 5")
    assert "the category that has just landed" in message
    assert remedy in message
    assert question in text.splitlines()[-1]


@pytest.mark.parametrize(
    ("typed", "spoiled", "fault"),
    [
        (("CPS", *[""] * 5, "2"), "band", "by 9, where MPS is 5"),
        (("SINGLE", *OPENING, ""), "order", "exactly the aircraft"),
        (("DUAL", *OPENING, ""), "order", "exactly the aircraft"),
        (("GROUP", *OPENING, "", "", ""), "order", "exactly the aircraft"),
        (("GROUP", *OPENING, "1", "", ""), "order", "exactly the aircraft"),
    ],
)
def test_no_program_shows_a_plan_that_fails_the_check(monkeypatch, typed, spoiled, fault):
    if spoiled == "band":
        monkeypatch.setattr(Band, "of", lambda problem: None)
    else:
        timed = solver.plan_sequences

        def one_short(problem, first, *others):
            return timed(problem, first[1:], *others)

        monkeypatch.setattr(solver, "plan_sequences", one_short)
    text = dialogue(*typed)
    assert re.search(f"ERROR: .*failed its check.*{fault}", text)
    assert "OPT.COST" not in text


@pytest.mark.slow
def test_classic_changes_nothing_in_a_pipe_or_its_replay():
    out = process(text="classic off\n1\n\n\n\n\n").out
    assert "# CLASSIC has no effect in a pipe or a replay." in out
    assert "REST=    9000" in out
    assert "takes ON or OFF" in dialogue("classic yes")
