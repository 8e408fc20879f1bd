"""The phrases that several views share. A category goes by its name where it has one."""

from collections.abc import Iterable, Sequence
from enum import Enum
from itertools import groupby

from ..matrix import Matrix

FIRST_COME = "First come, first served"
_MEASURE_NAMES = {"LLT": "last landing time", "TPD": "total passenger delay", "COST": "cost"}
_MAX_NAMED = 20


def measure_name(objective: Enum) -> str:
    return _MEASURE_NAMES[objective.name]


def listing(words: Sequence[str], last_joint: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last_joint} {words[-1]}" if words[1:] else "".join(words)


def some_names(names: Sequence[str], most: int = _MAX_NAMED) -> str:
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown


def within_words(mps: int | None) -> str:
    return "" if mps is None else f" within MPS {mps}"


def shift_text(shift: int) -> str:
    return f"{shift:+}" if shift else "0"


def category_name(matrix: Matrix, category: int) -> str:
    return matrix.name(category) if matrix.names else f"cat.{category}"


def order_words(matrix: Matrix, sequence: Sequence[int], most_runs: int | None = None) -> str:
    """Neighbours of one category are counted, as in: 4 B707, 1 B747, 1 B707, 5 DC-9."""
    runs = [(category, len(list(run))) for category, run in groupby(sequence)]
    told, joint = runs[:most_runs], " " if matrix.names else " of "
    words = ", ".join(f"{n}{joint}{category_name(matrix, x)}" for x, n in told) or "no aircraft"
    untold = len(sequence) - sum(count for _, count in told)
    return f"{words}, then {untold} more aircraft" if untold else words


def listed_categories(matrix: Matrix, categories: Iterable[int]) -> str:
    return ", ".join(category_name(matrix, category) for category in categories)


def gap_text(value: int, optimum: int) -> str:
    percent = f" ({100 * (value - optimum) / optimum:+.1f}%)" if optimum else ""
    return f"{value - optimum:+}{percent}" if value != optimum else "0"
