"""Appendix B: a time matrix from speeds and distances, and the presets' assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..formats import numbers
from ..formats.contents import Contents
from ..formats.matrix import names_a_file, preset_name
from ..formats.square import Square, parse_square
from ..model.errors import InputError, quote, suggestion
from ..model.exact import plain_number
from ..model.matrix import Matrix
from ..model.separation import (
    ARRIVAL_BEHIND_DEPARTURE,
    DEPARTURE_BEHIND_ARRIVAL,
    PRESETS,
    USUAL_APPROACH,
    Approach,
    Preset,
    minima_of_1978,
)
from ..views.blocks import Block, Text, grid, heading, records_sheet, spaced
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request
from .framework.result import Result

_ASSUMPTIONS = ("speeds", "minima", "heavy", "approach")
_DEPARTURES = (
    "Between two departures the wake minima in seconds apply, or else 60. Assumed, for want of a "
    f"source: {DEPARTURE_BEHIND_ARRIVAL} for a departure behind an arrival, and "
    f"{ARRIVAL_BEHIND_DEPARTURE} for an arrival behind a departure."
)


def run(request: Request) -> Result:
    name = request.operand.lower()
    changed = any(map(request.has, _ASSUMPTIONS))
    if request.current and not name and not request.has("speeds"):
        name = preset_name(request.current.matrix) or ""
    if not name and not changed and not request.has("departures"):
        return _list_presets()
    if name and name not in PRESETS:
        raise InputError(
            f"There is no preset {quote(name)}.{suggestion(name, PRESETS)} Use "
            f"{', '.join(PRESETS)}, or --speeds."
        )
    preset = _derive(request, name) if changed else PRESETS.get(name)
    if preset is None or (request.has("departures") and not preset.departures):
        known = " and ".join(key for key, each in PRESETS.items() if each.departures)
        raise InputError(f"Only the presets {known} have minima for departures. Name one.")
    matrix = preset.with_departures() if request.has("departures") else preset.matrix
    result = _describe(preset, matrix)
    if (current := request.current) and matrix != current.matrix:
        # Other assumptions for the same aircraft leave their passengers as they were.
        is_same_fleet = changed and matrix.names and matrix.names == current.matrix.names
        passengers = current.passengers
        current.set_matrix(matrix)
        if is_same_fleet:
            current.passengers = passengers
        blocks = [*result.blocks, Text("This is now the current matrix.")]
        return Result(blocks, result.data, result.sheet)
    return result


def _derive(request: Request, name: str) -> Preset:
    preset = PRESETS.get(name)
    base = preset.approach if preset else None
    names = preset.matrix.names if preset else ()
    speeds = request.option("speeds", _speeds) or (base.speeds if base else None)
    if speeds is None:
        raise InputError("There are no speeds to derive from. Give --speeds, as in 150,135,120.")
    if request.has("minima") and request.has("heavy"):
        raise InputError("--heavy belongs to the 1978 rule, which --minima replaces. Give one.")
    if square := request.option("minima", lambda text: _minima(request, text)):
        minima, names, rule = tuple(map(tuple, square.rows)), square.names or names, "your minima"
    elif base and not request.has("heavy"):
        minima, rule = base.minima, f"the minima of {name}"
    else:
        heavy = request.option("heavy", lambda text: _heavy(text, len(speeds)))
        minima = minima_of_1978(heavy or [speed == max(speeds) for speed in speeds])
        rule = "the rule of 1978"
        if not heavy:
            rule += ", with the fastest as the heavy jet"
    length = request.option("approach", lambda text: numbers.number(text.strip()))
    approach = Approach(speeds, minima, USUAL_APPROACH if length is None else length)
    matrix = Matrix(approach.rows())
    if len(names) == matrix.size and matrix.size > 1:
        matrix = replace(matrix, names=names)
    if preset is None or matrix.names != preset.matrix.names:
        return Preset(f"Derived from {rule}.", matrix, approach)
    matrix = replace(matrix, usual_passengers=preset.matrix.usual_passengers)
    return Preset(f"Derived from {rule}.", matrix, approach, preset.departures)


def _speeds(text: str) -> tuple[Fraction, ...]:
    return tuple(map(numbers.number, numbers.split_words(text)))


def _minima(request: Request, text: str) -> Square:
    def parse(contents: Contents) -> Square:
        return parse_square(contents, request.notify)

    return request.journal.load(text, parse, request.notify) if names_a_file(text) else parse(text)


def _heavy(text: str, size: int) -> list[bool]:
    words = [] if text.lower() == "none" else numbers.split_words(text)
    categories = [str(number) for number in range(1, size + 1)]
    for word in words:
        if word not in categories:
            raise InputError(f"There is no category {quote(word)}. Use 1 to {size}, or none.")
    return [category in words for category in categories]


def _describe(preset: Preset, matrix: Matrix) -> Result:
    """`matrix` is the preset's, with or without its departures."""
    approach = preset.approach
    names = list(map(matrix.name, matrix.categories))

    def labelled(title: str, rows: Sequence[Sequence[object]]) -> Block:
        heads = names[: len(rows)]
        return grid([title, *heads], ([n, *row] for n, row in zip(heads, rows, strict=True)), "l")

    data: dict[str, Any] = {
        "matrix": matrix.rows,
        "names": names,
        "passengers": matrix.default_passengers,
        **dict.fromkeys(("speeds", "minima", "approach")),
    }
    blocks: list[Block] = [heading(preset.description)]
    if approach:
        data["speeds"] = list(map(plain_number, approach.speeds))
        data["minima"] = [list(map(plain_number, row)) for row in approach.minima]
        data["approach"] = plain_number(approach.length)
        blocks += [
            Text(
                f"Speeds {spaced(data['speeds'])} knots; common approach {data['approach']} miles."
            ),
            labelled("MILES", data["minima"]),
        ]
    if matrix != preset.matrix:
        blocks.append(Text(_DEPARTURES))
    if matrix.usual_passengers:
        blocks.append(Text(f"Passengers {spaced(matrix.usual_passengers)}."))
    blocks += [
        labelled("SECONDS", matrix.rows),
        Text("Rows lead, columns follow. On one line: " + "; ".join(map(spaced, matrix.rows))),
    ]
    sheet = grid(["leader", *names], ([n, *row] for n, row in zip(names, matrix.rows, strict=True)))
    return Result(blocks, data, sheet if matrix.names else grid([], matrix.rows))


def _list_presets() -> Result:
    records = [
        {"preset": name, "names": preset.matrix.names, "description": preset.description}
        for name, preset in PRESETS.items()
    ]
    sheet = records_sheet(records)
    blocks: list[Block] = [
        grid(["PRESET", "CATEGORIES", "WHAT IT IS"], sheet.rows, "llw"),
        Text("Name one to see its assumptions, or give --speeds to derive your own."),
    ]
    return Result(blocks, {"presets": records}, sheet)


COMMAND = Command(
    "derive",
    run,
    "make a time matrix from speeds and distances, or show a preset",
    "Appendix B. Options change a preset's assumptions. Without a preset or --minima the rule "
    "of 1978 holds: 3 miles, but 6 behind a heavy jet and 4 between two. At READY the result "
    "becomes the current matrix; in the shell, --format csv saves it for --matrix.",
    (
        Option("speeds", "KNOTS,...", "each category's approach speed, in any order"),
        Option("minima", "MATRIX", "miles, leader by follower: rows or a file", files=True),
        Option("heavy", "C,...", "the heavy jets under the 1978 rule (the fastest), or none"),
        Option("approach", "MILES", "the length of the common final approach (8)"),
        Option("departures", "", "add a row and a column for each category's departures"),
        *options.OUTPUT,
    ),
    Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
    "--speeds 150,135,120 --approach 8",
    purpose=Purpose.MATRICES,
)
