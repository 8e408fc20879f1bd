"""Results for other programs: JSON and CSV."""

import csv
import io
import json
import re
from collections.abc import Sequence
from typing import Any

from .blocks import Grid

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_HARMLESS = re.compile(r"-\d+([.,]\d+)?|-")


def json_lines(data: Any) -> list[str]:
    """Indented, but with each list of numbers on one line."""
    text = json.dumps(data, indent=2)
    flat = re.sub(r"\[\n[\d\s,.-]*\]", lambda found: json.dumps(json.loads(found[0])), text)
    return flat.split("\n")


def json_file(data: Any) -> bytes:
    return "\n".join([*json_lines(data), ""]).encode("ascii")


def csv_lines(sheet: Grid) -> list[str]:
    return [",".join(_quoted(_as_text(cell)) for cell in row) for row in _rows(sheet)]


def csv_file(sheet: Grid, delimiter: str = ",", comment: str = "") -> bytes:
    """With the byte-order mark without which Excel does not take a file for UTF-8."""
    text = io.StringIO()
    if comment:
        text.write(f"# {comment}\r\n")
    csv.writer(text, delimiter=delimiter).writerows(map(_as_text, row) for row in _rows(sheet))
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def _rows(sheet: Grid) -> list[Sequence[str]]:
    return [row for row in [sheet.columns, *sheet.rows] if row]


def _as_text(cell: str) -> str:
    # An apostrophe keeps a spreadsheet from running text as a formula, also in a locale
    # that starts a new cell at every semicolon.
    if _HARMLESS.fullmatch(cell):
        return cell
    return ";".join("'" + part if _FORMULA.match(part) else part for part in cell.split(";"))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if re.search('[",;]', cell) else cell
