"""Results for other programs: JSON and CSV."""

import json
import re
from typing import Any

from .blocks import Grid

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def json_lines(data: Any) -> list[str]:
    """Indented, but with each list of numbers on one line."""
    text = json.dumps(data, indent=2)
    flat = re.sub(r"\[\n[\d\s,.-]*\]", lambda found: json.dumps(json.loads(found[0])), text)
    return flat.split("\n")


def csv_lines(sheet: Grid) -> list[str]:
    return [",".join(map(_cell, row)) for row in [sheet.columns, *sheet.rows] if row]


def _cell(text: str) -> str:
    # An apostrophe keeps a spreadsheet from running text as a formula, also in a locale
    # that starts a new cell at every semicolon.
    if not re.fullmatch(r"-\d+(\.\d+)?", text):
        text = ";".join("'" + part if _FORMULA.match(part) else part for part in text.split(";"))
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text
