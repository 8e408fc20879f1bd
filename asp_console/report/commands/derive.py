"""The command `derive`: compute a separation matrix as in Appendix B, and show its assumptions.

The computation is in `api/presets.py`. Without any arguments, the command lists the presets.
"""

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
from ..current_data import current_data_of

_DEPARTURE_ASSUMPTIONS = (
    "Between two departures the wake minima in seconds apply, or else 60. Assumed without a "
    f"source: {DEPARTURE_BEHIND_ARRIVAL} for a departure behind an arrival, and "
    f"{ARRIVAL_BEHIND_DEPARTURE} for an arrival behind a departure."
)


def run(request: Request) -> Result:
    """Derive and show a matrix. At READY, also make it the current matrix."""
    settings = DeriveSettings(request.operand or None, **request.keywords(DeriveSettings))
    current = current_data_of(request)
    if current and not settings.preset and settings.speeds is None:
        settings = replace(settings, preset=preset_name(current.matrix))
    if settings == DeriveSettings():
        return _list_presets()
    preset, matrix = derived(settings, request.caller)
    blocks, data = _describe(preset, matrix)
    if current and matrix != current.matrix:
        # If only the assumptions change, the categories keep the passengers that the user gave.
        is_same_fleet = matrix.names and matrix.names == current.matrix.names
        passengers = current.passengers
        current.set_matrix(matrix)
        if settings.changes_assumptions and is_same_fleet:
            current.passengers = passengers
        blocks.append(Text("This is now the current matrix."))
    sheet = _category_grid("leader", matrix, matrix.rows) if matrix.names else grid([], matrix.rows)
    return Result(blocks, data, sheet)


def _category_grid(title: str, matrix: Matrix, rows: Sequence[Sequence[object]]) -> Grid:
    """Return a square table whose rows and columns are labelled with the category names."""
    names = list(map(matrix.name, matrix.categories[: len(rows)]))
    return grid([title, *names], ([name, *row] for name, row in zip(names, rows, strict=True)), "l")


def _describe(preset: Preset, matrix: Matrix) -> tuple[list[Block], dict[str, Any]]:
    """Describe a preset's assumptions and matrix, as blocks for the screen and as data for JSON.

    `matrix` is the preset's matrix, with or without its departures.
    """
    blocks: list[Block] = [heading(preset.description)]
    speeds = minima = length = None
    if approach := preset.approach:
        speeds = list(map(plain_number, approach.speeds))
        length = plain_number(approach.length)
        minima = [list(map(plain_number, row)) for row in approach.minima]
        blocks.append(Text(f"Speeds {spaced(speeds)} knots; common approach {length} miles."))
        blocks.append(_category_grid("MILES", matrix, minima))
    if matrix != preset.matrix:
        blocks.append(Text(_DEPARTURE_ASSUMPTIONS))
    if matrix.usual_passengers:
        blocks.append(Text(f"Passengers {spaced(matrix.usual_passengers)}."))
    one_line = "; ".join(map(spaced, matrix.rows))
    blocks.append(_category_grid("SECONDS", matrix, matrix.rows))
    blocks.append(Text(f"Rows lead, columns follow. On one line: {one_line}"))
    names = list(map(matrix.name, matrix.categories))
    data = {
        "matrix": matrix.rows,
        "names": names,
        "passengers": matrix.default_passengers,
        "speeds": speeds,
        "minima": minima,
        "approach": length,
    }
    return blocks, data


def _list_presets() -> Result:
    """Return a table of the presets, with their categories and descriptions."""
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
    "The method is that of Appendix B. Options change a preset's assumptions. Without a preset or "
    "--minima, the rule of 1978 applies: 3 miles, but 6 behind a heavy jet and 4 between two heavy "
    "jets. At READY the result becomes the current matrix. In the shell, --format csv writes it in "
    "the form that --matrix reads.",
    (*DeriveSettings.options(), *options.OUTPUT),
    Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
    "--speeds 150,135,120 --approach 8",
)
