"""No way of saving replaces an input, and no failure to save loses a session or changes a text."""

import errno
import gc
import os
import sys
import tempfile
from pathlib import Path

import openpyxl
import pytest

from asp_console import InputError, evaluate_flights, read_flights, schedule, simulate
from asp_console.common.api import results
from asp_console.common.files.contents import read_contents
from asp_console.common.files.guard import is_same_file
from asp_console.common.views.blocks import Grid
from asp_console.common.views.export import xlsx_file
from asp_console.flights.commands import schedule as schedule_command
from tests.running import asp, refusal

pytestmark = pytest.mark.filterwarnings("ignore::asp_console.Notice")

FLIGHTS = "flight,category,eta\nA,H,0\nB,M,10\n"


@pytest.fixture(autouse=True)
def flights():
    Path("f.csv").write_text(FLIGHTS)


def assert_kept(result, name):
    before = Path(name).read_bytes()
    with pytest.raises(InputError, match="never replaced"):
        result.save(name)
    assert Path(name).read_bytes() == before


def write_gaps():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Gaps")
    for row in (["", "H", "M"], ["H", 90, 120], ["M", 60, 60]):
        sheet.append(row)
    book.save("book.xlsx")


def test_python_keeps_a_workbook_that_was_named_with_its_sheet():
    write_gaps()
    assert_kept(schedule("f.csv", matrix="book.xlsx#Gaps"), "book.xlsx")
    assert_kept(simulate("f.csv", matrix="book.xlsx#Gaps").live, "book.xlsx")


def test_python_keeps_a_file_of_values():
    Path("f.csv").write_text(FLIGHTS.replace("H", "big"))
    Path("words.csv").write_text("big,H\n")
    assert_kept(schedule("f.csv", values="words.csv"), "words.csv")


@pytest.mark.parametrize("change", [lambda same: same, list, lambda flights: flights[:1]])
def test_python_keeps_the_file_of_read_flights(change):
    assert_kept(schedule(change(read_flights("f.csv"))), "f.csv")


def test_an_input_is_recognised_under_any_name(monkeypatch):
    result = schedule("f.csv").fcfs
    os.link("f.csv", "link.csv")
    assert_kept(result, "link.csv")
    Path("f.csv").rename("renamed.csv")
    assert_kept(result, "renamed.csv")
    # An editor saves by putting a new file in the place of the old.
    Path("f.csv").write_text(FLIGHTS)
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert_kept(result, "../f.csv")


def test_a_drive_without_file_numbers_does_not_make_all_files_one(monkeypatch):
    Path("g.csv").touch()
    status = Path("f.csv").stat()
    unnumbered = os.stat_result((status.st_mode, 0, *status[2:]))
    monkeypatch.setattr(Path, "stat", lambda path, **_: unnumbered)
    assert is_same_file(Path("f.csv"), Path("f.csv").absolute())
    assert not is_same_file(Path("f.csv"), Path("g.csv"))


def test_a_program_may_save_again_what_it_saved_and_read_back():
    result = schedule("f.csv")
    result.save("plan.csv")
    assert_kept(evaluate_flights("plan.csv"), "plan.csv")
    assert_kept(schedule(read_flights("plan.csv")), "plan.csv")
    result.save("plan.csv")


def test_the_shell_refuses_an_input_before_the_search(monkeypatch):
    monkeypatch.setattr(schedule_command, "schedule_of", None)
    write_gaps()
    assert "never replaced" in refusal("schedule f.csv --matrix book.xlsx#Gaps --output book.xlsx")


def test_a_file_that_was_not_read_is_no_input():
    Path("out.csv").write_text("old")
    assert asp("schedule f.csv --runways out.csv, --output ./out.csv").status == 0
    assert "landing" in Path("out.csv").read_text()


def test_a_resumed_run_keeps_the_list_that_it_began_with(piped):
    piped("LIVE", "f.csv --matrix icao", "ADVANCE", "SAVE run.txt")
    assert "never replaced" in piped("LIVE", "RESUME run.txt", "SAVE f.csv").out
    assert Path("f.csv").read_text() == FLIGHTS


@pytest.fixture
def open_in_excel(monkeypatch):
    """Makes plan.xlsx answer as it does on Windows while another program has it open."""

    def rename(path, _):
        if path.name == "plan.xlsx":
            error = PermissionError(errno.EACCES, "in use")
            error.winerror = 32
            raise error

    Path("plan.xlsx").write_text("old")
    monkeypatch.setattr(Path, "rename", rename)
    monkeypatch.setattr(schedule_command, "schedule_of", None)


def test_an_open_file_is_refused_before_the_search(open_in_excel):
    assert "Close it" in refusal("schedule f.csv --output plan.xlsx")
    with pytest.raises(InputError, match="Close it"):
        schedule("f.csv").save("plan.xlsx")
    assert Path("plan.xlsx").read_text() == "old"


def test_ready_refuses_an_open_file_too_and_that_replays(open_in_excel, record, monkeypatch):
    assert "Close it" in record("SCHEDULE f.csv --output plan.xlsx")
    monkeypatch.setattr(Path, "rename", os.rename)
    assert asp("replay --check --strict r.txt") == (0, "r.txt: same\n", "")


def test_the_running_recording_is_not_taken_for_a_file_that_excel_has_open(open_in_excel, piped):
    Path("plan.xlsx").unlink()
    assert "running recording" in piped("RECORD plan.xlsx", "SOLVE --output plan.xlsx").out


@pytest.mark.skipif(os.name != "nt", reason="only Windows forbids replacing an open file")
def test_a_file_that_is_really_open_is_refused():
    with Path("plan.csv").open("w"):
        assert "Close it" in refusal("schedule f.csv --output plan.csv")
    assert "never replaced" in refusal("schedule f.csv --output F.CSV")


@pytest.mark.slow
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device /dev/full")
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_live_goes_on_when_the_temporary_disk_is_full(piped, monkeypatch):
    asp("generate --flights 100 --load 0.2 --output day.csv")
    Path("full").symlink_to("/dev/full")
    monkeypatch.setattr("openpyxl.worksheet._writer.create_temporary_file", lambda: "full")
    out = piped("LIVE", "day.csv", "ADVANCE END", "SAVE plan.xlsx", "SAVE plan.csv").out
    gc.collect()
    assert "Cannot write 'plan.xlsx', because a temporary file failed" in out
    assert [path.name for path in Path().glob("plan.*")] == ["plan.csv"]


def test_without_a_temporary_folder_the_result_is_still_shown(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "nowhere")
    status, out, err = asp("schedule f.csv --output plan.xlsx")
    assert (status, "Optimal" in out, "temporary folder" in err) == (2, True, True)


def saved_and_read(texts):
    notes = []
    Path("t.xlsx").write_bytes(xlsx_file(Grid(["text"], [[text] for text in texts]), notes.append))
    return [row[0] for row in read_contents(Path("t.xlsx"), print)[1:]], notes


def test_a_workbook_keeps_text_that_looks_like_an_escape():
    texts = ["_x0041_", "a_x0041_x0042_b", "_x005F_x0041_", "_x000a_", "_x41_", "x" * 32_767]
    assert saved_and_read(texts) == (texts, [])


def test_a_workbook_notes_a_text_that_is_cut():
    texts, [note] = saved_and_read(["x" * 32_768, "\U0001f6ec" * 20_000, "short"])
    assert texts == ["x" * 32_767, "\U0001f6ec" * 16_383, "short"]
    assert "32,767 characters, so the text of 2 cells was cut" in note


@pytest.mark.parametrize(
    ("mark", "modules", "advice"),
    [
        ("pipx_metadata.json", ["pip"], "pipx inject asp-console matplotlib"),
        ("uv-receipt.toml", [], 'uv pip install matplotlib --python "/my tools/python"'),
        ("pyvenv.cfg", ["pip"], '"/my tools/python" -m pip install matplotlib'),
    ],
)
def test_the_advice_for_matplotlib_fits_the_installation(monkeypatch, mark, modules, advice):
    Path("asp-console").mkdir()
    Path("asp-console", mark).touch()
    monkeypatch.setattr(sys, "prefix", "asp-console")
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    monkeypatch.setattr(results, "find_spec", modules.__contains__)
    with pytest.raises(InputError) as error:
        results.require_matplotlib("--plot")
    assert str(error.value).endswith(f": {advice}")
