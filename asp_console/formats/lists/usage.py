"""Tells the user which columns were used for what."""

from collections.abc import Mapping, Sequence

from ...model.errors import quote
from ..policy import Edition
from .columns import Column, option_value, some_quoted
from .headings import AUXILIARY_ROLES
from .notices import Notices

_MAX_UNUSED = 8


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
