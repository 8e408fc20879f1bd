"""Typed numbers, in free form or in the report's packed I3 columns."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError, counted, quote
from ..limits import MAX_NUMBER, whole

_NUMBER = re.compile(r"[+-]?(\d{1,200}(\.\d{0,200})?|\.\d{1,200})([eE][+-]?\d{1,2})?", re.ASCII)
_BRACKETS = str.maketrans("[](){}\u2212", "      -")


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def is_numeric_cell(cell: str) -> bool:
    """A number, perhaps with a decimal comma."""
    return is_number(cell.replace(",", "."))


def number(word: str) -> Fraction:
    if not is_number(word):
        raise InputError(f"{quote(word)} is not a number. Type digits, with a point for decimals.")
    return Fraction(word)


def with_point(cell: str, delimiter: str) -> str:
    """A spreadsheet's cell, with a decimal comma made a point."""
    marks = "[,.]" if delimiter == ";" else ","
    if re.fullmatch(rf"[1-9]\d{{0,2}}{marks}\d{{3}}", cell):
        raise InputError(
            f"{quote(cell)} is ambiguous: its mark may stand for thousands or for decimals. "
            "Write it without thousands marks, and with one or two decimals at most."
        )
    return cell.replace(",", ".") if is_numeric_cell(cell) else cell


def whole_number(word: str, what: str) -> int:
    value = number(word.strip())
    if value.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {quote(word)}.")
    return whole(value, what)


def cost(text: str, delimiter: str = " ") -> int | Decimal:
    written = with_point(text, delimiter)
    value = number(written)
    if not 0 <= value <= MAX_NUMBER:
        raise InputError(f"A cost must lie between 0 and 10^18, not {quote(text)}.")
    return int(value) if value.denominator == 1 else Decimal(written)


def without_brackets(line: str) -> str:
    return line.translate(_BRACKETS)


def split_words(line: str) -> list[str]:
    fields = re.split("[,;]", without_brackets(line).strip().rstrip(",;"))
    if len(fields) > 1 and not all(field.strip() for field in fields):
        raise InputError("A number is missing between two commas. Fill it in, with 0 for none.")
    return [word for field in fields for word in field.split()]


def unpack(words: Sequence[str], shortest: int = 4) -> list[str]:
    """Cuts each run of at least `shortest` digits into threes, from the right."""
    cut = []
    for word in words:
        if len(word) >= shortest and word.isdecimal():
            cut += [word[max(end - 3, 0) : end] for end in range(len(word), 0, -3)][::-1]
        else:
            cut.append(word)
    return cut


def fit(words: Sequence[str], count: int, wanted: str, may_unpack: bool = True) -> Sequence[str]:
    """Exactly `count` numbers: the words themselves, or else the words unpacked."""
    for word in words:
        number(word)
    if len(words) == count:
        return words
    if len(cut := unpack(words) if may_unpack else words) == count:
        return cut
    packed = f" ({len(cut)} if packed in threes)" if len(cut) != len(words) else ""
    raise InputError(
        f"Expected {counted(count, 'number')} but found {len(words)}{packed}. Give {wanted}."
    )
