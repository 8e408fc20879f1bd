"""Reads a fleet mix: each category's share of the flights, as `--mix` and `mix=` give it."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ...common.api.arguments import by_label, category_of, exact_of
from ...common.api.setting import naming_option, setting
from ...common.api.sources import ordered
from ...common.errors import InputError, counted, quote, text_of
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ...common.parsing.numbers import split_words
from ...common.units import decimal_text
from ..readers.categories import CategoryLookup
from .case import arrivals_of

# A share for each category in turn, shares by category, or the text of either.
MixLike = str | Iterable[float] | Mapping[Any, float] | None

# A category and its share, as in "H=40" or "M dep: 12.5%", and what separates it from the next.
_NAMED_SHARE = re.compile(r"\s*([^=:,;]*[^=:,;\s])\s*[=:]\s*([^\s,;%]+)\s*%?[\s,;]*")
# Shares that add up to 1 or 100 within this part of the total need no remark.
_ROUNDING = Fraction(1, 10**6)


def mix_setting() -> MixLike:
    """Return the declaration of the setting `mix`."""
    return setting(
        None,
        "SHARES",
        "the percentage of flights in each category: 0,40,40,20, or by name or aircraft type: "
        "H=40,A320=60 (a preset's "
        "usual mix, or else equal shares)",
    )


def shares_of(mix: MixLike, matrix: Matrix, notify: Notify) -> tuple[float, ...]:
    """Return the share of each row of the matrix. The shares add up to 1."""
    with naming_option("mix"):
        weights = _weights(mix, matrix)
        total = sum(weights)
        if not total:
            raise InputError("Every share is 0. Give some category a share above 0.")
    if all(abs(total / whole - 1) > _ROUNDING for whole in (1, 100)):
        notify(f"--mix adds up to {decimal_text(total)}, so its shares are scaled to make 100%.")
    return tuple(float(weight / total) for weight in weights)


def _weights(mix: MixLike, matrix: Matrix) -> list[Fraction]:
    """Return the number that the mix gives to each row of the matrix."""
    given = by_label(mix)
    if isinstance(given, Mapping):
        return _named_weights(given.items(), matrix)
    if isinstance(given, str) and re.search("[=:]", given):
        if unread := _NAMED_SHARE.sub("", given).strip():
            raise InputError(
                f"{quote(unread)} is not a category with a share. Write each as "
                f"{matrix.name(1)}=40."
            )
        return _named_weights(_NAMED_SHARE.findall(given), matrix)

    items = split_words(given.replace("%", "")) if isinstance(given, str) else given
    weights = [_weight(item) for item in ordered(items, "shares")]
    arrivals = arrivals_of(matrix)
    if len(weights) not in (matrix.size, arrivals.size):
        names = ", ".join(map(arrivals.name, arrivals.categories))
        raise InputError(
            f"The matrix has {counted(arrivals.size, 'category', 'categories')} ({names}), but the "
            f"mix has {counted(len(weights), 'share')}. Give one for each, with 0 for none, or "
            f"name them, as in {arrivals.name(arrivals.size)}=20."
        )
    return weights + [Fraction(0)] * (matrix.size - len(weights))


def _named_weights(pairs: Iterable[tuple[Any, object]], matrix: Matrix) -> list[Fraction]:
    """Return the weights of a mix by category or aircraft type. What is left out gets 0."""
    lookup = CategoryLookup(matrix)
    weights = dict.fromkeys(matrix.categories, Fraction(0))
    names = set()
    for name, share in pairs:
        text = text_of(name)
        if text.casefold() in names:
            raise InputError(f"{quote(name)} has two shares. Give one.")
        names.add(text.casefold())
        found = lookup.find(text)
        weights[found if found and found in weights else category_of(matrix, name)] += _weight(
            share
        )
    return list(weights.values())


def _weight(given: object) -> Fraction:
    """Return one share as an exact number, 0 or more."""
    weight = exact_of(given)
    if weight < 0:
        raise InputError(f"A share must be 0 or more, not {quote(given)}.")
    return weight


def percentages(shares: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Add up shares by name, and return those above 0 as rounded percentages."""
    totals: dict[str, float] = {}
    for name, share in shares:
        totals[name] = totals.get(name, 0) + share
    return {name: float(f"{100 * total:.4g}") for name, total in totals.items() if total}
