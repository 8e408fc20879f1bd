"""Appendix B: a time matrix from speeds and distances, and the presets' assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..api.making import DeriveSettings, derived
from ..formats.matrix import preset_name
from ..formats.setting import Option
from ..model.exact import plain_number
from ..model.matrix import Matrix
from ..model.separation import ARRIVAL_BEHIND_DEPARTURE, DEPARTURE_BEHIND_ARRIVAL, PRESETS, Preset
from ..views.blocks import Block, Text, grid, heading, records_sheet, spaced
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result

_DEPARTURES = (
    "Between two departures the wake minima in seconds apply, or else 60. Assumed, for want of a "
    f"source: {DEPARTURE_BEHIND_ARRIVAL} for a departure behind an arrival, and "
    f"{ARRIVAL_BEHIND_DEPARTURE} for an arrival behind a departure."
)


def run(request: Request) -> Result:
    given = DeriveSettings(request.operand or None, **request.keywords(DeriveSettings))
    if request.current and not given.preset and given.speeds is None:
        given = replace(given, preset=preset_name(request.current.matrix))
    if given == DeriveSettings():
        return _list_presets()
    preset, matrix = derived(given, request.caller)
    result = _describe(preset, matrix)
    if (current := request.current) and matrix != current.matrix:
        # Other assumptions for the same aircraft leave their passengers as they were.
        is_same_fleet = matrix.names and matrix.names == current.matrix.names
        passengers = current.passengers
        current.set_matrix(matrix)
        if given.changes_assumptions and is_same_fleet:
            current.passengers = passengers
        blocks = [*result.blocks, Text("This is now the current matrix.")]
        return Result(blocks, result.data, result.sheet)
    return result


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
    (*DeriveSettings.options(), *options.OUTPUT),
    Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
    "--speeds 150,135,120 --approach 8",
    purpose=Purpose.MATRICES,
)
