"""Holds the roles that the headings suggest against the cells, and says how each was read."""

import re
from collections.abc import Mapping, Sequence

from ..model.errors import InputError, counted, quote
from .aircraft import wake_categories
from .categories import is_icao_category
from .columns import Column, cell_value, column_at, option_value, some_quoted
from .dates import day_in, is_moment
from .headings import AUXILIARY_ROLES, key, spellings
from .options import NONE, ListOptions
from .policy import Edition, Notices
from .scales import CLOCK_LIKE, UNIX_LIKE, is_duration
from .table import Row
from .values import is_operation

_SAMPLE = 50
_DIGIT = re.compile(r"\d")
_TIMELY = re.compile(
    r"time|sched|arr|eta|land|seen|due|plan(?!e)|hour|min(?!al)|sec(?!t)", re.IGNORECASE
)
_OF_LANDING = re.compile(r"arr|land", re.IGNORECASE)
_MAX_RUNWAYS_SUGGESTED = 4
_DATE_ROLES = ("date", "year", "month", "day")

_MAX_UNUSED = 8


def settle_places(
    headings: Sequence[str],
    rows: Sequence[Row],
    found: Mapping[str, int],
    options: ListOptions,
    notices: Notices,
) -> dict[str, int]:
    places, named = dict(found), options.layout().named
    if not options.policy.holds_headings_against_cells:
        return places
    if "runway" in places and not options.named_runways:
        column = column_at(places.pop("runway"), headings, rows)
        names = sorted({name for text in column.filled() for name in re.split(r"[\s/,]+", text)})
        if names:
            notices.recent(
                f"Column {quote(column.heading)} is not used. To keep flights to their runways, "
                f"name the runways, as in --runways {','.join(names[:_MAX_RUNWAYS_SUGGESTED])}."
            )
    if "operation" in places and "operation" not in named and not options.layout().positions:
        texts = column_at(places["operation"], headings, rows).filled()
        if not any(map(is_operation, texts)):
            del places["operation"]
    if "type" in places and "category" in places and "operation" not in places:
        types = column_at(places["type"], headings, rows)
        if any(types.texts) and all(map(is_operation, types.filled())):
            del places["type"]
            notices.recent(
                f"If column {quote(types.heading)} tells arrivals from departures, add --columns "
                f"{option_value('operation', types.heading)}."
            )
    if "eta" in places:
        _settle_eta(headings, rows, places, may_change="eta" not in named, notices=notices)
    if "eta" not in places and named.get("eta") != NONE and not options.layout().positions:
        _refuse_unused_times(headings, rows, places)
    if not places:
        raise InputError(
            f"None of the headings {some_quoted(list(filter(None, headings)))} is known. Name "
            "them, as in --columns flight=HEADING,type=HEADING. If the list has no header, name "
            "its columns in order, as in --columns flight,type,-,eta."
        )
    if "category" not in places and "type" not in places and options.unknown is None:
        raise _no_category(headings, rows, places)
    if "eta" in places and is_moment(eta := cell_value(rows[0].cells[places["eta"]])):
        return without_dates(places) if day_in(eta) else places
    return places


def without_dates(places: dict[str, int]) -> dict[str, int]:
    """For times that have dates of their own, or need none."""
    return {role: place for role, place in places.items() if role not in _DATE_ROLES}


def _no_category(
    headings: Sequence[str], rows: Sequence[Row], places: Mapping[str, int]
) -> InputError:
    def holds_types(place: int) -> bool:
        texts = {cell_value(row.cells[place]) for row in rows[:_SAMPLE]} - {""}
        known = [text for text in texts if wake_categories(text) or is_icao_category(text)]
        return 2 * len(known) > len(texts) and not all(map(str.isdecimal, known))

    unused = (place for place in range(len(headings)) if place not in places.values())
    likely = next(filter(holds_types, unused), None)
    heading = "HEADING" if likely is None else headings[likely] or str(likely + 1)
    return InputError(
        "The list has no column 'category' or 'type'. Name one, as in --columns "
        f"{option_value('type', heading)}, or add --unknown M to count every flight as M."
    )


def _settle_eta(
    headings: Sequence[str],
    rows: Sequence[Row],
    places: dict[str, int],
    may_change: bool,
    notices: Notices,
) -> None:
    """A column with gaps, such as a board's estimates, gives way to a complete one.

    So does one without digits, as "arrival" is where it names the airport.
    """

    def is_complete(place: int) -> bool:
        texts = column_at(place, headings, rows).texts
        return all(texts) and any(map(_DIGIT.search, texts))

    if is_complete(places["eta"]):
        return
    column = column_at(places["eta"], headings, rows)
    keys = ["" if place in places.values() else key(each) for place, each in enumerate(headings)]
    others = [keys.index(word) for word in spellings()["eta"] if word in keys]
    complete = next(filter(is_complete, others), None)
    if complete is not None and may_change:
        empty = column.texts.count("")
        gaps = counted(empty, "empty cell") if empty else "no times"
        notices.recent(
            f"Column {quote(column.heading)} has {gaps}, so {quote(headings[complete])} gives "
            "the eta of every flight."
        )
        places["eta"] = complete
    elif all(column.texts):
        cause = (
            f"{quote(column.texts[0])} is not a time. Name the times with --columns eta=HEADING."
        )
        raise column.error(0, cause)
    elif any(column.texts):
        raise column.error(
            column.texts.index(""),
            "The cell is empty. Give an eta for every flight, or leave out the rows without one: "
            f"--where {option_value(column.heading, '', '!=')}",
        )
    elif "earliest" in places:
        places["eta"] = places.pop("earliest")
    else:
        del places["eta"]
        notices.recent(f"Column {quote(column.heading)} is empty, so no flight has an eta.")


def _refuse_unused_times(
    headings: Sequence[str], rows: Sequence[Row], places: Mapping[str, int]
) -> None:
    used = {
        place
        for role, place in places.items()
        if role not in (*AUXILIARY_ROLES, *_DATE_ROLES, "status")
    }
    candidates = [
        heading or str(place + 1)
        for place, heading in enumerate(headings)
        if place not in used and _holds_times(heading, [row.cells[place] for row in rows[:_SAMPLE]])
    ]
    if candidates:
        likely = next(filter(_OF_LANDING.search, candidates), candidates[0])
        raise InputError(
            f"The list has no column 'eta', but there are times in {some_quoted(candidates)}. "
            f"Choose, as in --columns {option_value('eta', likely)}, or say --columns eta=- if "
            "all flights wait from the start."
        )


def _holds_times(heading: str, cells: Sequence[str]) -> bool:
    texts = list(filter(None, map(cell_value, cells)))
    if 2 * sum(is_moment(text) or is_duration(text) for text in texts) > len(texts):
        return True
    if not texts or not all(re.fullmatch(r"\d+([.,]\d+)?", text) for text in texts):
        return False
    # Three digits, as in 855, are more often a count or a flight's number.
    are_clock_like = all(CLOCK_LIKE.fullmatch(text) and len(text) > 3 for text in texts)
    are_unix_like = all(map(UNIX_LIKE.fullmatch, texts))
    return (
        bool(_TIMELY.search(heading))
        or are_unix_like
        or (are_clock_like and key(heading) != "year")
    )


def announce_columns(
    headings: Sequence[str],
    places: Mapping[str, int],
    columns: Mapping[str, Column],
    notices: Notices,
) -> None:
    if notices.edition is Edition.FIRST:
        _announce_unused(headings, places, notices)
        return
    shown = {role: place for role, place in places.items() if role not in AUXILIARY_ROLES}
    uses = [
        role if headings[place].casefold() == role else f"{quote(headings[place])} as {role}"
        for role, place in sorted(shown.items(), key=lambda item: item[1])
    ]
    text = f"Columns used: {', '.join(uses) or 'none'}."
    # The carrier and the departure have notices of their own when they are used.
    noticed = {role: places[role] for role in ("carrier", "departure") if role in places}
    if unused := _unused(headings, shown | noticed):
        text += f" Not used: {some_quoted(unused)}."
    if "flight" not in places:
        text += " Flights are named by their rows."
    notices.recent(text)
    airports = columns.get("destination")
    if airports and "operation" not in places and len(found := airports.filled()) > 1:
        notices.recent(
            f"The flights go to {len(found):,} airports, but are scheduled as if to one. "
            f"To pick one, add --where {option_value(airports.heading, found[0])}."
        )


def _unused(headings: Sequence[str], places: Mapping[str, int]) -> list[str]:
    return [each for place, each in enumerate(headings) if each and place not in places.values()]


def _announce_unused(headings: Sequence[str], places: Mapping[str, int], notices: Notices) -> None:
    unused = _unused(headings, places)
    absent = [role for role in ("eta", "latest", "passengers") if role not in places]
    if unused and absent:
        named = ", ".join(map(quote, unused[:_MAX_UNUSED]))
        more = ", ..." if len(unused) > _MAX_UNUSED else ""
        notices.always(f"The list has no column {' or '.join(absent)}. Not used: {named}{more}.")
