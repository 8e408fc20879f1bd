"""`verify` and a long `sweep`, in a real terminal of 80 by 24."""

import random
from pathlib import Path

import pytest


@pytest.mark.slow
def test_the_verdict_of_verify_fits_the_screen(start):
    asp = start().ready()
    asp.type("VERIFY")
    for words in ("> VERIFY", "Table E.1", "Appendix C", "VERIFY --errata", "published figures"):
        assert words in asp.text


@pytest.mark.slow
@pytest.mark.parametrize("at_ready", [False, True])
def test_the_errata_are_paged(start, at_ready):
    asp = start().ready() if at_ready else start("verify", "--errata")
    if at_ready:
        asp.send("VERIFY --errata\r")
    asp.until(lambda: "any key: more" in asp.text)
    assert "Misread digits (13)" in asp.text
    assert "Slipped rows" not in asp.text


@pytest.mark.slow
def test_a_long_sweep_shows_its_progress_and_ctrl_c_keeps_its_points(start):
    Path("queue.txt").write_text("\n".join(random.Random(1).choices("123", k=300)))
    line = "sweep --matrix report-b --sequence queue.txt --vary mps=0..299 --output kept.csv"
    asp = start(*line.split())
    asp.until(lambda: "Working" in asp.text and "mps=" in asp.text and "mps=0." not in asp.text)
    asp.send("\x03")
    assert asp.exit_status() == 0
    assert "Ctrl-C stopped the sweep" in asp.text
    assert Path("kept.csv").read_text().splitlines()[1].startswith("llt,0,")
