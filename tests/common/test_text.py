"""Bytes to text, and text to a file."""

import gzip
import os
from pathlib import Path

import pytest

from asp_console import InputError
from asp_console.common.errors import TooLargeError
from asp_console.common.files import text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_an_encoding_is_recognised_from_the_first_bytes(encoding):
    notes = []
    assert (text.decode("ab".encode(encoding), "f", notes.append), notes) == ("ab", [])


def test_other_bytes_are_windows_text():
    notes = []
    assert text.decode(b"Z\xfcrich\x81", "f", notes.append) == "Z\xfcrich\ufffd"
    assert "read as Windows-1252" in notes[0]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-32-be", "cp1252"])
@pytest.mark.parametrize("name", ["São Paulo", "É", "€,§,°", "“Köln”", "# coding: latin-1 ü"])
@pytest.mark.parametrize("end", ["", "\n"])
def test_a_short_western_text_keeps_its_letters(encoding, name, end):
    written = f"A,H,{name}{end}"
    assert text.decode(written.encode(encoding), "f", [].append) == written


def test_zero_width_characters_are_removed_and_control_characters_escaped():
    assert text.decode("a\u200bb".encode(), "f", print) == "ab"
    assert text.printable("a\x1bb") == "a\\x1bb"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"PK\x03\x04", "is a workbook"),
        (gzip.compress(b"a", mtime=0), "compressed with gzip"),
        (b"\0\0abcd", "not a text file"),
        (b"a\0\0", "not a text file"),
    ],
    ids=range(4),
)
def test_a_binary_file_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        text.decode(data, "f", print)


def test_a_file_may_be_as_large_as_the_limit():
    path = Path("f")
    path.write_bytes(b"a" * 2_000_001)
    assert len(text.read_bytes(path, 2_000_001)) == 2_000_001
    with pytest.raises(TooLargeError, match="limit of 2 MB"):
        text.read_bytes(path, 2_000_000)


def test_a_name_cannot_hold_a_zero_byte():
    with pytest.raises(InputError, match="cannot be a file's name"):
        text.user_path("a\0b")


def test_only_the_apostrophe_before_a_formula_is_removed():
    assert list(map(text.unguarded, ["'=1", "'a", "=1"])) == ["=1", "'a", "=1"]


def test_an_error_without_a_reason():
    assert text.reason(OSError()) == "input or output failed"


def test_a_file_is_whole_on_the_disk_before_it_takes_the_old_ones_place(monkeypatch):
    path, synced = Path("f"), []
    path.write_bytes(b"old")
    path.chmod(0o640)
    mode = path.stat().st_mode
    monkeypatch.setattr(
        os, "fsync", lambda n: synced.append((os.fstat(n).st_size, path.read_bytes()))
    )
    text.write_atomically(path, b"newer")
    assert (synced, path.read_bytes(), path.stat().st_mode) == ([(5, b"old")], b"newer", mode)
