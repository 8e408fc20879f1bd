"""Bytes to contents: a text file's text, or the cells of a workbook's sheet."""

import re
import sys
from pathlib import Path

from ..model.errors import InputError, quote
from .records import Cells
from .text import WORKBOOK_MARKS, Notify, decode, read_bytes, read_stream

# Both are plain JSON, so that a recording can hold them.
Contents = str | Cells

_STANDARD_INPUT = "standard input"
_BOOK_AND_SHEET = re.compile(r"(.+\.(?:xlsx|xlsm|xls|ods))#(.+)", re.IGNORECASE)


def read_contents(path: Path, notify: Notify, sheet: str | None = None) -> Contents:
    """A name like book.xlsx#Gaps gives its own sheet, for a command that reads two."""
    if sheet is None and (named := _BOOK_AND_SHEET.fullmatch(path.name)):
        path, sheet = path.with_name(named[1]), named[2]
    return _contents(read_bytes(path), path.name, notify, sheet)


def read_standard_input(notify: Notify, sheet: str | None = None) -> Contents:
    if sys.stdin is None:
        raise InputError("Standard input is closed. Name a file in place of '-'.")
    data = read_stream(sys.stdin.buffer, _STANDARD_INPUT)
    if not data.strip():
        raise InputError("Standard input is empty. Pipe a table in, or name a file for '-'.")
    return _contents(data, _STANDARD_INPUT, notify, sheet)


def _contents(data: bytes, name: str, notify: Notify, sheet: str | None) -> Contents:
    if data.startswith(WORKBOOK_MARKS):
        from .workbook import read_sheet

        return read_sheet(data, name, sheet, notify)
    if sheet is not None:
        raise InputError(
            f"{quote(name)} is not a workbook and has no sheets. Leave out --sheet. For a matrix "
            "beside a flight list, write --matrix book.xlsx#SHEET."
        )
    return decode(data, name, notify)
