"""Every bundled transcript replays, and the report's four are untouched."""

import hashlib

import pytest

from tests.running import TRANSCRIPTS, asp, process

LISTINGS = {
    "e1": "8044050792dc02ed",
    "e2": "742e5beecb48e5c2",
    "e3": "5c5358f1c72a4374",
    "e4": "a7a2934fd76e07b1",
}


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(TRANSCRIPTS.glob("*.txt")), ids=lambda path: path.stem)
def test_transcript_replays(path):
    assert asp(f"replay --check '{path}'") == (0, f"{path}: same\n", "")


@pytest.mark.slow
@pytest.mark.parametrize("name", LISTINGS)
def test_piped_input_prints_the_listing_exactly(name):
    text = (TRANSCRIPTS / f"{name}.txt").read_text()
    assert hashlib.sha256(text.encode()).hexdigest().startswith(LISTINGS[name])
    lines = [line for line in text.splitlines(keepends=True) if not line.startswith("#")]
    typed = "".join(line[2:] for line in lines if line.startswith("> "))
    assert process(text=typed, env={"COLUMNS": "20"}) == (0, "".join(lines), "")
