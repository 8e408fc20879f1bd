"""A transcript goes from teacher to student: it must travel, and it must not lie."""

import io
import json
import sys
from pathlib import Path

import pytest

from asp_console.console.ready import rerun
from asp_console.flights.model.traffic import SearchResult
from asp_console.flights.scheduler import search
from asp_console.recording.transcript import HEADER, Entry
from tests.marks import posix_only
from tests.running import asp

FORMAT_1 = "# ASP Console transcript, format 1"
# B first delays A by 72 s; A first delays the hundred passengers of B by 384 s.
PAIR = "flight,category,eta,passengers\nA,J,0,1\nB,L,0,100\n"
SCHEDULE = "SCHEDULE f.csv --matrix icao"


@pytest.fixture
def record(monkeypatch):
    def record_lines(*lines):
        typed = io.BytesIO("\n".join(lines).encode())
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(typed))
        assert "ERROR" not in asp("--record r.txt").out
        return Path("r.txt").read_text()

    return record_lines


def write(*facts, header=HEADER, line=SCHEDULE, name="t.txt"):
    lines = [header, "READY", f"> {line}", *(f"#@ {json.dumps(fact)}" for fact in facts)]
    Path(name).write_text("\n".join(lines) + "\n")


def claim(assignments=(), bound=None, unfitted=()):
    return {
        "search": "finished",
        "slots": assignments,
        "bound": bound,
        "unfitted": unfitted,
        "obstacles": [],
    }


def test_a_recording_holds_the_order_and_the_times(record):
    Path("f.csv").write_text(PAIR)
    text = record(SCHEDULE)
    assert text.startswith("# ASP Console transcript, format 3, release ")
    assert '"slots": [[1, 1, 0], [0, 1, 72]], "bound": 72' in text
    Path("f.csv").unlink()
    assert asp("replay --check r.txt") == (0, "r.txt: same\n", "")


@pytest.mark.slow
@pytest.mark.parametrize("runway", [1, 2])
def test_a_replay_keeps_the_recorded_tie(runway):
    assignments = [[0, runway, 0], [1, 3 - runway, 0]]
    write(
        {"file": "f.csv", "text": PAIR},
        claim(assignments, 0),
        line=f"{SCHEDULE} --runways 2 --format csv",
    )
    assert f"\nA,J,{runway},0,0,0\n" in asp("replay t.txt").out
    landings = [[0, runway, 1], [0, 3 - runway, 2], [72, 3 - runway, 1]]
    line = "SOLVE --start 0 --sequence 121 --mps 1 --runways 2 --objective llt --format csv"
    lines = rerun([Entry(line, [{"landings": landings}])])
    assert lines[3:6] == [f"1,{runway},0,0", f"2,{3 - runway},0,0", f"1,{3 - runway},72,0"]


@posix_only
@pytest.mark.parametrize("name", [r"C:\xfer\f.csv", r"\\host\u00e9\x5c.csv", "\u00e9\\xe9.csv"])
def test_backslashes_survive(record, name):
    Path(name).write_text(PAIR)
    record(f"SCHEDULE {name} --matrix icao")
    Path(name).unlink()
    assert asp("replay --check r.txt").status == 0


def test_what_a_played_transcript_read_is_recorded_too(record):
    Path("class").mkdir()
    Path("class/f.csv").write_text(PAIR)
    Path("class/lesson.txt").write_text(f"> {SCHEDULE}\n")
    record("EXEC class/lesson.txt")
    Path("class").rename("gone")
    assert asp("replay --check r.txt") == (0, "r.txt: same\n", "")


def test_a_recording_holds_a_workbooks_cells():
    write(
        {"file": "m.xlsx", "sheet": "B", "cells": [["5", "6"], ["7", "8"]]},
        line="DATA --matrix m.xlsx --sheet B",
    )
    assert "TIME MATRIX\n   5   6\n   7   8\n" in asp("replay t.txt").out


@pytest.mark.parametrize(
    ("header", "fact"),
    [
        (FORMAT_1, {"search": "stopped", "order": [], "bound": 0, "unfitted": [0, 1]}),
        (
            FORMAT_1,
            {"search": "stopped", "order": [[0, 0], [1, 0]], "bound": 38399, "unfitted": []},
        ),
        (FORMAT_1, {"search": "stopped", "order": [], "bound": 500, "unfitted": []}),
        (HEADER, claim(unfitted=[0, 1])),
        (HEADER, claim([[0, 1, 0], [1, 1, 384]], 38400)),
        (HEADER, claim([[0, 1, 0], [1, 1, 384]], 38399)),
        (HEADER, claim([[1, 1, 0], [0, 1, 1]], 1)),
        (HEADER, claim([[1, 1, 0], [0, 1, 10**40]], 0)),
        (HEADER, claim([[1, 1, 0], [0, 1, 72.5]], "1e999999999")),
        (HEADER, claim("x", [], 7)),
    ],
)
def test_a_false_claim_is_not_shown(header, fact):
    write({"file": "f.csv", "text": PAIR}, fact, header=header, line=f"{SCHEDULE} --format json")
    status, out, _ = asp("replay t.txt")
    assert (status, '"status": "optimal"' in out, '"bound": 72,' in out) == (0, True, True)
    assert "searched again" in out


@pytest.mark.parametrize("fact", [claim([[0, 1, 0], [1, 1, 384]], 38400), claim(unfitted=[1])])
def test_a_claim_gets_a_bounded_search_and_is_then_unverified(monkeypatch, fact):
    allowed = []

    def too_slow(traffic, stop, start=()):
        allowed.append(stop)
        return SearchResult((), 0)

    monkeypatch.setattr(search, "find_schedule", too_slow)
    write({"file": "f.csv", "text": PAIR}, fact, line=f"{SCHEDULE} --time-limit 1e9")
    assert "# It is unverified that" in asp("replay t.txt").out
    assert allowed[0].work == 30_000_000
    assert "could not be repeated" in asp("replay --check t.txt").err


@pytest.mark.parametrize("header", [FORMAT_1, HEADER])
def test_a_note_or_an_error_cannot_pose_as_ours(header):
    write({"file": "f.csv", "text": PAIR, "note": "No schedule exists"}, header=header)
    _, out, err = asp("replay t.txt")
    (line,) = (line for line in (out + err).splitlines() if "No schedule exists" in line)
    assert "An unverified note" in line
    write({"file": "f.csv", "error": "No schedule exists"}, header=header)
    assert "is unverified" in "".join(asp("replay t.txt")[1:])


@pytest.fixture
def secret(tmp_path, monkeypatch):
    """A file outside both the current folder and the transcript's."""
    (tmp_path / "secret.txt").write_text("1 hunter\n")
    (tmp_path / "here").mkdir()
    monkeypatch.chdir("here")
    return (tmp_path / "secret.txt").as_posix()


def test_a_replay_reads_only_nearby_files(secret):
    inner = {"file": "../lesson.txt", "text": "> DATA --matrix secret.txt\n"}
    for facts, line in [
        ((), f"DATA --matrix {secret}"),
        ((), "DATA --matrix ../secret.txt"),
        ([inner], "EXEC ../lesson.txt"),
    ]:
        write(*facts, line=line)
        out = asp("replay t.txt").out
        asp("replay --update t.txt")
        assert ("ERROR" in out, "hunter" in out + Path("t.txt").read_text()) == (True, False)


@posix_only
def test_a_link_does_not_bring_a_file_nearer(secret):
    Path("link.txt").symlink_to(secret)
    write(line="DATA --matrix link.txt")
    assert "reads only files below" in asp("replay t.txt").out


def test_update_migrates_and_names_what_it_embeds():
    Path("class").mkdir()
    Path("class/f.csv").write_text(PAIR)
    write(header=FORMAT_1, name="class/t.txt")
    out = asp("replay --update class/t.txt").out
    assert "now holds a copy of 'f.csv'" in out
    Path("class/f.csv").unlink()
    assert Path("class/t.txt").read_text().startswith(HEADER + "\nREADY\n")
    assert asp("replay --check class/t.txt").status == 0
    assert asp("replay --update class/t.txt").out.endswith("t.txt: same\n")


def test_a_later_format_is_refused():
    write(header="# ASP Console transcript, format 4")
    assert "later version" in asp("replay t.txt").err
