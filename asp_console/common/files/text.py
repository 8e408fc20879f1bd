"""Decodes users' text, makes it safe to display, and writes files atomically."""

import json
import math
import os
import re
import stat
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, TooLargeError, quote
from ..limits import MAX_AIRCRAFT

MAX_FILE_BYTES = 20_000_000
MAX_LINES = 3 * MAX_AIRCRAFT
MAX_LINE_LENGTH = 20_000
MAX_CELLS = 5_000_000
# The sheet on which a saved workbook lists its settings.
SETTINGS_SHEET = "Settings"

# The first bytes of each kind of file. A workbook is a zip archive, or else a binary .xls file.
ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")
GZIP_MARK = b"\x1f\x8b"
WINDOWS_ENCODING = "cp1252"

# Receives a note: a sentence that tells the user how the input was understood.
Notify = Callable[[str], None]
# The text of a table, row by row.
Cells = list[list[str]]


class NoSheetError(InputError):
    """A file lacks the sheet that was asked for."""


class UnreadableFileError(InputError):
    """A file is missing, or cannot be opened or read."""


# Control characters, marks that change the direction of text, and lone surrogates.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"
)
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
# The apostrophe in a CSV file that stops a spreadsheet from running a cell as a formula.
_GUARD = re.compile(r"(?:^|(?<=;))'(?='*\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def unguarded(cell: str) -> str:
    """Remove the apostrophe that CSV output puts before text that looks like a formula."""
    return _GUARD.sub("", cell) if "'" in cell else cell


def printable(text: str) -> str:
    """Escape control characters, except tabs, so that a terminal does not act on them."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def ascii_only(text: str) -> str:
    """Escape control characters and every character outside ASCII."""
    return printable(text).encode("ascii", "backslashreplace").decode()


def visible(text: str) -> str:
    """Remove the zero-width characters that text pasted from a web page often has."""
    return text if text.isascii() else _INVISIBLE.sub("", text)


def comparison_key(text: str) -> str:
    """Return a key for comparing words, whatever their case or the encoding of their accents."""
    return text.lower() if text.isascii() else unicodedata.normalize("NFC", text).casefold()


def split_lines(text: str) -> list[str]:
    """Split a text at LF, CRLF and CR. Unlike `str.splitlines`, no other character counts."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def reason(error: OSError) -> str:
    """Return the cause of an operating system's error, for use inside a sentence."""
    return (error.strerror or "input or output failed").lower()


def unreadable(name: object, error: OSError) -> UnreadableFileError:
    """Return the error for a file that cannot be read."""
    return UnreadableFileError(f"Cannot read {quote(name)}: {reason(error)}. Check the name.")


def user_path(name: str) -> Path:
    """Return the path for a file's name that a user gave, with ~ expanded."""
    if "\0" in name:
        raise InputError(f"{quote(name)} cannot be a file's name. Check the name.")
    try:
        return Path(name).expanduser()
    except RuntimeError:  # There is no such home folder, so the ~ is part of the name.
        return Path(name)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """Read a whole file of at most `limit` bytes, or raise InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > limit:
        raise too_large(str(path), limit)
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file so that a crash leaves either the old file or the complete new one.

    The file keeps its permissions, and a symbolic link keeps pointing to it. Raises OSError.
    """
    path = Path(os.path.realpath(path))
    temporary = path.with_name(f".asp-{os.urandom(16).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            temporary.chmod(stat.S_IMODE(path.stat().st_mode))
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def too_large(name: str, limit: int, remedy: str = "Give a smaller file.") -> TooLargeError:
    """Return the error for a file of more than `limit` bytes."""
    return TooLargeError(f"{quote(name)} is over the limit of {limit // 10**6:,} MB. {remedy}")


def password_error(name: str) -> InputError:
    """Return the error for a file that is protected by a password."""
    return InputError(f"{quote(name)} has a password. Save a copy without one.")


def guessed_encoding(name: str) -> str:
    """Return the note for a file that is not valid UTF-8."""
    return (
        f"{quote(name)} is not UTF-8 and was read as Windows-1252. If names look wrong, save it "
        "as UTF-8."
    )


def encoding_of(data: bytes) -> str:
    """Return the encoding of a text: a form of Unicode, or else WINDOWS_ENCODING."""
    from charset_normalizer import from_bytes

    # Offered more encodings, the library takes short Western texts for Chinese. Latin-1 stands for
    # Windows-1252, because it accepts every byte. No threshold: a table looks untidy as prose.
    unicode = json.detect_encoding(data)
    candidates = [unicode.removesuffix("-sig"), "latin_1"]
    match = from_bytes(
        data, cp_isolation=candidates, threshold=math.inf, preemptive_behaviour=False
    ).best()
    return WINDOWS_ENCODING if match and match.encoding == "latin_1" else unicode


def decode(data: bytes, name: str, notify: Notify) -> str:
    """Decode a text file, and convert its line ends to LF.

    A file that is not valid Unicode is read as Windows-1252, with a note. A binary file raises
    InputError.
    """
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(f"{quote(name)} is a workbook or an archive. Save the sheet as CSV.")
    if data.startswith(GZIP_MARK):
        raise InputError(f"{quote(name)} is compressed with gzip. Decompress it first.")
    encoding = encoding_of(data)
    text = data.decode(encoding, "replace")
    if "\0" in text:
        raise InputError(f"{quote(name)} is not a text file. Save it as CSV or text in UTF-8.")
    if encoding == WINDOWS_ENCODING:
        notify(guessed_encoding(name))
    # Old DOS programs end a file with Ctrl-Z.
    lines = split_lines(text.removesuffix("\x1a"))
    return visible("\n".join(lines))
