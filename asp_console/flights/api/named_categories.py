"""Category names that remember their scheme, for the flights that the API hands out.

A *scheme* is a system of wake categories, such as RECAT-EU. Two schemes use the same letter for
different aircraft. A program may copy, sort or change the flights of `read_flights` or `generate`,
so the scheme must travel with each flight's category, and not with the list.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ...common.errors import InputError, quote
from ...common.files.text import Notify
from ...common.matrix import Matrix
from ..model.flight import Flight
from ..readers.categories import CategoryLookup, conversion_note


class CategoryName(str):
    """The name of a category in a scheme. It is equal to the plain text of the name.

    Attributes:
        scheme: The scheme, or None if the matrix followed none.
        aircraft_type: The flight's aircraft type, or "" if it is not known.
    """

    scheme: str | None = None
    aircraft_type = ""


def with_named_categories(
    flights: Sequence[Flight], matrix: Matrix, types: Sequence[str] = ()
) -> list[Flight]:
    """Return the flights with their categories given by name, if the matrix has names.

    Under another matrix a name keeps its meaning, is converted or is refused, whereas a number
    would silently mean another category. `types` has each flight's aircraft type, if any is known.
    """
    if not matrix.names:
        return list(flights)
    scheme = CategoryLookup(matrix).scheme

    @cache
    def named(category: int | str, aircraft_type: str) -> CategoryName:
        name = CategoryName(matrix.name(matrix.category(category)))
        name.scheme = scheme
        name.aircraft_type = aircraft_type
        return name

    pairs = zip(flights, types or [""] * len(flights), strict=True)
    return [replace(flight, category=named(flight.category, kind)) for flight, kind in pairs]


def scheme_of(flight: object) -> str | None:
    """Return the scheme that a flight's category remembers, or None."""
    category = getattr(flight, "category", None)
    return category.scheme if isinstance(category, CategoryName) else None


def in_scheme_of(lookup: CategoryLookup, flights: Sequence[Flight], notify: Notify) -> list[Flight]:
    """Return the flights with the categories of other schemes converted to the lookup's matrix.

    Raises:
        InputError: If such a flight has no known aircraft type.
    """
    converted = list(flights)
    count = 0
    for index, flight in enumerate(flights):
        name = flight.category if isinstance(flight, Flight) else None
        if isinstance(name, CategoryName) and name.scheme and lookup.differs_from(name.scheme):
            try:
                category = lookup.converted(name, name.scheme, name.aircraft_type)
            except InputError as error:
                raise InputError(f"Flight {quote(flight.name)}: {error}") from None
            converted[index] = replace(flight, category=category)
            count += 1
    if count:
        notify(conversion_note(count))
    return converted
