import io
import sys
from pathlib import Path

import pytest

from tests.running import asp


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Every test runs away from the checkout, and from the developer's own history."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LINES"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def start():
    """Opens asp in a real terminal, which skips the test where there is none."""
    from tests.console.terminal import Terminal

    terminals = []

    def open_terminal(*words, **settings):
        terminals.append(Terminal(*words, **settings))
        return terminals[-1]

    yield open_terminal
    for terminal in terminals:
        terminal.child.close(force=True)


@pytest.fixture
def piped(monkeypatch):
    """Runs the console on these lines. A function among them is called when its turn comes."""

    class Keyboard(io.RawIOBase):
        def __init__(self, lines):
            self._lines = list(lines)

        def readable(self):
            return True

        def readinto(self, buffer):
            while self._lines and callable(self._lines[0]):
                self._lines.pop(0)()
            data = f"{self._lines.pop(0)}\n".encode() if self._lines else b""
            buffer[: len(data)] = data
            return len(data)

    def run(*lines, arguments=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Keyboard(lines))))
        return asp(arguments)

    return run


@pytest.fixture
def record(piped):
    def run(*lines, name="r.txt"):
        piped(*lines, arguments=f"--record {name}")
        return Path(name).read_text()

    return run


@pytest.fixture
def pair():
    """B first delays A by 72 s; A first delays the hundred passengers of B by 384 s."""
    Path("f.csv").write_text("flight,category,eta,passengers\nA,J,0,1\nB,L,0,100\n")
    return "SCHEDULE f.csv --matrix icao"
