"""`verify`: the report's tables and figures, published beside computed."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING

from ...commands.framework import options
from ...commands.framework.declaration import Command, Purpose
from ...commands.framework.request import Request
from ...commands.framework.result import DONE, FAILED, Result
from ...formats.catalog import REPORT_TABLES, bundled_transcripts
from ...recording.transcript import Transcript, comparable
from ...views.blocks import Block, Text, grid
from ..transcripts.playing import rerun

if TYPE_CHECKING:
    from ...analysis.published import Figure

_COLUMNS = ("source", "figure", "published", "computed", "status")


def _table_figure(name: str) -> Figure:
    from ...analysis.published import Figure

    transcript = Transcript.read(bundled_transcripts()[name])
    listing, replay = comparable(transcript.lines), comparable(rerun(transcript.entries))
    equal = sum(old == new for old, new in zip(listing, replay, strict=False))
    computed = str(equal) if len(replay) == len(listing) else f"{equal} of {len(replay)}"
    return Figure(f"Table E.{name[1]}", "lines reproduced", str(len(listing)), computed)


def all_figures() -> list[Figure]:
    from ...analysis.published import recompute_figures

    return [*map(_table_figure, REPORT_TABLES), *recompute_figures()]


def _shown(value: int | str | Fraction) -> str:
    if not isinstance(value, Fraction):
        return str(value)
    return f"{float(value):.5g}".replace("e+0", "e").replace("e+", "e")


def run(request: Request) -> Result:
    figures = all_figures()
    rows = [(f.source, f.name, f.published, _shown(f.computed), f.status) for f in figures]
    tally = Counter(figure.status for figure in figures)
    failed = tally["differs"] > 0
    blocks: list[Block] = [
        grid([column.upper() for column in _COLUMNS], rows, "llrrl"),
        Text("* Only drawn in the report, or absent from it; recomputed independently."),
        Text(
            f"{len(figures)} figures: {tally['same']} the same, {tally['erratum']} known errata, "
            f"{tally['differs']} different.",
            "bold red" if failed else "bold green",
        ),
    ]
    data = {"ok": not failed, "figures": [dict(zip(_COLUMNS, row, strict=True)) for row in rows]}
    return Result(blocks, data, grid(_COLUMNS, rows), FAILED if failed else DONE)


COMMAND = Command(
    "verify",
    run,
    "recompute every figure that the report published",
    "The exit status is 1 if any figure differs, known errata aside.",
    options.OUTPUT,
    purpose=Purpose.TRANSCRIPTS,
)
