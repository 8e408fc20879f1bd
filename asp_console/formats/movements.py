"""One row for each aircraft that uses the runway: no repeats, code shares or cancellations."""

import re
from collections.abc import Hashable, Iterable, Sequence

from ..model.errors import InputError
from .columns import Listing
from .headings import DATE_ROLES, STATUS_ROLES
from .options import ListOptions
from .policy import Edition
from .rows import Account
from .table import Row
from .words import (
    CANCELLED,
    CODE_SHARE,
    DIVERTED,
    FLIES,
    FLIGHT_NUMBER,
    ON_LAND,
    is_yes,
    meaning_of,
)

_WORD = re.compile(r"[^\W\d]{2}")
_OCCASION_ROLES = (*DATE_ROLES, "other date", "origin", "airport")


def keep_movements(listing: Listing, options: ListOptions, account: Account) -> Listing:
    """The last row of a flight has its status, so repeats go before cancellations do."""
    same = [listing.place_named(name, "--same") for name in options.same_columns()]
    if options.policy.merges_rows_of_one_aircraft:
        if not account.is_stated:
            listing = account.leave_out(listing, _superseded(listing, same, account.ruled_out))
        listing = account.leave_out(listing, _code_shares(listing) | _listed_shares(listing))
    if options.policy.skips_other_rows:
        listing = account.leave_out(listing, _not_landing(listing, options.policy.edition))
    if not listing.rows and account.counts.keys() <= {"where", "repeated"}:
        raise InputError("--where rules out the last row of every flight. Leave it out.")
    if not listing.rows:
        raise InputError(
            "Every flight is cancelled or does not land here. To keep them: --columns "
            "status=-,cancelled=-,diverted=-"
        )
    return account.leave_out(listing, dict.fromkeys(later_twins(listing.groups(same)), "same"))


def later_twins(keys: Iterable[Hashable | None]) -> list[int]:
    """The indices of the keys that came before. None is like no other."""
    firsts: dict[Hashable, int] = {}
    return [n for n, key in enumerate(keys) if key is not None and firsts.setdefault(key, n) != n]


def _occasions(listing: Listing) -> list[tuple[object, ...]]:
    """Each row's operation, day and far end. Where one differs, a number is another flight's."""
    operations, dividers = listing.operations(), (row.divider for row in listing.rows)
    # An arrival that is diverted changes its destination, and stays the same flight.
    ends = zip(listing.texts("destination"), operations, strict=True)
    bound_for = (end if operation == "departure" else "" for end, operation in ends)
    cells = map(listing.texts, _OCCASION_ROLES)
    return list(zip(operations, dividers, bound_for, *cells, strict=True))


def _planned_times(listing: Listing) -> list[str]:
    pairs = zip(listing.texts("scheduled"), listing.texts("eta"), strict=True)
    return [scheduled or eta for scheduled, eta in pairs]


def _superseded(listing: Listing, same: Sequence[int], ruled_out: list[Row]) -> dict[int, str]:
    """A flight whose last row is ruled out by --where does not come back by an earlier one."""
    whole = listing.with_rows(sorted(listing.rows + ruled_out)) if ruled_out else listing
    numbers = {whole.rows[index].number for index in _repeats(whole, same)}
    return {index: "repeated" for index, row in enumerate(listing.rows) if row.number in numbers}


def _repeats(listing: Listing, same: Sequence[int]) -> set[int]:
    """An id alone may start again from 1, so a row must share its name or its time as well."""
    names, ids = listing.texts("flight"), listing.texts("id")
    if not any(len(set(each) - {""}) < len(each) - each.count("") for each in (names, ids)):
        return set()
    occasions, planned = _occasions(listing), _planned_times(listing)
    carriers, last = listing.texts("carrier"), len(names) - 1
    services = list(zip(carriers, occasions, strict=True))
    repeats: set[int] = set()
    for ones, others, context in (
        (names, listing.groups(same), carriers),
        (ids, names, occasions),
        (ids, planned, occasions),
        (names, planned, services),
        (names, listing.texts("eta"), services),
    ):
        keys = [
            key if key[0] and key[1] else None for key in zip(ones, others, context, strict=True)
        ]
        repeats |= {last - back for back in later_twins(reversed(keys))}
    return repeats


def _code_shares(listing: Listing) -> dict[int, str]:
    """Where the operating flight has no row, the first of its code shares stands for it."""
    if "main flight" not in listing.places:
        return {}
    names, mains = (list(map(_bare, listing.texts(role))) for role in ("flight", "main flight"))
    operators = [main or name for main, name in zip(mains, names, strict=True)]
    keys = list(zip(operators, _occasions(listing), _planned_times(listing), strict=True))
    order = sorted(range(len(keys)), key=lambda index: operators[index] != names[index])
    twins = (order[n] for n in later_twins(keys[index] for index in order))
    return {index: CODE_SHARE for index in twins if operators[index] != names[index]}


def _listed_shares(listing: Listing) -> dict[int, str]:
    """A row may list its flight's other numbers, and these may have rows as well."""
    if "code shares" not in listing.places:
        return {}
    names, lists = listing.texts("flight"), listing.texts("code shares")
    whens = list(zip(_occasions(listing), _planned_times(listing), strict=True))
    shares, taken = {}, set[object]()
    for index in sorted(range(len(names)), key=lambda index: not lists[index]):
        own, *others = (
            (_bare(name), whens[index])
            for name in (names[index], *FLIGHT_NUMBER.findall(lists[index]))
        )
        if own in taken:
            shares[index] = CODE_SHARE
        taken.update(others)
    return shares


def _bare(name: str) -> str:
    """KL 0714 is KL714."""
    return re.sub(r"^(\w\w[A-Z]?)0+", r"\1", name.upper().replace(" ", ""))


def _not_landing(listing: Listing, edition: Edition) -> dict[int, str]:
    def meaning(role: str, text: str) -> str | None:
        if role in (CANCELLED, DIVERTED):
            return role if is_yes(text) else None
        if edition is not Edition.CURRENT:
            return None if role == "type" else meaning_of(text, edition)
        said = listing.glossary.status(text)
        return said if role != "type" or said == ON_LAND else None

    reasons: dict[int, str] = {}
    for role in ("eta", *reversed(STATUS_ROLES), DIVERTED, CANCELLED, "type"):
        texts = listing.texts(role) if role in listing.places else []
        # A board may have a word in place of the eta.
        words = filter(_WORD.search if role == "eta" else None, set(texts))
        said = {text: meaning(role, text) for text in words}
        if gone := {text: why for text, why in said.items() if why and why != FLIES}:
            reasons |= {index: gone[text] for index, text in enumerate(texts) if text in gone}
    return reasons
