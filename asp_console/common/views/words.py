"""Phrases that several views share, so that each thing is always worded the same way."""

from collections.abc import Iterable, Sequence
from enum import Enum
from itertools import groupby

from ..matrix import Matrix

FCFS_NAME = "First come, first served"
_MEASURE_NAMES = {"LLT": "last landing time", "TPD": "total passenger delay", "COST": "cost"}
_MAX_NAMES_LISTED = 20


def measure_name(objective: Enum) -> str:
    """Return an objective in words, such as "last landing time" for LLT."""
    return _MEASURE_NAMES[objective.name]


def listing(words: Sequence[str], conjunction: str = "and") -> str:
    """Join words as in a sentence: "A, B and C"."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def some_names(names: Sequence[str], most: int = _MAX_NAMES_LISTED) -> str:
    """List the first `most` names, and count the rest: "A, B and 5 more"."""
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown


def within_words(mps: int | None) -> str:
    """Return " within MPS 3" for a maximum position shift of 3, or "" if there is no limit."""
    return "" if mps is None else f" within MPS {mps}"


def shift_text(shift: int) -> str:
    """Format a position shift with its sign: +2, 0 or -1."""
    return f"{shift:+}" if shift else "0"


def category_name(matrix: Matrix, category: int) -> str:
    """Return a category's name, or a text such as "cat.2" if the categories have no names."""
    return matrix.name(category) if matrix.names else f"cat.{category}"


def number_and_name(matrix: Matrix, category: int) -> str:
    """Return a category as "2 (B707)", or as its number alone if it has no name."""
    return f"{category} ({matrix.name(category)})" if matrix.names and category else str(category)


def order_words(matrix: Matrix, sequence: Sequence[int], most_runs: int | None = None) -> str:
    """Describe a landing order by its runs of one category: "4 B707, 1 B747, 5 DC-9".

    Aircraft after the first `most_runs` runs are only counted.
    """
    runs = [(category, len(list(run))) for category, run in groupby(sequence)][:most_runs]
    joiner = " " if matrix.names else " of "
    phrases = [f"{count}{joiner}{category_name(matrix, category)}" for category, count in runs]
    words = ", ".join(phrases) or "no aircraft"
    remaining = len(sequence) - sum(count for _, count in runs)
    return f"{words}, then {remaining} more aircraft" if remaining else words


def listed_categories(matrix: Matrix, categories: Iterable[int]) -> str:
    """List the categories' names, separated by commas."""
    return ", ".join(category_name(matrix, category) for category in categories)


def gap_text(value: int, optimum: int) -> str:
    """Format the difference between a value and the optimum, as in "+50 (+2.5%)"."""
    gap = value - optimum
    if gap == 0:
        return "0"
    percent = f" ({100 * gap / optimum:+.1f}%)" if optimum else ""
    return f"{gap:+}{percent}"
