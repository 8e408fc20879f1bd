"""A round trip for people, for JSON and for CSV."""

from fractions import Fraction
from typing import Any

from ..model.cities import Tour
from ..model.exact import decimal_text, plain_number
from .blocks import Block, Grid, Text, grid


def tour_sheet(tour: Tour) -> Grid:
    name, so_far, rows = tour.cities.name, Fraction(0), []
    for start, end, distance in tour.legs:
        so_far += distance
        rows.append((name(start), name(end), decimal_text(distance), decimal_text(so_far)))
    return grid(["from", "to", "distance", "total"], rows, "ll")


def tour_blocks(tour: Tour) -> list[Block]:
    sheet = tour_sheet(tour)
    stops = ", ".join(map(tour.cities.name, tour.order))
    answer = (
        f"The shortest round trip visits {stops} and returns to {tour.cities.name(1)}. "
        f"Its length is {decimal_text(tour.length)}, proved optimal."
    )
    return [sheet._replace(columns=[*map(str.upper, sheet.columns)]), Text(answer, "bold green")]


def tour_data(tour: Tour) -> dict[str, Any]:
    return {"value": plain_number(tour.length), "tour": tour.order, "names": tour.cities.names}
