"""Which of a list's first lines is its header, or where a list without one begins."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...model.errors import InputError, quote
from ..options import NONE, ListOptions
from .headings import FIRST_SPELLINGS, key, spellings

MAX_TITLE_LINES = 100
_NEEDED = [set(FIRST_SPELLINGS[role].split()) for role in ("flight", "category")]


class HeaderLine(NamedTuple):
    """The lines from `top` up to `end`, as cells."""

    top: int
    end: int
    delimiter: str
    cells: list[str]


def choose_header(candidates: Iterable[HeaderLine], options: ListOptions) -> HeaderLine:
    """The line that names the most roles. One that names flight and category settles it."""
    named, positions = options.layout()
    if positions:
        return _described(list(candidates), positions)
    roles = _roles_by_key() | {key(text): role for role, text in named.items() if text != NONE}
    roles.pop("", None)
    best, best_rank, first = None, (0, False), None
    for candidate in candidates:
        keys = set(map(key, candidate.cells))
        if all(keys & words for words in _NEEDED):
            return candidate
        count = len({roles[each] for each in keys if each in roles})
        # A title has words that a header might, but only blanks between them.
        rank = count, candidate.delimiter != " "
        is_title = candidate.delimiter == " " and count == 1 and len(candidate.cells) > 1
        if count and rank > best_rank and not is_title:
            best, best_rank = candidate, rank
        if first is None and len(keys) > 1 and candidate.delimiter != " ":
            first = candidate
    if best:
        return best
    if first and not any(re.match(r"\d", cell) for cell in first.cells):
        return first  # The refusal can then list the headings that --columns may name.
    raise InputError(
        "The flight list has no header. Add one, such as flight,category,eta, or name the "
        "columns in order, as in --columns flight,type,-,eta."
    )


def _roles_by_key() -> dict[str, str]:
    return {word: role for role, words in spellings().items() for word in words}


def _described(candidates: list[HeaderLine], positions: list[str]) -> HeaderLine:
    """A header made of `positions`, just above the first line that has several cells."""
    known = _roles_by_key()
    lines = [
        each
        for each in candidates
        if sum(map(bool, each.cells)) >= min(2, len(positions))
        and not each.cells[0].startswith("#")
    ]
    if not lines:
        raise InputError(f"No row has the cells for --columns {quote(','.join(positions))}.")
    ways = [each for each in lines if each.top == lines[0].top]
    first = min(ways, key=lambda each: abs(len(each.cells) - len(positions)))
    is_header = sum(key(cell) in known for cell in first.cells) > 1
    return first._replace(end=first.end if is_header else first.top, cells=positions)
