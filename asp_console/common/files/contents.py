"""Bytes to contents: a file's text, or the cells of a workbook's sheet. Either may be packed."""

import codecs
import io
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple, cast

from ..errors import InputError, TooLargeError, quote
from ..progress import report_progress
from . import text
from .text import MAX_FILE_BYTES, MAX_LINE_LENGTH, MAX_LINES, Cells, Notify

# Both are plain JSON, so that a recording can hold them.
Contents = str | Cells
# Picks from the lines of a text that is too long to hold.
Cut = Callable[[Iterator[str]], Iterator[str]]

MAX_CUT_BYTES, MAX_CUT_LINES = 500_000_000, 5_000_000

_STANDARD_INPUT = "standard input"
_BOOK_AND_SHEET = re.compile(r"(.+\.(?:xlsx|xlsm|xls|ods|zip))#(.+)", re.IGNORECASE)
_TABLE_NAME = re.compile(
    r"(?!(.*/)?(\.|readme|licen[cs]e)).*\.(csv|tsv|txt|dat|\w*json\w?|xls\w?|ods)", re.I
)
_ENCRYPTED = 0x1
_CHUNK_BYTES, _LINES_PER_REPORT = 1 << 20, 5000


def read_contents(
    path: Path | None, notify: Notify, sheet: str | None = None, cut: Cut | None = None
) -> Contents:
    """Without a path, standard input. A name like book.xlsx#Gaps gives its own sheet."""
    if path and sheet is None and (named := _BOOK_AND_SHEET.fullmatch(path.name)):
        path, sheet = path.with_name(named[1]), named[2]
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


class _Source(NamedTuple):
    name: str
    notify: Notify
    sheet: str | None
    cut: Cut | None

    def read(self, file: IO[bytes], is_pipe: bool = False) -> Contents:
        if is_pipe or not file.seekable():
            import tempfile

            with tempfile.SpooledTemporaryFile(MAX_FILE_BYTES) as copy:
                for chunk in self._chunks(file):
                    copy.write(chunk)
                copy.seek(0)
                return self.read(copy)
        is_packed = file.read(len(text.ZIP_MARK)).startswith((text.GZIP_MARK, text.ZIP_MARK))
        file.seek(0)
        return self._unpacked(file) if is_packed else self._plain(file)

    def _unpacked(self, file: IO[bytes]) -> Contents:
        import gzip
        import zipfile
        import zlib

        from .cells import chosen_table

        is_gzip = file.read(len(text.GZIP_MARK)) == text.GZIP_MARK
        file.seek(0)
        try:
            if is_gzip:
                with gzip.open(file) as unpacked:
                    return self._plain(cast(IO[bytes], unpacked))
            with zipfile.ZipFile(file) as archive:
                names = archive.namelist()
                if any(name == "content.xml" or name.endswith("workbook.xml") for name in names):
                    file.seek(0)
                    return self._plain(file)
                if not (tables := list(filter(_TABLE_NAME.fullmatch, names))):
                    raise InputError(f"{quote(self.name)} holds no table. Unpack it, and look.")
                chosen = archive.getinfo(chosen_table(tables, self.sheet, quote(self.name)))
                if chosen.flag_bits & _ENCRYPTED:
                    raise text.has_password(self.name)
                with archive.open(chosen) as unpacked:
                    return self._replace(name=chosen.filename, sheet=None)._plain(unpacked)
        except (EOFError, NotImplementedError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{quote(self.name)} is damaged, or packed in an unknown way. Download or save it "
                "again."
            ) from None

    def _plain(self, file: IO[bytes]) -> Contents:
        from .cells import is_json

        data = file.read(MAX_FILE_BYTES + 1)
        if data.startswith(text.WORKBOOK_MARKS) and len(data) <= MAX_FILE_BYTES:
            from .workbook import read_sheet

            return read_sheet(data, self.name, self.sheet, self.notify)
        encoding = text.marked_encoding(data)
        head = data[:MAX_LINE_LENGTH].decode(encoding, "replace")
        is_long = len(data) > MAX_FILE_BYTES or data.count(b"\n") > MAX_LINES
        if self.sheet is not None and not (is_json(head) or data.startswith(text.WORKBOOK_MARKS)):
            raise text.NoSheetError(
                f"{quote(self.name)} is not a workbook and has no sheets. Leave out --sheet. For a "
                "matrix beside a flight list, write --matrix book.xlsx#SHEET."
            )
        if is_long and self.cut and "\0" not in head and not is_json(head):
            return self._cut_text(file, encoding, self.cut)
        if len(data) > MAX_FILE_BYTES:
            remedy = "Save it as CSV, and pick rows with --where." if self.cut else "Cut it down."
            raise text.too_large(self.name, MAX_FILE_BYTES, remedy)
        return text.decode(data, self.name, self.notify)

    def _chunks(self, file: IO[bytes]) -> Iterator[bytes]:
        size, limit = 0, MAX_CUT_BYTES if self.cut else MAX_FILE_BYTES
        while chunk := file.read(_CHUNK_BYTES):
            if (size := size + len(chunk)) > limit:
                raise text.too_large(self.name, limit)
            yield chunk

    def _cut_text(self, file: IO[bytes], encoding: str, cut: Cut) -> str:
        """A quick first pass finds the size and the encoding, so that a refusal comes soon."""
        file.seek(0)
        decoder, line_ends = codecs.getincrementaldecoder(encoding)(), 0
        for chunk in self._chunks(file):
            line_ends += chunk.count(b"\n") or chunk.count(b"\r")
            if line_ends > MAX_CUT_LINES:
                raise TooLargeError(
                    f"{quote(self.name)} is over the limit of {MAX_CUT_LINES:,} lines. Split it."
                )
            try:
                if encoding != text.GUESSED_ENCODING:
                    decoder.decode(chunk)
            except UnicodeDecodeError:
                encoding = text.GUESSED_ENCODING
                self.notify(text.guessed_encoding(self.name))
        file.seek(0)
        kept, size = [], 0
        for line in cut(_lines(file, encoding, line_ends + 1)):
            kept.append(line)
            if (size := size + len(line)) > MAX_FILE_BYTES or len(kept) > MAX_LINES:
                raise TooLargeError(
                    f"--where keeps more than the limit of {MAX_FILE_BYTES // 10**6} MB or "
                    f"{MAX_LINES:,} lines. Add another --where."
                )
        report_progress(0, 1)
        return "\n".join(kept)


def _lines(file: IO[bytes], encoding: str, total: int) -> Iterator[str]:
    reader = io.TextIOWrapper(file, encoding, "replace")
    for number, line in enumerate(iter(partial(reader.readline, MAX_LINE_LENGTH + 2), "")):
        if len(line) > MAX_LINE_LENGTH + 1:
            raise TooLargeError(
                f"Line {number + 1:,} is over the limit of {MAX_LINE_LENGTH:,} characters. "
                "Give a row per flight."
            )
        if not number % _LINES_PER_REPORT:
            report_progress(min(number, total), total, f"read {number:,} of {total - 1:,} lines")
        yield text.visible(line.rstrip("\n").replace("\0", ""))
