"""Parses the lists that users type about a matrix's categories.

passengers  The passengers per aircraft of each category.
planes      The number of waiting aircraft of each category.
starts      The category that has just landed (the zeroth landing) on each runway.
sequence    The category of each aircraft in the queue, in order of arrival.

A category is given by its number or its name. Numbers may be packed: see `numbers`.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, quote
from ..files.text import Notify
from ..limits import MAX_AIRCRAFT, check_size
from ..matrix import Matrix
from .numbers import fit, number, split_words, whole_number
from .policy import TODAY, ReadingPolicy

# 2x4 or Hx4: four aircraft of one category.
_RUN = re.compile(r"(.+)x(\d{1,9})")
_LARGEST_DIGIT = 9


class TypedReader(NamedTuple):
    """Parses typed lists for one matrix. Each method raises InputError for a bad line.

    Attributes:
        matrix: The matrix whose categories the lists refer to.
        on_unpacking: Receives a note whenever packed digits are cut into numbers. The dialogues
            of 1978 need none, because they echo the numbers.
        policy: The reading rules, which differ from today's only in the replay of a recording.
    """

    matrix: Matrix
    on_unpacking: Notify | None = None
    policy: ReadingPolicy = TODAY

    def passengers(self, line: str) -> tuple[int, ...]:
        """Parse the passengers per aircraft of each category."""
        words = self._fit(line, split_words(line), "the passengers of each category")
        return tuple(whole_number(word, "A number of passengers") for word in words)

    def planes(self, line: str) -> tuple[int, ...]:
        """Parse the number of waiting aircraft of each category."""
        return _planes(self._fit(line, split_words(line), "the number of planes in each category"))

    def starts_and_planes(self, line: str, runways: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Parse a line of a 1978 dialogue: a start per runway, then the planes per category."""
        zeroth = "the zeroth category of each runway" if runways > 1 else "the zeroth category"
        wanted = f"{zeroth}, then the number of planes in each category"
        words = split_words(line)
        for runway in range(runways):
            words[runway:] = self._leading_name_as_number(words[runway:])
        numbers = self._fit(line, words, wanted, runways)
        starts = tuple(self.matrix.category(word, zeroth=True) for word in numbers[:runways])
        return starts, _planes(numbers[runways:])

    def starts(self, line: str) -> tuple[int, ...]:
        """Parse the category that has just landed on each runway, with 0 for none."""
        return tuple(self.matrix.category(word, zeroth=True) for word in self.category_words(line))

    def sequence(self, line: str) -> tuple[int, ...]:
        """Parse a queue of categories, such as "1,1,3", "Hx2,L" or "113".

        The last form, with one digit per aircraft, needs a matrix of at most nine categories.
        """
        words = self.category_words(line)
        if len(words) == 1 and words[0].isdecimal() and self.matrix.size <= _LARGEST_DIGIT:
            words = list(words[0])
        runs = [self._category_and_count(word) for word in words]
        check_size(sum(count for _, count in runs), MAX_AIRCRAFT, "aircraft")
        return tuple(category for category, count in runs for _ in range(count))

    def category_words(self, line: str) -> list[str]:
        """Split a line into one word per category. Names that contain spaces need commas."""
        words = split_words(line)
        if not words:
            raise InputError("No category was given. Type its number or its name.")
        names_have_spaces = any(" " in name for name in self.matrix.names)
        uses_names = re.search(r"[^\d\s,x]", line)
        return line.split(",") if names_have_spaces and uses_names else words

    def _category_and_count(self, word: str) -> tuple[int, int]:
        """Parse "Hx4" as four aircraft of category H, and "H" as one."""
        is_name = word.strip().casefold() in map(str.casefold, self.matrix.names)
        run = _RUN.fullmatch(word.strip())
        if run and not is_name:
            return self.matrix.category(run[1]), int(run[2])
        return self.matrix.category(word), 1

    def _leading_name_as_number(self, words: list[str]) -> list[str]:
        """Replace a category's name at the start of the words by its number.

        A name may have several words, so the longest name that matches is used.
        """
        if not words or not self.matrix.names or not re.search(r"[^\W\d]", words[0]):
            return words
        names = [name.casefold().split() for name in self.matrix.names]
        typed = [word.casefold() for word in words]
        length = max((len(name) for name in names if typed[: len(name)] == name), default=1)
        category = self.matrix.category(" ".join(words[:length]), zeroth=True)
        return [str(category), *words[length:]]

    def _fit(self, line: str, words: list[str], wanted: str, starts: int = 0) -> Sequence[str]:
        """Return `starts` numbers and then one per category, unpacking the words if needed."""
        has_commas = self.policy.commas_prevent_packing and re.search(r"[,;]\s*\d", line)
        numbers = fit(
            words, starts + self.matrix.size, wanted, may_unpack=not has_commas, line=line
        )
        if len(numbers) > len(words) and self.on_unpacking:
            understood = ", ".join(str(number(word)) for word in numbers)
            self.on_unpacking(
                f"{quote(line.strip())} was read as {understood}: "
                "packed in columns of three, as in 1978. Commas between numbers prevent that."
            )
        return numbers


def _planes(words: Sequence[str]) -> tuple[int, ...]:
    """Parse numbers of aircraft, and check that their total is within the limit."""
    planes = tuple(whole_number(word, "A number of planes") for word in words)
    check_size(sum(planes), MAX_AIRCRAFT, "aircraft")
    return planes
