"""Appendix B: a time matrix from speeds and distances, and the presets' assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..formats import numbers
from ..formats.matrix import names_a_file, preset_name
from ..formats.square import Square, parse_square
from ..model.errors import InputError, quote, suggestion
from ..model.matrix import Matrix
from ..model.separation import PRESETS, USUAL_APPROACH, Approach, Preset, minima_of_1978
from ..views.blocks import Block, Text, grid, heading, records_sheet, spaced
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request, Result

_ASSUMPTIONS = ("speeds", "minima", "heavy", "approach")


def run(request: Request) -> Result:
    name = " ".join(request.arguments.operands).lower()
    changed = any(map(request.has, _ASSUMPTIONS))
    if request.current and not name and not request.has("speeds"):
        name = preset_name(request.current.matrix) or ""
    if not name and not changed:
        return _list_presets()
    if name and name not in PRESETS:
        raise InputError(
            f"There is no preset {quote(name)}.{suggestion(name, PRESETS)} Use "
            f"{', '.join(PRESETS)}, or --speeds."
        )
    preset = _derive(request, name) if changed else PRESETS[name]
    result = _describe(preset)
    if request.current and preset.matrix != request.current.matrix:
        request.current.set_matrix(preset.matrix)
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
        rule = "the rule of 1978" + ", with the fastest as the heavy jet" * (not heavy)
    length = request.option("approach", lambda text: numbers.number(text.strip()))
    approach = Approach(speeds, minima, USUAL_APPROACH if length is None else length)
    matrix = Matrix(approach.rows())
    if len(names) == matrix.size > 1:
        matrix = replace(matrix, names=names)
    return Preset(f"Derived from {rule}.", matrix, approach)


def _speeds(text: str) -> tuple[Fraction, ...]:
    return tuple(map(numbers.number, numbers.split_words(text)))


def _minima(request: Request, text: str) -> Square:
    if names_a_file(text):
        return request.journal.load(text, parse_square, request.notify)
    return parse_square(text)


def _heavy(text: str, size: int) -> list[bool]:
    words = [] if text.lower() == "none" else numbers.split_words(text)
    categories = [str(number) for number in range(1, size + 1)]
    for word in words:
        if word not in categories:
            raise InputError(f"There is no category {quote(word)}. Use 1 to {size}, or none.")
    return [category in words for category in categories]


def _decimals(values: Sequence[Fraction]) -> list[int | float]:
    return [int(value) if value.denominator == 1 else float(value) for value in values]


def _describe(preset: Preset) -> Result:
    matrix, approach = preset.matrix, preset.approach
    names = list(map(matrix.name, matrix.categories))

    def labelled(title: str, rows: Sequence[Sequence[object]]) -> Block:
        return grid([title, *names], ([n, *row] for n, row in zip(names, rows, strict=True)), "l")

    data: dict[str, Any] = {
        "matrix": matrix.rows,
        "names": names,
        "passengers": matrix.default_passengers,
        **dict.fromkeys(("speeds", "minima", "approach")),
    }
    blocks: list[Block] = [heading(preset.description)]
    if approach:
        data["speeds"], data["approach"] = _decimals(approach.speeds), *_decimals([approach.length])
        data["minima"] = list(map(_decimals, approach.minima))
        blocks += [
            Text(
                f"Speeds {spaced(data['speeds'])} knots; common approach {data['approach']} miles."
            ),
            labelled("MILES", data["minima"]),
        ]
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
        *options.OUTPUT,
    ),
    Option("preset", "PRESET", ", ".join(PRESETS), tuple(PRESETS)),
    "--speeds 150,135,120 --approach 8",
    purpose=Purpose.MATRICES,
)
