"""`asp solve`, the shell around it, and the Python API."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.marks import posix_only
from tests.running import (
    ASP,
    QUEUE,
    TRANSCRIPTS,
    asp,
    asp_json,
    dialogue,
    environment,
    process,
    refusal,
)

B = "solve --matrix '96 181 228; 72 80 117; 72 80 90' --passengers 300,150,100"


def test_json_has_an_entry_per_aircraft():
    data = asp_json(f"{B} --objective tpd --start 3 --planes 1,5,5")
    assert (data["value"], data["llt"], data["tpd"]) == (758550, 1050, 758550)
    (runway,) = data["runways"]
    assert runway["start"] == 3
    assert runway["sequence"] == [2, 2, 2, 2, 1, 2, 3, 3, 3, 3, 3]
    assert runway["times"] == [80, 160, 240, 320, 392, 573, 690, 780, 870, 960, 1050]


def test_every_program_has_its_options():
    assert asp_json(f"{B} --objective 1 --start 2 --sequence {QUEUE} --mps 5")["value"] == 1400
    assert asp_json(f"{B} --objective LLT --runways 2 --start 2,2 --planes 5 5 5")["value"] == 664
    grouped = asp_json(f"{B} --start=2 --planes 1,5,5 --grouped")
    assert (grouped["value"], grouped["optimum"]) == (761600, 758550)
    assert len(grouped["runways"][0]["times"]) == 11


def test_classic_is_the_listing_and_the_default_in_a_pipe():
    out = asp(f"{B} --start 2 --sequence {QUEUE} --mps 5").out
    assert out.count("\n") == 23
    assert out in (TRANSCRIPTS / "e2.txt").read_text()


def test_csv_and_table():
    line = f"{B} --start 2 --sequence 3,1 --mps 1 --format"
    assert asp(f"{line} csv").out == "category,runway,time,shift\n1,1,72,1\n3,1,300,-1\n"
    assert "STAGE  FROM  TO" in asp(f"{line} table").out


def test_options_at_ready_leave_the_current_data_alone():
    text = dialogue("SOLVE --planes 2 5 5", "SOLVE --grouped", "SOLVE --mps 14", "SOLVE")
    values = [line.split()[-1] for line in text.splitlines() if line.startswith("START")]
    assert values == ["936750", "1664900", "1664900", "1883250"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve --planes 1,1", "Give --matrix"),
        (B, "Give --planes"),
        (f"{B} --planes 1,1", "--planes: Expected 3 numbers"),
        (f"{B} --planes 1,1,1 --start 4", "--start: The matrix has no category '4'"),
        (f"{B} --planes 1,1,1 --start 1,1 --runways 3", "2 categories for 3 runways"),
        (f"{B} --planes 1,1,1 --start 1,1 --runways 1", "2 categories for 1 runway"),
        (f"{B} --planes 1,1,1 --runways 0", "1 or more"),
        (f"{B} --planes 1,1,1 --mps 2", "--sequence"),
        (f"{B} --planes 1,1,1 --grouped --runways 2", "one runway"),
        (f"{B} --planes 1,1,1 --format xml", "no format 'xml'"),
        (f"{B} --sequence B767", "no category 'B767'"),
        (f"{B} --sequence 1,2,0", "no category '0'"),
        (f"{B} --sequence 1,2 --mps -1", "0 or more"),
        (f"{B} --plains 1,1,1", "Did you mean --planes?"),
        (f"{B} --planes", "needs a value"),
        ("solve --matrix '1 2; 3' --planes 1,1", "row 2 has 1 number"),
        ("solve --matrix recat --planes 1,1", "recat-eu"),
        ("schedule list.csv -o out.csv", "schedule has no option '-o'"),
        ("slove", "Did you mean solve?"),
        ("exec e1", "READY"),
    ],
)
def test_bad_input_exits_2_with_one_message(line, cause):
    assert cause in refusal(line)


def test_notes_go_to_standard_error():
    status, out, err = asp("solve --matrix '1 1 8.5; 1 1 1; 1 1 1' --planes 1,1,1 --format json")
    assert (status, out[0]) == (0, "{")
    assert "Rounded 1" in err
    assert err.count("triangle") == 1


@pytest.mark.slow
@posix_only
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    table = ("solve", "--matrix", "report-b", "--planes", "1,1,1", "--format", "table")
    for words in ((), ("replay", "E1"), table):
        assert process(*words, text="HELP\n", stdout=writer) == (141, "", "")
    os.close(writer)


@pytest.mark.slow
@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
def test_output_to_a_full_disk():
    with open("/dev/full", "w") as full:  # noqa: PTH123
        status, _, err = process("replay", "E1", stdout=full)
    assert (status, err.count("\n"), "no space left" in err) == (2, 1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], ["numpy", "rich", "prompt_toolkit"]),
        (["replay", "E1"], ["rich", "prompt_toolkit", "asp_console.report.analysis.equivalence"]),
        (["explain", "--matrix", "icao", "--planes", "1,1,1,1"], ["numpy"]),
    ],
)
def test_start_up_imports_only_what_it_needs(words, unwanted):
    command = [ASP[0], "-X", "importtime", *ASP[1:], *words]
    log = subprocess.run(command, capture_output=True, text=True, env=environment()).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "asp_console.cli" in imported
    assert not imported & set(unwanted)


@pytest.mark.parametrize("name", ["queue.csv", "queue"])
@pytest.mark.parametrize(
    "text",
    ["1132\n21", '"B747","1"\r\n"DC-9",2,2 #late\r\n#Last\r\n1', "Category\n1\n1\n3\n2\n2\n1"],
)
def test_a_queue_may_be_wrapped_quoted_or_headed(name, text):
    Path(name).write_text(text)
    found = asp_json(f"solve --matrix report-b --mps 0 --sequence {name}")
    assert found["runways"][0]["sequence"] == [1, 1, 3, 2, 2, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2\n#N/A,3", "Line 2: The matrix has no category '#N/A'"),
        ("1,#DIV/0!,3", "'#DIV/0!'"),
        ("B767\n1", "Line 1: The matrix has no category 'B767'"),
        ("1\ncategory\n2", "Line 2"),
        ("# nothing yet\n", "lists no aircraft"),
        ("1x60000\n2x60000", "more than the limit"),
    ],
)
def test_no_aircraft_of_a_queue_is_lost_in_silence(text, cause):
    Path("queue.csv").write_text(text)
    assert cause in refusal("solve --matrix report-b --sequence queue.csv")
