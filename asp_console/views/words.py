"""Orders and gains in words, with each category by its name where it has one."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from ..model.matrix import Matrix
from ..model.plan import Plan, percent_gain
from .exact import decimal_text


def category_name(matrix: Matrix, category: int) -> str:
    return matrix.name(category) if matrix.names else f"cat.{category}"


def _aircraft(matrix: Matrix, category: int, count: int) -> str:
    name = category_name(matrix, category)
    return f"{count} {name}" if matrix.names else f"{count} of {name}"


def fleet_words(matrix: Matrix, planes: Sequence[int]) -> str:
    """As in: 1 B747, 5 B707, 5 DC-9."""
    counts = zip(matrix.categories, planes, strict=True)
    return ", ".join(_aircraft(matrix, x, count) for x, count in counts if count) or "no aircraft"


def order_words(matrix: Matrix, sequence: Sequence[int], most_runs: int | None = None) -> str:
    """Neighbours of one category are counted, as in: 4 B707, 1 B747, 1 B707, 5 DC-9."""
    runs = [(category, len(list(run))) for category, run in groupby(sequence)]
    told = runs[:most_runs]
    words = ", ".join(_aircraft(matrix, *run) for run in told) or "no aircraft"
    untold = len(sequence) - sum(count for _, count in told)
    return f"{words}, then {untold} more aircraft" if untold else words


def listed_categories(matrix: Matrix, categories: Iterable[int]) -> str:
    return ", ".join(category_name(matrix, category) for category in categories)


def gain_sentence(fcfs: Plan, plan: Plan) -> str:
    time = change_words(fcfs.llt, plan.llt, "s", "sooner", "later")
    delay = change_words(fcfs.tpd, plan.tpd, "passenger-seconds", "less", "more")
    return f"Against first come, first served, the last landing is {time} and the delay is {delay}."


def change_words(
    before: int | Fraction, after: int | Fraction, unit: str, lower: str, higher: str
) -> str:
    if before == after:
        return "the same"
    percent = abs(percent_gain(before, after))
    share = f" ({percent}%)" if percent else ""
    size = f"{decimal_text(abs(Fraction(before - after)))} {unit}".strip()
    return f"{size} {lower if after < before else higher}{share}"


def gap_text(value: int, optimum: int) -> str:
    percent = f" ({100 * (value - optimum) / optimum:+.1f}%)" if optimum else ""
    return f"{value - optimum:+}{percent}" if value != optimum else "0"
