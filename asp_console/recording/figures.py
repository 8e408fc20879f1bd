"""Finds the figures and claims in text, and compares them whatever words stand around them.

A *figure* is a number, a time, or the name of a flight, category, runway or city. A *claim*
is a statement that a result is optimal, that it is not, or that no schedule exists.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

OPTIMAL = "optimal"
NOT_OPTIMAL = "not optimal"
NO_SCHEDULE = "no schedule"

# A word, a number, a time such as 10:06:47, or a name such as DC-9. A plus sign is left out.
_TOKEN = re.compile(r"(?:(?<![\w-])-(?=\d))?\w+(?:(?:-|(?<=\d)[:.+])\w+)*")
_CLAIM = re.compile(
    r"(?P<denied>\b(not|never)\b[a-z ]{0,16})?\boptimal\b"
    r"|(?P<no_schedule>\bno (\w+ )?schedule (exists|is possible)|\bthere is no schedule)",
    re.IGNORECASE,
)
# Two sentences that share this many words may be wordings of the same statement.
_WORDS_OF_RELATED_SENTENCES = 3


class Token(NamedTuple):
    """A word of a sentence, and whether it is a figure."""

    text: str
    is_figure: bool


def claims_in(text: str) -> set[str]:
    """Return the claims that the text makes, out of OPTIMAL, NOT_OPTIMAL and NO_SCHEDULE."""
    claims = set()
    for match in _CLAIM.finditer(text):
        if match["no_schedule"]:
            claims.add(NO_SCHEDULE)
        elif match["denied"]:
            claims.add(NOT_OPTIMAL)
        else:
            claims.add(OPTIMAL)
    return claims


class FigureReader:
    """Separates figures from wording. Words with a digit and known names are figures."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = {word for name in names for word in _TOKEN.findall(name)}

    def tokens(self, text: str) -> list[Token]:
        """Split a text into words, and mark those that are figures."""
        words = _TOKEN.findall(text)
        tokens = [Token(word, word in self._names or _has_digit(word)) for word in words]
        # In "A longer limit" the A is an article, even if a category has that name.
        if re.match(r"A [a-z]", text):
            tokens[0] = Token("A", False)
        return tokens

    def figures(self, text: str) -> list[str]:
        return [token.text for token in self.tokens(text) if token.is_figure]

    def changed_figure(
        self, recorded: Sequence[str], current: Sequence[str], elsewhere: Iterable[str]
    ) -> str | None:
        """Return a figure of the recorded sentences that today's result does not confirm.

        `elsewhere` has the figures of today's tables. Sentences may have been reworded, split,
        joined, added or dropped.
        """
        old = list((Counter(recorded) - Counter(current)).elements())
        new = list((Counter(current) - Counter(recorded)).elements())
        if replaced := self._replaced_in_place(old, new):
            return replaced
        missing = self._figure_counts(old) - self._figure_counts(new)
        added = self._figure_counts(new) - self._figure_counts(old)
        in_result = {*self._figure_counts(current), *elsewhere}
        for sentence in old:
            for figure in filter(missing.__contains__, self.figures(sentence)):
                # A repeated figure may be dropped, but no other may take its place.
                related = (other for other in new if self._are_related(other, sentence, old))
                if figure not in in_result or self._figure_counts(related) & added:
                    return figure
        return None

    def _are_related(self, new: str, old: str, all_old: Sequence[str]) -> bool:
        """Return whether a new sentence may be a rewording of an old one, not an addition."""
        shared_words = set(self.tokens(new)) & set(self.tokens(old))
        has_old_figures = bool(self._figure_counts([new]) & self._figure_counts(all_old))
        return has_old_figures or len(shared_words) >= _WORDS_OF_RELATED_SENTENCES

    def _figure_counts(self, sentences: Iterable[str]) -> Counter[str]:
        return Counter(figure for sentence in sentences for figure in self.figures(sentence))

    def _replaced_in_place(self, old: Sequence[str], new: Sequence[str]) -> str | None:
        """Return an old figure whose place between two words now holds another figure."""
        old_places, new_places = self._by_neighbours(old), self._by_neighbours(new)
        for place, figures in new_places.items():
            lost = old_places[place] - figures
            gained = figures - old_places[place]
            if lost and gained:
                return next(iter(lost))
        # A name that was changed to an unknown word is no figure, so look at the words too.
        for sentence in old:
            words = [token.text for token in self.tokens(sentence)]
            for tokens in map(self.tokens, new):
                if len(tokens) == len(words):
                    pairs = zip(words, tokens, strict=True)
                    changed = [(word, token) for word, token in pairs if word != token.text]
                    if changed and all(token.is_figure for _, token in changed):
                        return changed[0][0]
        return None

    def _by_neighbours(self, sentences: Iterable[str]) -> dict[tuple[str, str], Counter[str]]:
        """Count each run of figures under the word before it and the word after it."""
        places: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            tokens = [Token("", False), *self.tokens(sentence), Token("", False)]
            groups = groupby(tokens, lambda token: token.is_figure)
            # Runs of words and runs of figures take turns, with words first and last.
            runs = [[token.text for token in run] for _, run in groups]
            for before, figures, after in zip(runs[::2], runs[1::2], runs[2::2], strict=False):
                places[before[-1], after[0]][" ".join(figures)] += 1
        return places


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))
