"""Recording, replaying, checking and updating."""

import os
import random
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.marks import posix_only
from tests.running import ASP, TRANSCRIPTS, asp, dialogue, environment, process, refusal

E1 = (TRANSCRIPTS / "e1.txt").read_text()


def limit_file_size(size):
    """As good as a disk that is full after `size` bytes."""
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def test_check_prints_a_unified_diff():
    Path("t.txt").write_text(E1.replace("OPT.COST= 758550", "OPT.COST= 758551"))
    status, out, err = asp("replay --check t.txt E2")
    assert (status, err) == (1, "")
    assert ": a line of 1978 differs.\nt.txt: differs\n" in out
    assert "@@" in out
    assert "\n-START FROM CAT. 3 ---  1  5  5 OBJECTIVE= 2 OPT.COST= 758551\n+START" in out


def test_an_error_outranks_a_difference():
    Path("t.txt").write_text("READY\nextra\n")
    Path("notes.txt").write_text("shopping list\n")
    status, _, err = asp("replay --check missing.txt notes.txt t.txt")
    assert status == 2
    assert "no such file" in err
    assert "not a transcript" in err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_transcript_from_a_windows_editor_replays(encoding):
    text = "# Café\n" + E1 + "\n"
    Path("t.txt").write_bytes(text.replace("\n", "  \r\n").encode(encoding))
    assert asp("replay --check t.txt").status == 0


def test_replay_shows_the_run():
    assert asp("replay e1").out == E1.partition("\n")[2]


@pytest.mark.slow
def test_a_recording_needs_none_of_the_files_that_it_read():
    Path("m.csv").write_text("H,M\n60.5,90\n70,80\n")
    Path("secret.txt").write_text("hunter two\n")
    Path("lesson.txt").write_text(E1)
    typed = "1\nlater.csv\nsecret.txt\nm.csv\n?\n\nx\n\n\n^C\nEXEC lesson.txt\nhelp solve\nsolve\n"
    assert process("--record", "r.txt", text=typed).status == 0
    for name in ("m.csv", "secret.txt", "lesson.txt"):
        Path(name).unlink()
    Path("later.csv").write_text("1\n")
    assert "hunter" not in Path("r.txt").read_text()
    assert asp("replay --check r.txt").status == 0


@pytest.mark.slow
def test_a_recording_begun_at_any_point_replays():
    runs = [
        ["1", "Big One,Small", "5,6", "7,80000", "3 4", "1", "2 2 1", "-3"],
        ["1", "123456,", "7", "2", "1 3", "-3"],
        ["2", "icao", "", "", "J H M M L", "1", "0", "-6"],
        ["3", "report-a", "", "1", "1 2 3 2 1", "-3"],
        ["4", "1 1 9; 1 1 1; 1 1 1", "", "", "1", "", "", "-4"],
        ["2", "", "", "", "", "none", "^C"],
    ]
    afterwards = ["DATA", "SOLVE --mps none", "3", *[""] * 4, "-3", "2", *[""] * 5, "0", "-6"]
    for seed in range(9):
        before = [line for run in random.Random(seed).sample(runs, 1 + seed % 3) for line in run]
        typed = "\n".join([*before, f"RECORD r{seed}.txt", *afterwards, "RECORD OFF", "HELP"])
        assert "ERROR" not in process(text=typed).out
        assert Path(f"r{seed}.txt").read_text().endswith("> -6\nREADY\n")
        assert asp(f"replay --check r{seed}.txt").status == 0


@pytest.mark.slow
def test_a_recording_never_overwrites():
    Path("r.txt").write_text("mine")
    assert "exists" in process("--record", "r.txt").err
    assert "exists" in process(text="RECORD r.txt\n").out
    assert Path("r.txt").read_text() == "mine"


@pytest.mark.slow
def test_a_recording_that_cannot_be_written_says_so():
    status, _, err = process("--record", "no/such/folder/r.txt")
    assert (status, "Cannot record" in err) == (2, True)


@pytest.mark.slow
def test_a_killed_run_leaves_every_completed_exchange():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*ASP, "--record", "r.txt"], env=environment(), **pipes) as child:
        child.stdin.write(b"1\n\n\n\n\n")
        child.stdin.flush()
        assert any(b"STAGE  1" in line for line in child.stdout)
        child.kill()
    assert "STAGE  1" in Path("r.txt").read_text()
    assert asp("replay --check r.txt").status == 0


@pytest.mark.slow
@posix_only
def test_a_full_disk_stops_the_recording_but_not_the_run():
    status, out, _ = process(
        "--record", "r.txt", text="1\n" + "\n" * 5, preexec_fn=limit_file_size(900)
    )
    assert (status, out.count("OPT.COST"), out.count("recording has stopped")) == (2, 2, 1)
    assert "OBJECTIVE= 2" in Path("r.txt").read_text()
    assert asp("replay --check r.txt").status == 0


def test_update_rewrites_output_and_keeps_comments():
    Path("t.txt").write_text("# Título\n> 1\nstale\n# about the matrix\n> 5\n", "utf-8")
    assert asp("replay --update t.txt").out == "t.txt: updated\n"
    assert Path("t.txt").read_text("utf-8") == (
        "# Título\nREADY\n> 1\nENTER TIME MATRIX\n# about the matrix\n> 5\n"
        "ENTER NOS. OF PASSENGERS\n"
    )


def test_update_refuses_the_reports_tables():
    shutil.copy(TRANSCRIPTS / "e2.txt", "copy.txt")
    Path("e1.txt").write_text(E1.replace("758550", "1"))
    for name in ("E3", "copy.txt", "e1.txt"):
        assert "report's four" in refusal(f"replay --update {name}")


def test_update_loses_no_input():
    Path("t.txt").write_text("> LOGOFF\n> HELP\n")
    assert "after LOGOFF" in refusal("replay --update t.txt")


@pytest.mark.slow
@posix_only
def test_update_on_a_full_disk_leaves_the_file_alone():
    Path("t.txt").write_text("> HELP\n")
    status, _, err = process("replay", "--update", "t.txt", preexec_fn=limit_file_size(100))
    assert (status, "unchanged" in err) == (2, True)
    assert Path("t.txt").read_text() == "> HELP\n"
    assert [path.name for path in Path().iterdir()] == ["t.txt"]


@pytest.mark.slow
@posix_only
def test_a_kill_while_updating_leaves_the_file_alone():
    Path("t.txt").write_text("> HELP\n")
    program = (
        "import os; os.fsync = lambda _: os.kill(os.getpid(), 9);"
        "from asp_console.cli import main; main(['replay', '--update', 't.txt'])"
    )
    assert subprocess.run([ASP[0], "-c", program], env=environment()).returncode == -9
    assert Path("t.txt").read_text() == "> HELP\n"


def test_listcat_and_exec_work_from_any_folder():
    text = dialogue("LISTCAT", "exec e1", "DATA")
    assert all(f"\n{path.stem.upper()} " in text for path in TRANSCRIPTS.glob("*.txt"))
    assert all(line in text for line in E1.splitlines() if line.startswith("STAGE"))
    assert "CAT= 1 1 3" in text


@pytest.mark.slow
def test_a_strangers_transcript_writes_nothing():
    Path("t.txt").write_text("> RECORD new.txt\n> RECORD\n> replay --update t.txt\n> HELP\n")
    asp("replay t.txt")
    assert "RECORD is skipped" in process(text="EXEC t.txt\n").out
    assert [path.name for path in Path().iterdir()] == ["t.txt"]


@pytest.mark.slow
@posix_only
def test_a_strangers_transcript_neither_recurses_nor_blocks():
    os.mkfifo("pipe.csv")
    Path("t.txt").write_text("> EXEC t.txt\n> EXEC t.txt\n> 1\n> pipe.csv\n")
    status, out, _ = process("replay", "t.txt")
    assert (status, out.count("only bundled"), out.count("not an ordinary file")) == (0, 4, 3)


def test_a_document_given_as_a_transcript_is_refused_with_advice_that_fits():
    with zipfile.ZipFile("lesson.docx", "w") as document:
        document.writestr("word/document.xml", E1)
    for message in (refusal("replay --check lesson.docx"), dialogue("EXEC lesson.docx")):
        assert "'lesson.docx' is a document, workbook or archive" in message
        assert "a transcript is plain text" in message
        assert "CSV" not in message
