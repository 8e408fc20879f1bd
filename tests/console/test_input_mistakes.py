"""What a newcomer types, with the report alongside."""

import pytest

from tests.running import asp, refusal

RETURNS = [""] * 4


def test_the_reports_spelling_of_a_table(piped):
    assert piped("EXEC E.1").out.replace("E.1", "E1", 1) == piped("EXEC E1").out
    assert asp("replay --check E.1 e.2").out.count(": same") == 2


@pytest.mark.parametrize("name", ["E1", "e.2", "CH5"])
def test_a_transcripts_name_at_ready_points_to_exec(piped, name):
    assert f"EXEC {name.upper()} plays it" in piped(name).out


@pytest.mark.parametrize("program", ["single", "cps", "dual", "group"])
def test_a_program_starts_from_the_shell(piped, program):
    lines = [""] * 7
    status, out, _ = piped(*lines, arguments=f"{program} --record r.txt")
    assert (status, out) == (0, piped(program.upper(), *lines).out)
    assert asp("replay --check r.txt").status == 0
    assert "--classic" in asp(f"{program} --help").out


def test_live_takes_its_first_answer_from_the_shell(piped, pair):
    answer = "f.csv --runways 'A,B' --closed A=5..6 --closed B=8..9 --overtake"
    out = piped(arguments=f"live {answer} --classic").out
    assert ("runways A B" in out, out) == (True, piped("LIVE", answer.replace("'", "")).out)


def test_resume_is_pointed_to_live(piped):
    assert "Type LIVE first" in piped("resume").out
    assert "RESUME for your last run" in " ".join(asp("live --help").out.split())


def test_a_misspelt_program_is_suggested():
    assert "Did you mean single?" in refusal("singel")


@pytest.mark.parametrize("line", ["EXEC E1", "solve --planes 1,1,1", "DATA", "CPS"])
@pytest.mark.parametrize("answered", range(4))
def test_a_command_inside_a_program_says_to_end_it_first(piped, line, answered):
    out = piped("SINGLE", *RETURNS[:answered], line, *RETURNS[answered:]).out
    assert ("Type END first" in out, out.count("ERROR"), "758550" in out) == (True, 1, True)


def test_categories_may_be_named_like_programs(piped):
    assert "ERROR" not in piped("SINGLE", "Single Dual", "1 2", "3 4").out


@pytest.mark.parametrize("answered", range(4))
def test_a_comment_inside_a_program_is_passed_over(piped, answered):
    out = piped("SINGLE", *RETURNS[:answered], " # my note", *RETURNS[answered:]).out
    assert ("ERROR" in out, "NOTE" in out, "758550" in out) == (False, False, True)


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        (["1", "", "", "", "9 9"], 2),
        (["1", "", "", "", "9 9", "# why?", "?", "END", "", "LOGOFF"], 2),
        (["1", "", "", "", "9 9", "-3"], 2),
        (["1", "", "", "", "9 9", "-2", "", "", "-3", "LOGOFF"], 2),
        (["2", "", "", "", "", "x", "2", "", "-6"], 2),
        (["3", "", "", "", "", "9 9", "-3"], 2),
        (["4", "", "", "", "1", "", "9", "-4"], 2),
        (["1", "", "", "", "9 9", "", "-3"], 0),
        (["1", "", "", "", "", "-7", "-3"], 0),
        (["frob", "1", "", "", "", "-3"], 0),
        (["SOLVE --planes x"], 2),
        (["frob"], 2),
        (["1", "", "", "", "9 9", "3 1 5 5"], 0),
        (["frob", "SOLVE"], 0),
        (["REPLAY --check missing.txt", "REPLAY --check E1"], 0),
        ([], 0),
    ],
)
def test_a_piped_run_exits_with_2_if_no_result_follows_a_refusal(piped, lines, status):
    assert piped(*lines).status == status
