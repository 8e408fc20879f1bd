"""Values that an option and a program's question both take."""

from ...formats import numbers
from ...formats.contents import Contents
from ...formats.matrix import names_a_file, parse_matrix
from ...formats.text import Notify
from ...model.errors import InputError, quote
from ...model.matrix import Matrix
from ...model.separation import PRESETS
from .journal import Journal


def load_matrix(
    text: str,
    journal: Journal,
    notify: Notify,
    sheet: str | None = None,
    *,
    packing_notice: bool = True,
) -> Matrix:
    def parse(contents: Contents) -> Matrix:
        return parse_matrix(
            contents, notify, packing_notice=packing_notice and not journal.as_released
        )

    text = text.strip()
    is_file = text == "-" or (text.lower() not in PRESETS and names_a_file(text))
    if sheet is not None and not is_file:
        raise InputError("--sheet picks a sheet of a workbook. Name one, or leave --sheet out.")
    if text.lower() in PRESETS:
        return PRESETS[text.lower()].matrix
    if not is_file:
        return parse(text)
    try:
        return journal.load(text.strip("'\""), parse, notify, sheet)
    except InputError as error:
        if any(mark in text for mark in "./\\") or not str(error).startswith("Cannot read"):
            raise
        raise InputError(
            f"{quote(text)} is not a number, a file or a preset. Give rows of seconds, a file's "
            f"name, or one of {', '.join(PRESETS)}."
        ) from None


def parse_seconds(text: str) -> int:
    if not numbers.is_number(text.strip()):
        raise InputError(
            f"{quote(text)} is not a number of seconds. Give digits alone, as in 600 for ten "
            "minutes."
        )
    return numbers.whole_number(text, "The seconds")


def parse_mps(text: str) -> int | None:
    return None if text.strip().lower() == "none" else numbers.whole_number(text, "MPS")
