"""Holds the columns' roles against their cells, and tells the user what was used for what."""

import re
from collections.abc import Mapping, Sequence

from ...model.errors import InputError, counted, quote
from ..options import NONE, ListOptions
from .aircraft import wake_categories
from .categories import is_icao_category
from .columns import Column, cell_value, column_at, listed, option_value
from .headings import key, spellings
from .moments import day_in, is_moment
from .notices import Notices
from .numerals import CLOCK_LIKE, UNIX_LIKE
from .table import Row
from .values import is_operation

_SAMPLE = 50
_TIMELY = re.compile(r"time|sched|arr|eta|land|seen|due|plan|hour|min|sec", re.IGNORECASE)
# These help to read the others, and have notices of their own when they matter.
_HELPERS = ("carrier", "departure", "destination")
_DATE_ROLES = ("date", "year", "month", "day")


def settle_places(
    headings: Sequence[str],
    rows: Sequence[Row],
    found: Mapping[str, int],
    options: ListOptions,
    notices: Notices,
) -> dict[str, int]:
    places, named = dict(found), options.layout().named
    if options.as_released:
        return places
    if "runway" in places and not options.named_runways:
        column = column_at(places.pop("runway"), headings, rows)
        names = sorted({name for text in column.filled() for name in re.split(r"[\s/,]+", text)})
        if names:
            notices.recent(
                f"Column {quote(column.heading)} is not used. To keep flights to their runways, "
                f"name the runways, as in --runways {','.join(names[:4])}."
            )
    if "operation" in places and "operation" not in named and not options.layout().positions:
        texts = column_at(places["operation"], headings, rows).filled()
        if not any(map(is_operation, texts)):
            del places["operation"]
    if "eta" in places:
        _settle_eta(headings, rows, places, may_change="eta" not in named, notices=notices)
    if "eta" not in places and named.get("eta") != NONE and not options.layout().positions:
        _refuse_unused_times(headings, rows, places)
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
    """A column with gaps, such as a board's estimates, gives way to a complete one."""
    column = column_at(places["eta"], headings, rows)
    if all(column.texts):
        return
    keys = ["" if place in places.values() else key(each) for place, each in enumerate(headings)]
    others = [keys.index(word) for word in spellings()["eta"] if word in keys]
    complete = next((n for n in others if all(column_at(n, headings, rows).texts)), None)
    if complete is not None and may_change:
        gaps = counted(column.texts.count(""), "empty cell")
        notices.recent(
            f"Column {quote(column.heading)} has {gaps}, so {quote(headings[complete])} gives "
            "the eta of every flight."
        )
        places["eta"] = complete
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


def _refuse_unused_times(
    headings: Sequence[str], rows: Sequence[Row], places: Mapping[str, int]
) -> None:
    used = {
        place for role, place in places.items() if role not in (*_HELPERS, *_DATE_ROLES, "status")
    }
    candidates = [
        heading or str(place + 1)
        for place, heading in enumerate(headings)
        if place not in used and _holds_times(heading, [row.cells[place] for row in rows[:_SAMPLE]])
    ]
    if candidates:
        raise InputError(
            f"The list has no column 'eta', but there are times in {listed(candidates)}. Choose, "
            f"as in --columns {option_value('eta', candidates[0])}, or say --columns eta=- if "
            "all flights wait from the start."
        )


def _holds_times(heading: str, cells: Sequence[str]) -> bool:
    texts = list(filter(None, map(cell_value, cells)))
    if 2 * sum(map(is_moment, texts)) > len(texts):
        return True
    if not texts or not all(re.fullmatch(r"\d+([.,]\d+)?", text) for text in texts):
        return False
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
    if notices.as_released:
        _announce_as_released(headings, places, notices)
        return
    shown = {role: place for role, place in places.items() if role not in _HELPERS}
    uses = [
        role if headings[place].casefold() == role else f"{quote(headings[place])} as {role}"
        for role, place in sorted(shown.items(), key=lambda item: item[1])
    ]
    text = f"Columns used: {', '.join(uses) or 'none'}."
    if unused := _unused(headings, shown):
        text += f" Not used: {listed(unused)}."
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


def _announce_as_released(
    headings: Sequence[str], places: Mapping[str, int], notices: Notices
) -> None:
    unused = _unused(headings, places)
    absent = [role for role in ("eta", "latest", "passengers") if role not in places]
    if unused and absent:
        more = ", ..." if len(unused) > 8 else ""
        notices.always(
            f"The list has no column {' or '.join(absent)}. Not used: "
            f"{', '.join(map(quote, unused[:8]))}{more}."
        )
