"""Appendix B: a time matrix from speeds and distances, and the presets' assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...common.api import options
from ...common.matrix import Matrix
from ...common.parsing.matrices import preset_name
from ...common.separation import ARRIVAL_BEHIND_DEPARTURE, DEPARTURE_BEHIND_ARRIVAL, PRESETS, Preset
from ...common.units import plain_number
from ...common.views.blocks import Block, Grid, Text, grid, heading, records_sheet, spaced
from ...console.framework import Command, Option, Request, Result
from ..api.presets import DeriveSettings, derived
from ..current_data import current_of

_DEPARTURES = (
    "Between two departures the wake minima in seconds apply, or else 60. Assumed, for want of a "
    f"source: {DEPARTURE_BEHIND_ARRIVAL} for a departure behind an arrival, and "
    f"{ARRIVAL_BEHIND_DEPARTURE} for an arrival behind a departure."
)


def run(request: Request) -> Result:
    given = DeriveSettings(request.operand or None, **request.keywords(DeriveSettings))
    current = current_of(request)
    if current and not given.preset and given.speeds is None:
        given = replace(given, preset=preset_name(current.matrix))
    if given == DeriveSettings():
        return _list_presets()
    preset, matrix = derived(given, request.caller)
    blocks, data = _assumptions(preset, matrix)
    if current and matrix != current.matrix:
        # Other assumptions for the same aircraft leave their passengers as they were.
        is_same_fleet = matrix.names and matrix.names == current.matrix.names
        passengers = current.passengers
        current.set_matrix(matrix)
        if given.changes_assumptions and is_same_fleet:
            current.passengers = passengers
        blocks.append(Text("This is now the current matrix."))
    sheet = _labelled("leader", matrix, matrix.rows) if matrix.names else grid([], matrix.rows)
    return Result(blocks, data, sheet)


def _labelled(title: str, matrix: Matrix, rows: Sequence[Sequence[object]]) -> Grid:
    names = list(map(matrix.name, matrix.categories[: len(rows)]))
    return grid([title, *names], ([name, *row] for name, row in zip(names, rows, strict=True)), "l")


def _assumptions(preset: Preset, matrix: Matrix) -> tuple[list[Block], dict[str, Any]]:
    """`matrix` is the preset's, with or without its departures."""
    blocks: list[Block] = [heading(preset.description)]
    speeds = minima = length = None
    if approach := preset.approach:
        speeds, length = list(map(plain_number, approach.speeds)), plain_number(approach.length)
        minima = [list(map(plain_number, row)) for row in approach.minima]
        blocks.append(Text(f"Speeds {spaced(speeds)} knots; common approach {length} miles."))
        blocks.append(_labelled("MILES", matrix, minima))
    if matrix != preset.matrix:
        blocks.append(Text(_DEPARTURES))
    if matrix.usual_passengers:
        blocks.append(Text(f"Passengers {spaced(matrix.usual_passengers)}."))
    one_line = "; ".join(map(spaced, matrix.rows))
    blocks.append(_labelled("SECONDS", matrix, matrix.rows))
    blocks.append(Text(f"Rows lead, columns follow. On one line: {one_line}"))
    names = list(map(matrix.name, matrix.categories))
    data = {"matrix": matrix.rows, "names": names, "passengers": matrix.default_passengers}
    return blocks, data | {"speeds": speeds, "minima": minima, "approach": length}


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
    "Appendix B. Options change a preset's assumptions. Without a preset or --minima the rule "
    "of 1978 holds: 3 miles, but 6 behind a heavy jet and 4 between two. At READY the result "
    "becomes the current matrix; in the shell, --format csv saves it for --matrix.",
    (*DeriveSettings.options(), *options.OUTPUT),
    Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
    "--speeds 150,135,120 --approach 8",
)
