"""Read the airland files of OR-Library, the standard benchmark for aircraft landing.

A file holds only numbers. It starts with the number of aircraft and a freeze time. Each aircraft
then has six numbers (its appearance, earliest, target and latest times, and its costs per unit of
time early and late), followed by its separation from every aircraft. The freeze and appearance
times are not used.

The scheduler needs separations by category, so aircraft with the same separations are grouped into
one category.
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
# How many numbers stand at the top of the file, and before each aircraft's separations.
_TOP_NUMBERS = 2
_FIELDS = 6
_MAX_COUNT_DIGITS = 6
# What the smaller instances give as an aircraft's separation from itself.
_SELF_SEPARATION = "99999"
_COMMENTS = re.compile(r"\A(\s*+#.*+)++")


def is_airland(text: str, policy: ReadingPolicy = TODAY) -> bool:
    """Return whether a text looks like an airland file, even a damaged one.

    The text must start with a count and further numbers. It must also have a first line of two
    numbers, or 99999 as its first separation, or exactly the length that the count implies.
    """
    if policy.rejects_data_as_header:
        text = _COMMENTS.sub("", text)
    up_to_first_separation = _TOP_NUMBERS + _FIELDS + 1
    words = text.split(maxsplit=up_to_first_separation)[:up_to_first_separation]
    if len(words) < _TOP_NUMBERS or not all(map(is_number, words[: _TOP_NUMBERS + 1])):
        return False
    if not words[0].isdecimal() or len(words[0]) > _MAX_COUNT_DIGITS:
        return False
    count = int(words[0])
    if count == 0:
        return False
    first_line = text.lstrip().partition("\n")[0]
    if len(first_line.split()) == _TOP_NUMBERS or words[-1] == _SELF_SEPARATION:
        return True
    return len(text.split()) == _TOP_NUMBERS + count * (_FIELDS + count)


def read_airland(text: str) -> tuple[list[Flight], Matrix, list[list[str]]]:
    """Return the flights of an airland file, their matrix, and a row of cells for each flight."""
    text = _COMMENTS.sub("", text)
    words = text.split()
    count = int(words[0])
    size = _FIELDS + count
    if len(words) != _TOP_NUMBERS + count * size:
        raise _length_error(text, words, count)
    aircraft = [words[start : start + size] for start in range(_TOP_NUMBERS, len(words), size)]
    gaps = [_separations(index, numbers[_FIELDS:]) for index, numbers in enumerate(aircraft)]
    categories, matrix = _group_into_categories(gaps)
    fields = [numbers[:_FIELDS] for numbers in aircraft]
    flights = list(map(_flight, range(count), fields, categories))
    rows = [[str(number), *cells] for number, cells in enumerate(fields, 1)]
    return flights, matrix, rows


def _aircraft_error(index: int, cause: object) -> InputError:
    """Return an error that names the aircraft with this index."""
    return InputError(f"Aircraft {index + 1} of this OR-Library file: {cause}")


def _separations(index: int, words: Sequence[str]) -> list[int]:
    """Parse the separations between one aircraft, as the leader, and every aircraft."""
    try:
        values = {word: whole_number(word, "A separation") for word in dict.fromkeys(words)}
    except InputError as error:
        raise _aircraft_error(index, error) from None
    gaps = list(map(values.__getitem__, words))
    # The separation from itself is unused. Make it 0 for all, so that rows can be compared.
    gaps[index] = 0
    return gaps


def _flight(index: int, cells: Sequence[str], category: int) -> Flight:
    """Build a flight from an aircraft's six numbers. Its target time is its eta."""
    try:
        _, earliest, target, latest = (whole_number(cell, "A time") for cell in cells[:4])
        early, late = map(cost, cells[4:])
    except InputError as error:
        raise _aircraft_error(index, error) from None
    if not earliest <= target <= latest:
        times = f"Its earliest, target and latest times {quote(' '.join(cells[1:4]))}"
        raise _aircraft_error(index, f"{times} must not decrease. Check them.")
    name = str(index + 1)
    return Flight(name, category, target, latest, None, earliest, early_cost=early, late_cost=late)


def _length_error(text: str, words: Sequence[str], count: int) -> InputError:
    """Return the error for a file with too few or too many numbers.

    The aircraft at fault is the first whose numbers do not end at the end of a line, or whose
    separation from itself is out of place.
    """
    size = _FIELDS + count
    line_ends = set(accumulate(len(line.split()) for line in text.splitlines()))
    first_separation = _TOP_NUMBERS + _FIELDS
    # Each sign is used only if the first aircraft shows it.
    keeps_lines = _TOP_NUMBERS in line_ends and (
        first_separation in line_ends or _TOP_NUMBERS + size in line_ends
    )
    has_marks = words[first_separation : first_separation + 1] == [_SELF_SEPARATION]
    wanted = f"It needs {_FIELDS} numbers and {counted(count, 'separation')}."
    for index in range(count):
        end = _TOP_NUMBERS + (index + 1) * size
        if end > len(words):
            found = max(len(words) - (end - size), 0)
            return _aircraft_error(index, f"The file ends after {found} of its numbers. {wanted}")
        if keeps_lines and end not in line_ends:
            return _aircraft_error(index, f"It has too few numbers or too many. {wanted}")
        if has_marks and words[end - count + index] != _SELF_SEPARATION:
            return _aircraft_error(
                index, f"It, or the one before, has too few numbers or too many. {wanted}"
            )
    surplus = counted(len(words) - _TOP_NUMBERS - count * size, "more number")
    return _aircraft_error(
        count - 1, f"It should be the last, but the file has {surplus}. Check the count."
    )


def _group_into_categories(gaps: list[list[int]]) -> tuple[list[int], Matrix]:
    """Group the aircraft into categories. Return each aircraft's category, and the matrix.

    `gaps[i][j]` is the separation of aircraft j behind aircraft i. Two aircraft share a category if
    swapping them changes no separation.
    """
    transposed = [list(column) for column in zip(*gaps, strict=True)]

    def are_alike(one: int, other: int) -> bool:
        for table in (gaps, transposed):
            swapped = table[other].copy()
            swapped[one], swapped[other] = swapped[other], swapped[one]
            if swapped != table[one]:
                return False
        return True

    groups: list[list[int]] = []
    categories = []
    for index in range(len(gaps)):
        matching = (place for place, group in enumerate(groups) if are_alike(group[0], index))
        place = next(matching, len(groups))
        if place == MAX_CATEGORIES:
            raise TooLargeError(
                f"The aircraft's separations make more than {MAX_CATEGORIES} categories, which "
                "is the limit. Use fewer aircraft."
            )
        if place == len(groups):
            groups.append([])
        groups[place].append(index)
        categories.append(place + 1)
    # Take the first leader and the last follower, so that they differ within one group too.
    rows = [[gaps[leader[0]][follower[-1]] for follower in groups] for leader in groups]
    for place, group in enumerate(groups):
        if len(group) == 1:
            # A lone aircraft never follows its own category, so any value would do. The smallest
            # separation in its row adds no violation of the triangle inequality.
            rows[place][place] = min(rows[place][:place] + rows[place][place + 1 :], default=0)
    return categories, Matrix.of(rows)
