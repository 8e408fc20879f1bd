"""Reads a file's contents: its text, or the cells of one sheet of a workbook.

The file may be compressed with gzip or lie in a zip archive. Its kind is recognised from its first
bytes, not from its name.

A text that is too long to hold in memory can still be read through a cut: a filter that keeps only
the lines that are wanted. The option --where supplies such a filter for flight lists.
"""

import io
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple, cast

from ..errors import InputError, TooLargeError, quote
from ..progress import report_progress
from . import text
from .text import MAX_FILE_BYTES, MAX_LINE_LENGTH, MAX_LINES, Cells, Notify

# Both forms are valid JSON, so that a recording can store them.
Contents = str | Cells
# Takes all the lines of a long text, and yields those to keep.
LineFilter = Callable[[Iterator[str]], Iterator[str]]

# The limits for a text that is read through a cut.
MAX_CUT_BYTES = 500_000_000
MAX_CUT_LINES = 5_000_000

_STANDARD_INPUT = "standard input"
# A file's name with a sheet's name after it: book.xlsx#Gaps.
_BOOK_AND_SHEET = re.compile(r"(.+\.(?:xlsx|xlsm|xls|ods|zip))#(.+)", re.IGNORECASE)
# A member of an archive that may hold a table. Hidden files, readmes and licences do not.
_TABLE_NAME = re.compile(
    r"(?!(.*/)?(\.|readme|licen[cs]e)).*\.(csv|tsv|txt|dat|\w*json\w?|xls\w?|ods)", re.IGNORECASE
)
_ZIP_ENCRYPTED_FLAG = 0x1
_CHUNK_BYTES = 1 << 20
_LINES_PER_REPORT = 5000


def read_contents(
    path: Path | None, notify: Notify, sheet: str | None = None, cut: LineFilter | None = None
) -> Contents:
    """Read a file's text, or the cells of one of its sheets.

    Args:
        path: The file, or None for standard input. The name may end in a sheet's name, as in
            book.xlsx#Gaps.
        notify: Receives the notes on how the file was read.
        sheet: The sheet of a workbook or the table of an archive, by name or by number from 1.
        cut: The filter for a text that is too long to read whole.
    """
    if path:
        path, sheet = file_and_sheet(path, sheet)
    source = _Source(path.name if path else _STANDARD_INPUT, notify, sheet, cut)
    if path is None and sys.stdin is None:
        raise InputError("Standard input is closed. Name a file in place of '-'.")
    try:
        if path:
            with path.open("rb") as file:
                return source.read(file)
        contents = source.read(sys.stdin.buffer, is_pipe=True)
    except OSError as error:
        raise text.unreadable(path or _STANDARD_INPUT, error) from None
    if isinstance(contents, str) and not contents.strip():
        raise InputError("Standard input is empty. Pipe a table in, or name a file for '-'.")
    return contents


def file_and_sheet(path: Path, sheet: str | None) -> tuple[Path, str | None]:
    """Return the file to open and its sheet, for a path that may end in #SHEET."""
    if sheet is None and (book_and_sheet := _BOOK_AND_SHEET.fullmatch(path.name)):
        return path.with_name(book_and_sheet[1]), book_and_sheet[2]
    return path, sheet


@contextmanager
def notes_in_errors(notes: Sequence[str]) -> Iterator[None]:
    """Put the notes on how a file was read before the message that refuses its contents.

    A refusal is shown alone, but its cause may be in those notes, such as the sheet that was read.
    """
    try:
        yield
    except InputError as error:
        error.args = (" ".join([*notes, str(error)]),)
        raise


class _Source(NamedTuple):
    """A file that is being read: its name for messages, and the arguments of `read_contents`."""

    name: str
    notify: Notify
    sheet: str | None
    cut: LineFilter | None

    def read(self, file: IO[bytes], is_pipe: bool = False) -> Contents:
        """Read an open file of any kind."""
        if is_pipe or not file.seekable():
            import tempfile

            # The readers go back to the start of the file, which a pipe does not allow.
            with tempfile.SpooledTemporaryFile(MAX_FILE_BYTES) as copy:
                for chunk in self._chunks(file):
                    copy.write(chunk)
                copy.seek(0)
                return self.read(copy)
        head = file.read(len(text.ZIP_MARK))
        file.seek(0)
        if head.startswith((text.GZIP_MARK, text.ZIP_MARK)):
            return self._read_compressed(file, is_gzip=head.startswith(text.GZIP_MARK))
        return self._read_plain(file)

    def _read_compressed(self, file: IO[bytes], is_gzip: bool) -> Contents:
        """Read a gzip or zip file."""
        import gzip

        try:
            if is_gzip:
                with gzip.open(file) as decompressed:
                    return self._read_plain(cast(IO[bytes], decompressed))
            return self._read_zip(file)
        except (InputError, MemoryError):
            raise
        except Exception:  # Each method of compression reports damage by errors of its own.
            raise InputError(
                f"{quote(self.name)} is damaged, or compressed in an unknown way. Download or "
                "save it again."
            ) from None

    def _read_zip(self, file: IO[bytes]) -> Contents:
        """Read one table of a zip archive, or a workbook, which is a zip archive too."""
        import zipfile

        from .cells import chosen_table

        with zipfile.ZipFile(file) as archive:
            names = archive.namelist()
            if any(name == "content.xml" or name.endswith("workbook.xml") for name in names):
                file.seek(0)
                return self._read_plain(file)
            tables = [name for name in names if _TABLE_NAME.fullmatch(name)]
            if not tables:
                raise InputError(
                    f"{quote(self.name)} holds no table. Extract it, and name the file to read."
                )
            member = archive.getinfo(chosen_table(tables, self.sheet, quote(self.name)))
            if member.flag_bits & _ZIP_ENCRYPTED_FLAG:
                raise text.password_error(self.name)
            with archive.open(member) as decompressed:
                return self._replace(name=member.filename, sheet=None)._read_plain(decompressed)

    def _read_plain(self, file: IO[bytes]) -> Contents:
        """Read a workbook or an uncompressed text."""
        from .cells import is_json

        data = file.read(MAX_FILE_BYTES + 1)
        is_too_large = len(data) > MAX_FILE_BYTES
        is_workbook = data.startswith(text.WORKBOOK_MARKS)
        if is_workbook and not is_too_large:
            from .workbook import read_sheet

            return read_sheet(data, self.name, self.sheet, self.notify)

        # A JSON file may hold several tables too, and its reader chooses among them.
        if self.sheet is not None and not (is_workbook or is_json(self._head(data))):
            raise text.NoSheetError(
                f"{quote(self.name)} is not a workbook and has no sheets. Leave out --sheet. For a "
                "matrix beside a flight list, write --matrix book.xlsx#SHEET."
            )
        if self.cut and (is_too_large or data.count(b"\n") > MAX_LINES):
            head = self._head(data)
            if "\0" not in head and not is_json(head):
                return self._read_through_cut(file, self.cut)
        if is_too_large:
            remedy = "Save it as CSV, and pick rows with --where." if self.cut else "Cut it down."
            raise text.too_large(self.name, MAX_FILE_BYTES, remedy)
        return text.decode(data, self.name, self.notify)

    def _head(self, data: bytes) -> str:
        """Return the text at the start of a file, by which its kind is recognised."""
        chunk = _read_chunk(io.BytesIO(data))
        return chunk[:MAX_LINE_LENGTH].decode(text.encoding_of(chunk), "replace")

    def _chunks(self, file: IO[bytes]) -> Iterator[bytes]:
        """Yield the file in pieces, and raise TooLargeError once it exceeds its limit."""
        limit = MAX_CUT_BYTES if self.cut else MAX_FILE_BYTES
        size = 0
        while chunk := _read_chunk(file):
            size += len(chunk)
            if size > limit:
                raise text.too_large(self.name, limit)
            yield chunk

    def _read_through_cut(self, file: IO[bytes], cut: LineFilter) -> str:
        """Return the lines of a long text that the cut keeps."""
        file.seek(0)
        encoding, line_ends = self._scan(file)
        file.seek(0)
        kept = []
        size = 0
        for line in cut(_lines(file, encoding, line_ends + 1)):
            kept.append(line)
            size += len(line)
            if size > MAX_FILE_BYTES or len(kept) > MAX_LINES:
                raise TooLargeError(
                    f"--where keeps more than the limit of {MAX_FILE_BYTES // 10**6} MB or "
                    f"{MAX_LINES:,} lines. Add another --where."
                )
        # The display starts again from zero for the work that follows.
        report_progress(0, 1)
        return "\n".join(kept)

    def _scan(self, file: IO[bytes]) -> tuple[str, int]:
        """Return the encoding that fits the whole text, and the number of its line ends.

        This pass is quick, so a file that exceeds the limits is refused before the slow cut.
        """
        encoding = ""
        line_ends = 0
        for chunk in self._chunks(file):
            line_ends += chunk.count(b"\n") or chunk.count(b"\r")
            if line_ends > MAX_CUT_LINES:
                raise TooLargeError(
                    f"{quote(self.name)} is over the limit of {MAX_CUT_LINES:,} lines. Split it."
                )
            # A file that begins as UTF-8 may have its first Windows character in any later chunk.
            if not encoding or (encoding.startswith("utf-8") and not chunk.isascii()):
                encoding = text.encoding_of(chunk)
        if encoding == text.WINDOWS_ENCODING:
            self.notify(text.guessed_encoding(self.name))
        return encoding, line_ends


def _read_chunk(file: IO[bytes]) -> bytes:
    """Read the next piece of a file, such that it does not end within a character."""
    parts = [file.read(_CHUNK_BYTES)]
    # No character has more than four bytes, and none continues after an ASCII byte in UTF-8.
    while not parts[-1][-1:].isascii() and len(parts) < MAX_LINE_LENGTH:
        parts.append(file.read(4))
    return b"".join(parts)


def _lines(file: IO[bytes], encoding: str, total: int) -> Iterator[str]:
    """Yield a file's lines one at a time, and report progress towards `total` lines."""
    reader = io.TextIOWrapper(file, encoding, "replace")
    # One character more than the longest line and its end is enough to detect a longer line.
    read_line = partial(reader.readline, MAX_LINE_LENGTH + 2)
    for done, line in enumerate(iter(read_line, "")):
        if len(line) > MAX_LINE_LENGTH + 1:
            raise TooLargeError(
                f"Line {done + 1:,} is over the limit of {MAX_LINE_LENGTH:,} characters. "
                "Give a row per flight."
            )
        if done % _LINES_PER_REPORT == 0:
            report_progress(min(done, total), total, f"read {done:,} of {total - 1:,} lines")
        yield text.visible(line.rstrip("\n").replace("\0", ""))
