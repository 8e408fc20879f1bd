"""OR-Library's airland format: numbers only, with each aircraft's separation from every other.

After the count and a freeze time, each aircraft has six numbers and then its separations.
"""

import re
from collections.abc import Sequence
from itertools import accumulate

from ...common.errors import InputError, TooLargeError, counted, quote
from ...common.limits import MAX_CATEGORIES
from ...common.matrix import Matrix
from ...common.parsing.numbers import cost, is_number, whole_number
from ...common.parsing.policy import TODAY, ReadingPolicy
from ..model.flight import Flight

HEADINGS = ["flight", "appearance", "earliest", "target", "latest", "early cost", "late cost"]
# The numbers at the top of the file, and those of each aircraft before its separations.
_TOP, _OWN = 2, 6
_MOST_COUNT_DIGITS = 6
# What the smaller instances give as an aircraft's separation from itself.
_ITSELF = "99999"
_COMMENTS = re.compile(r"\A(\s*+#.*+)++")


def is_airland(text: str, policy: ReadingPolicy = TODAY) -> bool:
    text = _COMMENTS.sub("", text) if policy.header_stands_above_data else text
    words = text.split(maxsplit=_TOP + _OWN + 1)[: _TOP + _OWN + 1]
    if len(words) < _TOP or not all(map(is_number, words[: _TOP + 1])):
        return False
    if not (words[0].isdecimal() and len(words[0]) <= _MOST_COUNT_DIGITS and int(words[0])):
        return False
    if len(text.lstrip().partition("\n")[0].split()) == _TOP or words[-1] == _ITSELF:
        return True
    return len(text.split()) == _TOP + int(words[0]) * (_OWN + int(words[0]))


def read_airland(text: str) -> tuple[list[Flight], Matrix, list[list[str]]]:
    """The flights, their matrix, and a row of cells for each."""
    text = _COMMENTS.sub("", text)
    words = text.split()
    count = int(words[0])
    size = _OWN + count
    if len(words) != _TOP + count * size:
        raise _ragged(text, words, count)
    aircraft = [words[start : start + size] for start in range(_TOP, len(words), size)]
    categories, matrix = _grouped([_separations(n, x[_OWN:]) for n, x in enumerate(aircraft)])
    own = [each[:_OWN] for each in aircraft]
    flights = list(map(_flight, range(count), own, categories))
    return flights, matrix, [[str(n), *cells] for n, cells in enumerate(own, 1)]


def _at(index: int, cause: object) -> InputError:
    return InputError(f"Aircraft {index + 1} of this OR-Library file: {cause}")


def _separations(index: int, words: Sequence[str]) -> list[int]:
    try:
        values = {word: whole_number(word, "A separation") for word in dict.fromkeys(words)}
    except InputError as error:
        raise _at(index, error) from None
    gaps = list(map(values.__getitem__, words))
    # Unused, and alike for all, so that the rows of two aircraft can be compared.
    gaps[index] = 0
    return gaps


def _flight(index: int, cells: Sequence[str], category: int) -> Flight:
    try:
        _, earliest, target, latest = (whole_number(cell, "A time") for cell in cells[:4])
        early, late = map(cost, cells[4:])
    except InputError as error:
        raise _at(index, error) from None
    if not earliest <= target <= latest:
        times = f"Its earliest, target and latest times {quote(' '.join(cells[1:4]))}"
        raise _at(index, f"{times} must not fall. Check them.")
    name = str(index + 1)
    return Flight(name, category, target, latest, None, earliest, early_cost=early, late_cost=late)


def _ragged(text: str, words: Sequence[str], count: int) -> InputError:
    """Finds the aircraft by the line ends, or else by the mark for a separation from itself."""
    size = _OWN + count
    ends = set(accumulate(len(line.split()) for line in text.splitlines()))
    keeps_lines = _TOP in ends and not ends.isdisjoint({_TOP + _OWN, _TOP + size})
    has_marks = words[_TOP + _OWN : _TOP + _OWN + 1] == [_ITSELF]
    wanted = f"It needs {_OWN} numbers and {counted(count, 'separation')}."
    for index in range(count):
        end = _TOP + (index + 1) * size
        if end > len(words):
            found = max(len(words) - (end - size), 0)
            return _at(index, f"The file ends after {found} of its numbers. {wanted}")
        if keeps_lines and end not in ends:
            return _at(index, f"It has too few numbers or too many. {wanted}")
        if has_marks and words[end - count + index] != _ITSELF:
            return _at(index, f"It, or the one before, has too few numbers or too many. {wanted}")
    surplus = counted(len(words) - _TOP - count * size, "more number")
    return _at(count - 1, f"It should be the last, but the file has {surplus}. Check the count.")


def _grouped(gaps: list[list[int]]) -> tuple[list[int], Matrix]:
    """Two aircraft share a category if swapping them changes no separation."""
    behind = [list(column) for column in zip(*gaps, strict=True)]

    def are_alike(one: int, other: int) -> bool:
        for table in (gaps, behind):
            swapped = table[other].copy()
            swapped[one], swapped[other] = swapped[other], swapped[one]
            if swapped != table[one]:
                return False
        return True

    groups: list[list[int]] = []
    categories = []
    for index in range(len(gaps)):
        place = next((n for n, g in enumerate(groups) if are_alike(g[0], index)), len(groups))
        if place == MAX_CATEGORIES:
            raise TooLargeError(
                f"The aircraft's separations make more than {MAX_CATEGORIES} categories, which "
                "is the limit. Use fewer aircraft."
            )
        if place == len(groups):
            groups.append([])
        groups[place].append(index)
        categories.append(place + 1)
    rows = [[gaps[leader[0]][follower[-1]] for follower in groups] for leader in groups]
    for place, group in enumerate(groups):
        if len(group) == 1:
            # Never needed; its least other gap keeps the triangle inequality as it is.
            rows[place][place] = min(rows[place][:place] + rows[place][place + 1 :], default=0)
    return categories, Matrix.of(rows)
