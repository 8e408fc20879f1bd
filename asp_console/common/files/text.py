"""Users' text on its way in and out: read from a file, made safe to show, and written whole."""

import codecs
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

ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")
GZIP_MARK = b"\x1f\x8b"
GUESSED_ENCODING = "cp1252"

Notify = Callable[[str], None]
Cells = list[list[str]]


class NoSheetError(InputError):
    """A file lacks the sheet that was asked for."""


class UnreadableFileError(InputError):
    """A file is missing, or cannot be opened or read."""


_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"
)
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff]")
# The apostrophe with which a CSV file keeps a spreadsheet from running a cell as a formula.
_GUARD = re.compile(r"(?:^|(?<=;))'(?='*\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def unguarded(cell: str) -> str:
    return _GUARD.sub("", cell) if "'" in cell else cell


def printable(text: str) -> str:
    """Control characters spelled out, so that no terminal obeys them. Tabs stay."""
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def ascii_only(text: str) -> str:
    return printable(text).encode("ascii", "backslashreplace").decode()


def visible(text: str) -> str:
    """Without the marks of no width that come along when a web page is pasted."""
    return text if text.isascii() else _INVISIBLE.sub("", text)


def folded(text: str) -> str:
    """For comparing words, whatever their case and however their accents are encoded."""
    return text.lower() if text.isascii() else unicodedata.normalize("NFC", text).casefold()


def split_lines(text: str) -> list[str]:
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def reason(error: OSError) -> str:
    return (error.strerror or "input or output failed").lower()


def unreadable(name: object, error: OSError) -> UnreadableFileError:
    return UnreadableFileError(f"Cannot read {quote(name)}: {reason(error)}. Check the name.")


def user_path(name: str) -> Path:
    if "\0" in name:
        raise InputError(f"{quote(name)} cannot be a file's name. Check the name.")
    try:
        return Path(name).expanduser()
    except RuntimeError:
        return Path(name)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > limit:
        raise too_large(str(path), limit)
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Leaves the old file or the whole new one, whenever the process dies. Raises OSError."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".asp-{os.urandom(16).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def too_large(name: str, limit: int, remedy: str = "Give a smaller file.") -> TooLargeError:
    return TooLargeError(f"{quote(name)} is over the limit of {limit // 10**6:,} MB. {remedy}")


def has_password(name: str) -> InputError:
    return InputError(f"{quote(name)} has a password. Save a copy without one.")


def guessed_encoding(name: str) -> str:
    return (
        f"{quote(name)} is not UTF-8 and was read as Windows-1252. If names look wrong, save it "
        "as UTF-8."
    )


def marked_encoding(head: bytes) -> str:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head[:4].count(0) == 2 and head[0] != head[1]:
        return "utf-16-le" if head[0] else "utf-16-be"
    return "utf-8-sig"


def decode(data: bytes, name: str, notify: Notify) -> str:
    if data.startswith(WORKBOOK_MARKS):
        raise InputError(f"{quote(name)} is a workbook or an archive. Save the sheet as CSV.")
    if data.startswith(GZIP_MARK):
        raise InputError(f"{quote(name)} is packed with gzip. Unpack it first.")
    encoding = marked_encoding(data)
    try:
        text, guessed = data.decode(encoding), False
    except UnicodeDecodeError:
        text, guessed = data.decode(GUESSED_ENCODING, "replace"), True
    if "\0" in text:
        raise InputError(f"{quote(name)} is not a text file. Save it as CSV or text in UTF-8.")
    if guessed:
        notify(guessed_encoding(name))
    return visible("\n".join(split_lines(text.removesuffix("\x1a"))))
