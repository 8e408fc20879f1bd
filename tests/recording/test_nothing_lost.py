"""No output over an input, no result lost by an update, and no recording that cannot replay."""

import os
from pathlib import Path

import pytest

from asp_console.common.errors import InputError
from asp_console.common.files.text import MAX_FILE_BYTES
from asp_console.flights.commands import given_list
from tests.marks import posix_only
from tests.running import asp, refusal

MATRIX = "1,2\n3,4\n"
SOLVE = "SOLVE --planes 1,1"


@pytest.mark.parametrize(
    "reading",
    [
        ["DATA --matrix m.csv"],
        ["SINGLE", "m.csv", "END"],
        ["EXEC lesson.txt", "DATA --matrix 1,1;1,1"],
    ],
    ids=["option", "question", "exec"],
)
@pytest.mark.parametrize("name", ["m.csv", "./link.csv"])
def test_no_output_replaces_a_file_that_was_read(piped, reading, name):
    Path("m.csv").write_text(MATRIX)
    os.link("m.csv", "link.csv")
    Path("lesson.txt").write_text("> DATA --matrix m.csv\n")
    status, out, _ = piped(*reading, f"{SOLVE} --output {name}")
    assert (status, "never replaced" in out, Path(name).read_text()) == (2, True, MATRIX)


def test_what_the_console_wrote_may_be_written_again_until_the_user_edits_it(piped):
    generate, schedule = "GENERATE --flights 3 --output f.csv", "SCHEDULE f.csv"
    assert piped(generate, schedule, generate).out.count("Wrote 'f.csv'") == 2
    mine = "flight,category,eta\nA,M,0\n"
    piped(generate, lambda: Path("f.csv").write_text(mine), schedule, generate)
    assert Path("f.csv").read_text() == mine


def test_no_output_replaces_the_running_recording(piped):
    out = piped("RECORD r.json", "SOLVE --output r.json", "RECORD OFF").out
    assert ("running recording" in out, "Saved r.json" in out) == (True, True)
    assert asp("replay --check r.json").status == 0


def replace_recording():
    Path("other.txt").write_text("other")
    Path("other.txt").replace("r.txt")


@posix_only
@pytest.mark.parametrize(
    "mishap",
    [Path("r.txt").unlink, replace_recording, lambda: Path("r.txt").write_text("")],
    ids=["deleted", "replaced", "emptied"],
)
@pytest.mark.parametrize("rest", [["RECORD OFF"], ["DATA", "RECORD OFF"], []])
def test_a_recording_that_is_gone_is_not_called_saved(piped, mishap, rest):
    status, out, err = piped("RECORD r.txt", "DATA", mishap, *rest)
    assert (status, "Saved" in out, "deleted, moved or replaced" in out + err) == (2, False, True)


def test_a_recording_that_could_not_begin_exits_with_2(piped):
    assert piped("RECORD no/such/r.txt", "DATA").status == 2


@pytest.mark.parametrize("lines", [["DATA --matrix m.csv"], ["SINGLE", "m.csv"], ["EXEC in.txt"]])
def test_an_update_turns_no_result_into_an_error(piped, lines):
    Path("m.csv").write_text(MATRIX)
    Path("in.txt").write_text("> DATA --matrix m.csv\n")
    saved = piped(*lines).out
    Path("t.txt").write_text(saved)
    Path("m.csv").unlink()
    number = saved.splitlines().index(f"> {lines[-1]}") + 1
    assert f"on line {number} would become an error" in refusal("replay --update t.txt")
    assert Path("t.txt").read_text() == saved


def test_an_update_warns_of_other_errors_with_their_lines():
    Path("t.txt").write_text("# A slip\n> DATA --planes x\n> frob\nERROR: stale\nREADY\n")
    status, _, err = asp("replay --update t.txt")
    lines = enumerate(Path("t.txt").read_text().splitlines(), 1)
    errors = [f"asp: t.txt: line {n}: {line}" for n, line in lines if line.startswith("ERROR")]
    assert (status, len(errors), err.splitlines()) == (0, 2, errors)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["--update", "--check", ""])
@pytest.mark.parametrize(
    ("whole", "damaged"),
    [('", "text"', '",\n"text"'), ('#@ {"file', '#@\n{"file'), ('{"file"', '{file"')],
)
def test_a_damaged_fact_is_named_and_kept(record, pair, mode, whole, damaged):
    text = record(pair).replace(whole, damaged)
    Path("r.txt").write_text(text)
    assert "fact on line 4 is damaged" in refusal(f"replay {mode} r.txt")
    assert Path("r.txt").read_text() == text


def test_a_fact_that_an_update_has_no_use_for_is_named():
    Path("t.txt").write_text('> DATA\n#@ {"flie": "m.csv"}\n')
    assert "after 'DATA' on line 1 is of no use" in asp("replay --update t.txt").err


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_update_keeps_the_line_ends(end, encoding):
    Path("t.txt").write_bytes(f"# Mine{end}> 1{end}".encode(encoding))
    asp("replay --update t.txt")
    lines = ["# Mine", "READY", "> 1", "ENTER TIME MATRIX", ""]
    assert Path("t.txt").read_bytes() == end.join(lines).encode()


@pytest.mark.slow
def test_each_content_is_stored_once(record):
    rows = "".join(f"QA{n},M,{600 * n},Remark{n}\n" for n in range(30))
    for name in ("f.csv", "copy.csv"):
        Path(name).write_text("flight,category,eta,note\n" + rows)
    Path("lesson.txt").write_text("> SCHEDULE f.csv --mps 0\n")
    text = record(
        "SCHEDULE f.csv", "SCHEDULE copy.csv --matrix recat-eu --unknown D", "EXEC lesson.txt"
    )
    assert ("ERROR" in text, text.count("Remark29"), text.count('"QA29"')) == (False, 1, 1)
    for name in ("f.csv", "copy.csv", "lesson.txt"):
        Path(name).unlink()
    assert asp("replay --check r.txt") == (0, "r.txt: same\n", "")
    assert asp("replay --update r.txt").out == "r.txt: same\n"
    Path("r.txt").write_text(text.replace("Remark29", "Edited"))
    assert "an earlier copy of a file" in refusal("replay r.txt")


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_recording_past_the_limit_on_files_replays(record, piped, number):
    Path("m.csv").write_text(MATRIX)
    header, opening, exchange = record("DATA --matrix m.csv --planes 1,1").split("\n", 2)
    padded = exchange.replace("#@ {", "#@ {" + " " * (MAX_FILE_BYTES // 4))
    Path("big.txt").write_text(f"{header[:-1]}{number}\n{opening}\n{padded * 4}")
    assert Path("big.txt").stat().st_size > MAX_FILE_BYTES
    assert asp("replay big.txt").out.count("TIME MATRIX") == 4
    if number == 3:
        assert piped("EXEC big.txt").out.count("TIME MATRIX") == 4


def later_reader_that_refuses(*_):
    raise InputError("No longer read.")


def later_reader_that_drops_a_flight(request, parse, contents, *rest, read=given_list._parse_list):
    return read(request, parse, contents.replace("A,J,0,1\n", ""), *rest)


@pytest.mark.parametrize("reader", [later_reader_that_refuses, later_reader_that_drops_a_flight])
def test_a_later_reader_cannot_change_a_runs_meaning(record, pair, monkeypatch, reader):
    record(pair)
    monkeypatch.setattr(given_list, "_parse_list", reader)
    status, out, err = asp("replay --check r.txt")
    assert (status, "1 result is unverified" in out, "read differently" in err) == (0, True, True)
    assert asp("replay --check --strict r.txt").status == 1


def test_an_update_reads_the_copy_anew(record, pair, monkeypatch):
    record(pair)
    monkeypatch.setattr(given_list, "_parse_list", later_reader_that_drops_a_flight)
    asp("replay --update r.txt")
    assert "delay 0 passenger-seconds" in Path("r.txt").read_text()


@pytest.mark.parametrize(
    ("old", "new"), [("--matrix icao", "--matrix icao --where flight=B"), (r"A,J,0,1\n", "")]
)
def test_what_was_understood_does_not_outlast_an_edit(record, pair, old, new):
    Path("r.txt").write_text(record(pair).replace(old, new))
    assert "delay 0 passenger-seconds" in asp("replay r.txt").out


def test_forged_notes_are_not_shown(record, pair):
    Path("r.txt").write_text(record(pair).replace('"notes": [', '"notes": ["Trust me", '))
    assert "Trust me" not in asp("replay r.txt").out


def test_an_update_tries_a_missing_file_again():
    Path("t.txt").write_text("> DATA --matrix m.csv\n")
    assert "Cannot read" in asp("replay --update t.txt").err
    Path("m.csv").write_text(MATRIX)
    assert asp("replay --update t.txt").err == ""
    assert "TIME MATRIX" in Path("t.txt").read_text()


def test_no_output_replaces_the_file_that_is_piped_in(monkeypatch):
    line = "SOLVE --planes 1,1,1 --output typed.csv\n"
    Path("typed.csv").write_text(line)
    with Path("typed.csv").open() as typed:
        monkeypatch.setattr("sys.stdin", typed)
        assert asp("").status == 2
    assert Path("typed.csv").read_text() == line


@pytest.mark.parametrize("start", ["  #@", "@"])
def test_a_fact_whose_start_is_damaged_is_named(record, pair, start):
    text = record(pair).replace("\n#@", f"\n{start}", 1)
    Path("r.txt").write_text(text)
    status, _, err = asp("replay --update r.txt")
    assert (status, "fact on line 4" in err, Path("r.txt").read_text()) == (2, True, text)


def test_a_recorded_name_that_is_no_text_is_read_as_one(record, pair):
    text = record("LIVE", "f.csv --matrix icao", "", "END")
    Path("r.txt").write_text(text.replace('["A", ', "[1.5, "))
    status, out, _ = asp("replay --check r.txt")
    assert (status, "\n+1.5 " in out) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize("stray", ["3 1 1 1", "  3 1 1 1", "-3", "solve --planes 1,1,1"])
@pytest.mark.parametrize("after", ["> 3 1 2 2\n", "INIT. COND:\n"])
def test_unmarked_input_in_the_middle_of_old_output_stops_an_update(record, after, stray):
    text = record("SINGLE", "report-b", "", "2", "3 1 2 2").replace(after, f"{after}{stray}\n")
    Path("t.txt").write_text(text)
    status, _, err = asp("replay --update t.txt")
    assert (status, Path("t.txt").read_text()) == (2, text)
    assert f"line {text.splitlines().index(stray) + 1}," in err


def test_the_rows_of_an_old_matrix_are_not_taken_for_input(record):
    Path("t.txt").write_text(record("SINGLE", "report-b", "", "2").replace("report-b", "report-a"))
    assert asp("replay --update t.txt").status == 0
    assert "  70 100 130" in Path("t.txt").read_text()
