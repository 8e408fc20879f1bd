"""What differs on Windows. Its answers are imitated, so that the tests run on any system."""

import errno
import io
import os
import subprocess
import sys
import tomllib
from pathlib import Path
from unittest.mock import Mock

import pytest

from asp_console.console import shell, system
from tests.running import ROOT, asp


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(system, "_IS_WINDOWS", True)


def test_nul_is_no_terminal_but_a_console_is(windows):
    class Nul(io.FileIO):
        def isatty(self):
            return True

    class Console(io.BytesIO):
        def isatty(self):
            return True

    with io.TextIOWrapper(io.BufferedReader(Nul(os.devnull))) as nul:
        assert nul.isatty()
        assert not system.is_terminal(nul)
    assert system.is_terminal(io.TextIOWrapper(io.BufferedReader(Console())))


@pytest.mark.parametrize(("number", "status"), [(errno.EINVAL, 141), (errno.ENOSPC, 2)])
def test_a_closed_pipe_ends_quietly_unlike_a_full_disk(windows, monkeypatch, number, status):
    monkeypatch.setattr(shell, "_run_words", Mock(side_effect=OSError(number, "Failed")))
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    with Path("out.txt").open("w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        assert shell.run([]) == status
    assert bool(sys.stderr.getvalue()) == (status == 2)


@pytest.mark.parametrize(
    ("handle", "wait", "is_running"), [(7, 0x102, True), (7, 0, False), (0, 0x102, False)]
)
def test_windows_is_asked_whether_a_process_runs(windows, monkeypatch, handle, wait, is_running):
    kernel = Mock()
    kernel.OpenProcess.return_value = handle
    kernel.WaitForSingleObject.return_value = wait
    monkeypatch.setattr(system, "_windows_kernel", lambda: kernel)
    assert system.is_running(1234) == is_running
    assert kernel.CloseHandle.called == bool(handle)


def test_a_process_runs_until_it_ends():
    with subprocess.Popen([sys.executable, "-Sc", "input()"], stdin=subprocess.PIPE) as child:
        assert system.is_running(child.pid)
        child.communicate(b"\n")
        assert not system.is_running(child.pid)


def test_replay_expands_wildcards(record):
    Path("class [1]").mkdir()
    text = record("# nothing")
    names = [Path("class [1]", name) for name in ("a.txt", "b.txt")]
    for name in reversed(names):
        name.write_text(text)
    for pattern in ("class [1]/*.txt", "class*/?.txt"):
        out = asp(f'replay --check "{pattern}"').out
        assert out.splitlines()[:2] == [f"{name}: same" for name in names]
    status, _, err = asp("replay --check none*.txt")
    assert (status, "none*.txt" in err) == (2, True)


def test_numpy_is_required_in_a_version_whose_integers_have_64_bits_on_windows():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert "numpy>=2.0" in project["dependencies"]
