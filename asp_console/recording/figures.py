"""Finds the figures and claims in text, and compares them whatever words stand around them.

A *figure* is a number, a time, or the name of a flight, category, runway or city. A *claim*
is a statement that a result is optimal, that it is not, or that no schedule exists. A sentence is
*reversed* if it says the opposite, as with "open" in place of "closed".
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

OPTIMAL = "optimal"
NOT_OPTIMAL = "not optimal"
NO_SCHEDULE = "no schedule"

# A word, a number, a time such as 10:06:47, or a name such as DC-9. A plus sign is left out.
_TOKEN = re.compile(r"(?:(?<![\w-])-(?=\d))?\w+(?:(?:-|(?<=\d)[:.+])\w+)*")
# A number may be written with a comma between its thousands, and with "s" for seconds joined on.
_THOUSANDS = re.compile(r"(?<![\w,.])\d{1,3}(,\d{3})+(?!,?\d)")
_JOINED_UNIT = re.compile(r"\b(\d+)s\b")
_CLAIM = re.compile(
    # In "more than the optimal 151600", the word only names what a result is compared with.
    r"(?P<comparison>\b(than|against|above|over|from) the optimal\b)"
    r"|(?P<denied>\b(not|never)\b[a-z ]{0,16}|\b(sub|non)-?)?(?(denied)|\b)optimal\b"
    r"|(?P<no_schedule>\bno (\w+ )?schedule (exists|is possible)|\bthere is no schedule"
    r"|\binfeasible\b)",
    re.IGNORECASE,
)
# Words that give a status. Either of a pair in place of the other is no mere rewording.
_OPPOSITES = {
    ("", "not"),
    ("a", "no"),
    ("above", "below"),
    ("added", "removed"),
    ("closed", "open"),
    ("early", "late"),
    ("holds", "fails"),
    ("less", "more"),
    ("optimal", "feasible"),
    ("total passenger delay", "last landing time"),
}
# The two verdicts on a user's schedule or order.
_KEEPS_RULES = re.compile(r"\bkeeps\b|\b(no|without) breach|\bbreaks no")
_BREAKS_RULES = re.compile(r"\b(breaks|breach)")
# This many names in a row are a list, whose order is part of the result.
_NAMES_IN_A_LIST = 3
# Two sentences that share this many words may be wordings of the same statement.
_WORDS_OF_RELATED_SENTENCES = 3

# Where figures stand: the word before them, whether they start a clause, and the word after them.
_Place = tuple[str, bool, str]


class Token(NamedTuple):
    """A word of a sentence, whether it is a figure, and whether a comma or colon precedes it."""

    text: str
    is_figure: bool
    starts_clause: bool = False


def claims_in(text: str) -> set[str]:
    """Return the claims that the text makes, out of OPTIMAL, NOT_OPTIMAL and NO_SCHEDULE."""
    claims = set()
    for match in _CLAIM.finditer(text):
        if match["no_schedule"]:
            claims.add(NO_SCHEDULE)
        elif match["denied"]:
            claims.add(NOT_OPTIMAL)
        elif not match["comparison"]:
            claims.add(OPTIMAL)
    return claims


def reversed_sentence(recorded: Sequence[str], current: Sequence[str]) -> str | None:
    """Return a recorded sentence of which today's result says the opposite."""
    old, new = without_shared(recorded, current)
    for before, after in product(old, new):
        change = _changed_words(before, after)
        if change in _OPPOSITES or change[::-1] in _OPPOSITES:
            return before
    verdicts = set(map(_keeps_rules, current)) - {None}
    for sentence in old:
        if verdicts and _keeps_rules(sentence) not in {None, *verdicts}:
            return sentence
    return None


def _keeps_rules(sentence: str) -> bool | None:
    """Return whether a sentence says that the rules are kept, or None if it does not say."""
    if _KEEPS_RULES.search(sentence):
        return True
    return False if _BREAKS_RULES.search(sentence) else None


class FigureReader:
    """Separates figures from wording. Words with a digit and known names are figures."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = {word for name in names for word in _TOKEN.findall(name)}

    def tokens(self, text: str) -> list[Token]:
        """Split a text into words, and mark those that are figures."""
        text = _THOUSANDS.sub(lambda number: number[0].replace(",", ""), text)
        text = _JOINED_UNIT.sub(r"\1 s", text)
        tokens = [
            Token(
                word[0],
                is_figure=word[0] in self._names or _has_digit(word[0]),
                starts_clause=text.endswith((", ", "; ", ": "), 0, word.start()),
            )
            for word in _TOKEN.finditer(text)
        ]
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
        old, new = without_shared(recorded, current)
        if replaced := self._replaced_in_place(old, new) or self._reordered_list(old, new):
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
        shared_words = set(_TOKEN.findall(new)) & set(_TOKEN.findall(old))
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

    def _reordered_list(self, old: Sequence[str], new: Sequence[str]) -> str | None:
        """Return an old list of names, such as a landing order, that today has in another order."""
        new_lists = list(self._lists_of_names(new))
        for names in self._lists_of_names(old):
            if names not in new_lists and sorted(names) in map(sorted, new_lists):
                return " ".join(names)
        return None

    def _lists_of_names(self, sentences: Iterable[str]) -> Iterator[list[str]]:
        for sentence in sentences:
            for are_names, run in groupby(_TOKEN.findall(sentence), self._names.__contains__):
                words = list(run)
                if are_names and len(words) >= _NAMES_IN_A_LIST:
                    yield words

    def _by_neighbours(self, sentences: Iterable[str]) -> dict[_Place, Counter[str]]:
        """Count each run of figures under the word before it and the word after it."""
        places: dict[_Place, Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            tokens = [Token("", False), *self.tokens(sentence), Token("", False)]
            groups = groupby(tokens, lambda token: token.is_figure)
            # Runs of words and runs of figures take turns, with words first and last.
            runs = [list(run) for _, run in groups]
            for before, figures, after in zip(runs[::2], runs[1::2], runs[2::2], strict=False):
                place = (before[-1].text, figures[0].starts_clause, after[0].text)
                places[place][" ".join(figure.text for figure in figures)] += 1
        return places


def without_shared(old: Sequence[str], new: Sequence[str]) -> tuple[list[str], list[str]]:
    """Return the lines or sentences that only `old` has, and those that only `new` has."""
    before, after = Counter(old), Counter(new)
    return list((before - after).elements()), list((after - before).elements())


def _changed_words(one: str, other: str) -> tuple[str, str]:
    """Return two sentences in lower case, without the words with which both begin and end."""
    first, second = (_TOKEN.findall(sentence.lower()) for sentence in (one, other))
    for end in (0, -1):
        while first and second and first[end] == second[end]:
            del first[end], second[end]
    return " ".join(first), " ".join(second)


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))
