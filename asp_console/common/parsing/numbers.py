"""Parses typed numbers, in free form or packed as in 1978.

The report's programs read integers in Fortran's format I3: columns of three characters, with no
separator. Numbers of three digits therefore run together, and `96181228` means 96, 181 and 228.
Such a run of digits is called packed, and cutting it into numbers is called unpacking.
A *field* is one column of three characters. As in Fortran, a blank field is 0.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError, counted, quote
from ..limits import MAX_NUMBER, whole

_COLUMN_WIDTH = 3
# The digits and the exponent are limited, so that converting a number is always quick.
_NUMBER = re.compile(r"[+-]?(\d{1,200}(\.\d{0,200})?|\.\d{1,200})([eE][+-]?\d{1,2})?", re.ASCII)
# Whole fields, each blank or with its digits at the right.
_FIELDS = re.compile(r"(?: {3}| {2}\d| \d{2}|\d{3})+", re.ASCII)
# Brackets become spaces, and the typographic minus sign becomes a hyphen.
_BRACKETS = str.maketrans("[](){}\u2212", "      -")


def is_number(word: str) -> bool:
    """Return whether a word is a decimal number, such as 96, -1.5 or 1e3."""
    return _NUMBER.fullmatch(word) is not None


def is_numeric_cell(cell: str) -> bool:
    """Return whether a cell is a number, with a decimal point or a decimal comma."""
    return is_number(cell.replace(",", "."))


def number(word: str) -> Fraction:
    """Parse a decimal number exactly."""
    if not is_number(word):
        raise InputError(f"{quote(word)} is not a number. Type digits, with a point for decimals.")
    return Fraction(word)


def with_point(cell: str, delimiter: str) -> str:
    """Return a cell with its decimal comma replaced by a point.

    A cell such as 1,200 is refused, since its comma may separate thousands. So is 1.200 in a file
    whose `delimiter` is the semicolon, which is usual where a point separates thousands.
    """
    thousands_marks = "[,.]" if delimiter == ";" else ","
    if re.fullmatch(rf"[1-9]\d{{0,2}}{thousands_marks}\d{{3}}", cell):
        raise InputError(
            f"{quote(cell)} is ambiguous: its mark may stand for thousands or for decimals. "
            "Write it without thousands marks, and with one or two decimals at most."
        )
    return cell.replace(",", ".") if is_numeric_cell(cell) else cell


def whole_number(word: str, what: str) -> int:
    """Parse a whole number, 0 or more. `what` names the number in an error message."""
    value = number(word.strip())
    if value.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {quote(word)}.")
    return whole(value, what)


def cost(text: str, delimiter: str = " ") -> int | Decimal:
    """Parse a cost exactly: as an int if it is whole, or else as a Decimal."""
    written = with_point(text, delimiter)
    value = number(written)
    if not 0 <= value <= MAX_NUMBER:
        raise InputError(f"A cost must lie between 0 and 10^18, not {quote(text)}.")
    return int(value) if value.denominator == 1 else Decimal(written)


def without_brackets(line: str) -> str:
    """Replace brackets by spaces, so that a pasted list or array reads as plain numbers."""
    return line.translate(_BRACKETS)


def split_words(line: str) -> list[str]:
    """Split a line at commas, semicolons and spaces. An empty field is an error."""
    fields = re.split("[,;]", without_brackets(line).strip().rstrip(",;"))
    if len(fields) > 1 and not all(field.strip() for field in fields):
        raise InputError("A number is missing between two commas. Fill it in, with 0 for none.")
    return [word for field in fields for word in field.split()]


def unpack(words: Sequence[str], shortest: int = _COLUMN_WIDTH + 1) -> list[str]:
    """Cut each run of at least `shortest` digits into columns of three, from the right."""
    unpacked = []
    for word in words:
        if len(word) >= shortest and word.isdecimal():
            ends = reversed(range(len(word), 0, -_COLUMN_WIDTH))
            unpacked += [word[max(end - _COLUMN_WIDTH, 0) : end] for end in ends]
        else:
            unpacked.append(word)
    return unpacked


def fields_of(line: str) -> list[str]:
    """Return a line's fields without their blanks, or [] if the line is not in columns of three."""
    if not _FIELDS.fullmatch(line):
        return []
    starts = range(0, len(line), _COLUMN_WIDTH)
    return [line[start : start + _COLUMN_WIDTH].strip() for start in starts]


def read_columns(line: str, count: int) -> list[str]:
    """Return the `count` numbers of a line in columns of three, or [] if it is no such line.

    The first number may lack the blanks before it. The line may end early, since blanks at the end
    of a line are not kept. It must then begin with a blank or have a blank field, so that a list
    that is merely too short, such as "300 50", is not filled up with zeros.
    """
    width = count * _COLUMN_WIDTH
    if len(line) > width:
        line = line.rstrip().ljust(width)
    if width - len(line) < _COLUMN_WIDTH:
        line = line.rjust(width)
    fields = fields_of(line)
    may_end_early = line.startswith(" ") or "" in fields
    if not any(fields) or len(fields) > count or (len(fields) < count and not may_end_early):
        return []
    return [field or "0" for field in fields] + ["0"] * (count - len(fields))


def fit(
    words: Sequence[str], count: int, wanted: str, may_unpack: bool = True, line: str = ""
) -> Sequence[str]:
    """Return exactly `count` numbers as text: the words, the words unpacked, or the line's fields.

    `line` is the text that the words came from. If no reading gives that many numbers, the error
    message asks for `wanted`.
    """
    for word in words:
        number(word)  # Raises InputError for a word that is not a number.
    if len(words) == count:
        return words
    unpacked = unpack(words) if may_unpack else words
    if len(unpacked) == count:
        return unpacked
    if columns := read_columns(line, count):
        return columns
    if_packed = f" ({len(unpacked)} if packed in threes)" if len(unpacked) != len(words) else ""
    raise InputError(
        f"Expected {counted(count, 'number')} but found {len(words)}{if_packed}. Give {wanted}."
    )
