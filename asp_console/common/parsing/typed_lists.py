"""The lists that users type about a matrix's categories: passengers, planes, starts and queues."""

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


class TypedReader(NamedTuple):
    """`on_unpacking` is told when packed digits were cut up; a dialogue echoes them anyway."""

    matrix: Matrix
    on_unpacking: Notify | None = None
    policy: ReadingPolicy = TODAY

    def passengers(self, line: str) -> tuple[int, ...]:
        words = self._fit(line, split_words(line), "the passengers of each category")
        return tuple(whole_number(word, "A number of passengers") for word in words)

    def planes(self, line: str) -> tuple[int, ...]:
        return _planes(self._fit(line, split_words(line), "the number of planes in each category"))

    def starts_and_planes(self, line: str, runways: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        zeroth = "the zeroth category of each runway" if runways > 1 else "the zeroth category"
        wanted = f"{zeroth}, then the number of planes in each category"
        words = split_words(line)
        for place in range(runways):
            words[place:] = self._first_name_as_number(words[place:])
        fitted = self._fit(line, words, wanted, runways)
        starts = tuple(self.matrix.category(word, zeroth=True) for word in fitted[:runways])
        return starts, _planes(fitted[runways:])

    def starts(self, line: str) -> tuple[int, ...]:
        return tuple(self.matrix.category(word, zeroth=True) for word in self.category_words(line))

    def sequence(self, line: str) -> tuple[int, ...]:
        """Below ten categories, one run of digits is a category per digit."""
        words = self.category_words(line)
        if len(words) == 1 and words[0].isdecimal() and self.matrix.size < 10:
            words = list(words[0])
        runs = list(map(self._run, words))
        check_size(sum(count for _, count in runs), MAX_AIRCRAFT, "aircraft")
        return tuple(category for category, count in runs for _ in range(count))

    def _run(self, word: str) -> tuple[int, int]:
        is_name = word.strip().casefold() in map(str.casefold, self.matrix.names)
        if not is_name and (found := _RUN.fullmatch(word.strip())):
            return self.matrix.category(found[1]), int(found[2])
        return self.matrix.category(word), 1

    def category_words(self, line: str) -> list[str]:
        words = split_words(line)
        if not words:
            raise InputError("No category was given. Type its number or its name.")
        names_have_spaces = any(" " in name for name in self.matrix.names)
        return line.split(",") if names_have_spaces and re.search(r"[^\d\s,x]", line) else words

    def _first_name_as_number(self, words: list[str]) -> list[str]:
        """A name may be several words, so the longest that fits is taken."""
        if not words or not self.matrix.names or not re.search(r"[^\W\d]", words[0]):
            return words
        names = [name.casefold().split() for name in self.matrix.names]
        folded = [word.casefold() for word in words]
        length = max((len(name) for name in names if folded[: len(name)] == name), default=1)
        category = self.matrix.category(" ".join(words[:length]), zeroth=True)
        return [str(category), *words[length:]]

    def _fit(self, line: str, words: list[str], wanted: str, starts: int = 0) -> Sequence[str]:
        """A number per category, after any `starts`."""
        is_parted = self.policy.commas_prevent_packing and re.search(r"[,;]\s*\d", line)
        fitted = fit(words, starts + self.matrix.size, wanted, may_unpack=not is_parted)
        if len(fitted) > len(words) and self.on_unpacking:
            read = ", ".join(str(number(word)) for word in fitted)
            self.on_unpacking(
                f"{quote(line.strip())} was read as {read}: "
                "packed in columns of three, as in 1978. Commas between numbers prevent that."
            )
        return fitted


def _planes(words: Sequence[str]) -> tuple[int, ...]:
    planes = tuple(whole_number(word, "A number of planes") for word in words)
    check_size(sum(planes), MAX_AIRCRAFT, "aircraft")
    return planes
