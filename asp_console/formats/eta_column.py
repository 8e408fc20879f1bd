"""Which of a list's columns of times holds the eta, and what to say where that is not clear."""

import re
from collections.abc import Sequence

from ..model.errors import InputError, counted, quote
from .columns import Listing, option_value
from .dates import is_moment
from .headings import Sign, says, spellings
from .options import NONE, ListOptions
from .policy import Edition, Notices
from .scales import CLOCK_LIKE, UNIX_LIKE, is_duration

_MAX_CANDIDATES = 12


def has_digits(texts: Sequence[str]) -> bool:
    return any(re.search(r"\d", text) for text in texts)


def settle_eta(listing: Listing, notices: Notices) -> None:
    """A column with gaps, such as a board's estimates, gives way to a complete one.

    So does one without digits, as "arrival" is where it names the airport.
    """
    places, headings = listing.places, listing.headings

    def is_complete(place: int) -> bool:
        texts = listing.etas_at(place).texts
        return all(texts) and has_digits(texts)

    if is_complete(places["eta"]):
        return
    column = listing.etas_at(places["eta"])
    free = {*listing.unused(), places.get("scheduled")}
    keys = [each if place in free else "" for place, each in enumerate(listing.keys)]
    others = [keys.index(word) for word in spellings(notices.edition)["eta"] if word in keys]
    complete = next(filter(is_complete, others), None)
    if complete is not None and "eta" not in listing.named:
        empty = column.texts.count("")
        gaps = counted(empty, "empty cell") if empty else "no times"
        notices.recent(
            f"Column {quote(column.heading)} has {gaps}, so {quote(headings[complete])} gives "
            "the eta of every flight."
        )
        listing.assign("eta", complete)
    elif all(column.texts):
        cause = (
            f"{quote(column.texts[0])} is not a time. Name the times with --columns eta=HEADING."
        )
        raise column.error(0, cause)
    elif any(column.texts):
        full = list(filter(is_complete, unused_times(listing)))
        other = f" Or take another column with --columns eta=HEADING: {with_values(listing, full)}."
        raise column.error(
            column.texts.index(""),
            "The cell is empty. Give an eta for every flight, or leave out the rows without one: "
            f"--where {option_value(column.heading, '', '!=')}{other if full else ''}",
        )
    elif "earliest" in places:
        places["eta"] = places.pop("earliest")
    else:
        del places["eta"]
        notices.recent(f"Column {quote(column.heading)} is empty, so no flight has an eta.")


def refuse_unused_times(listing: Listing, options: ListOptions) -> None:
    named, positions = options.layout()
    if "eta" in listing.places or named.get("eta") == NONE or positions:
        return
    if options.policy.edition is Edition.FIRST or not (candidates := unused_times(listing)):
        return
    likely = likeliest_time(listing, candidates)
    if likely is not None:
        choice = f"Choose, as in {listing.remedy('eta', likely)}"
    elif not options.operation and all(listing.says(place, Sign.DEPARTURE) for place in candidates):
        choice = "If the flights take off here, add --operation departure"
    else:
        choice = "Name the time at which each flight is due here with --columns eta=HEADING"
    raise InputError(
        f"The list has no column 'eta', but there are times in {with_values(listing, candidates)}. "
        f"{choice}, or say --columns eta=- if all flights wait from the start."
    )


def with_values(listing: Listing, places: Sequence[int]) -> str:
    values = {n: quote(listing.sample(n, 1)[0]).strip("'") for n in places[:_MAX_CANDIDATES]}
    return ", ".join(f"{quote(listing.title(place))} ({value})" for place, value in values.items())


def unused_times(listing: Listing) -> list[int]:
    spare = [listing.places[role] for role in ("departure", "scheduled") if role in listing.places]
    return [place for place in sorted(listing.unused() + spare) if _holds_times(listing, place)]


def _holds_times(listing: Listing, place: int) -> bool:
    heading, texts = listing.headings[place], listing.sample(place)
    if 2 * sum(is_moment(text) or is_duration(text) for text in texts) > len(texts):
        return True
    are_numbers = texts and all(re.fullmatch(r"\d+([.,]\d+)?", text) for text in texts)
    if not are_numbers or says(heading, Sign.QUANTITY):
        return False
    # Three digits, as in 855, are more often a count or a flight's number.
    are_clock_like = all(CLOCK_LIKE.fullmatch(text) and len(text) > 3 for text in texts)
    return says(heading, Sign.TIME) or are_clock_like or all(map(UNIX_LIKE.fullmatch, texts))


def likeliest_time(listing: Listing, candidates: Sequence[int]) -> int | None:
    """The column with the flights' times here, if headings and values decide it."""
    heading, first = listing.headings[candidates[0]], listing.sample(candidates[0], 1)[0]
    is_time = says(heading, Sign.TIME) or not first.isdecimal() or bool(UNIX_LIKE.fullmatch(first))
    return likeliest(listing, candidates, is_alone=len(candidates) == 1 and is_time)


def likeliest(listing: Listing, candidates: Sequence[int], is_alone: bool) -> int | None:
    here, far = (
        (Sign.ARRIVAL, Sign.DEPARTURE)
        if "arrival" in listing.operations()
        else (Sign.DEPARTURE, Sign.ARRIVAL)
    )
    signs = {
        place: (says(heading, here), says(heading, Sign.PLANNED))
        for place in candidates
        if not says(heading := listing.headings[place], f"{far}|{Sign.DOWNLOAD}|durat|elapsed")
    }
    best = [place for place in signs if signs[place] == max(signs.values())]
    return best[0] if len(best) == 1 and (is_alone or any(signs[best[0]])) else None
