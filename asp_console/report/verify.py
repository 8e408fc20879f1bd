"""`verify`: the figures of the report's scan, each beside the one computed now."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..common.api import options
from ..common.views.blocks import Block, ClassicOrModern, Text, grid, plain_lines
from ..console.framework import DONE, FAILED, Command, Option, Request, Result
from ..console.ready import rerun
from ..recording.transcript import REPORT_TABLES, Transcript, bundled_transcripts
from .analysis.published import Figure, Status, table_figures, text_figures

_COLUMNS = ("source", "figure", "published", "computed", "status", "reason")
_COUNTED: dict[Status, str] = {
    "same": "SAME",
    "erratum": "ERRATA",
    "differs": "DIFFERENT",
    "unpublished": "UNPUBLISHED",
}


def all_figures() -> dict[str, list[Figure]]:
    """By table or chapter. Of a bundled transcript only the input counts, not what it recorded."""
    tables = {}
    for name in REPORT_TABLES:
        table, typed = f"Table E.{name[1]}", Transcript.read(bundled_transcripts()[name]).entries
        tables[table] = table_figures(table, rerun(typed))
    return tables | text_figures()


def run(request: Request) -> Result:
    parts = all_figures()
    figures = [figure for part in parts.values() for figure in part]
    verdict, ok = _verdict(figures), all(figure.status != "differs" for figure in figures)
    if request.has("errata"):
        figures = [figure for figure in figures if figure.erratum or figure.status == "differs"]
        screen: list[Block] = list(map(_sentence, figures))
    else:
        screen = _summary(parts, "VERIFY" if request.current else "asp verify")
    rows = [(f.source, f.name, f.published, _shown(f), f.status, _reason(f)) for f in figures]
    listing = grid([column.upper() for column in _COLUMNS], rows, "llrrll")
    return Result(
        [ClassicOrModern(plain_lines(listing), screen), *verdict],
        {"ok": ok, "figures": [dict(zip(_COLUMNS, row, strict=True)) for row in rows]},
        grid(_COLUMNS, rows),
        DONE if ok else FAILED,
    )


def _shown(figure: Figure) -> str:
    if not isinstance(figure.computed, Fraction):
        return str(figure.computed)
    return f"{float(figure.computed):.5g}".replace("e+0", "e").replace("e+", "e")


def _reason(figure: Figure) -> str:
    if figure.erratum:
        return figure.erratum.reason
    return "" if figure.published else f"worked out independently as {figure.expected}"


def _sentence(figure: Figure) -> Text:
    said = f"{figure.source}, {figure.name}: published {figure.published or 'nowhere'}, "
    said += f"computed {_shown(figure) or 'nothing'}"
    if reason := _reason(figure):
        said += f" ({reason})"
    return Text(f"DIFFERS: {said}", "red") if figure.status == "differs" else Text(said)


def _summary(parts: Mapping[str, Sequence[Figure]], command: str) -> list[Block]:
    tallies = {part: Counter(each.status for each in figures) for part, figures in parts.items()}
    rows = ([part, *(tally[status] for status in _COUNTED)] for part, tally in tallies.items())
    return [
        *(_sentence(each) for part in parts.values() for each in part if each.status == "differs"),
        grid(["FIGURES OF", *_COUNTED.values()], rows, "l"),
        Text("An erratum is a figure that the scan has wrong, or in the wrong row."),
        Text(f"{command} --errata gives each, with the arithmetic that decides it."),
        Text(f"{command} --format classic lists every figure."),
    ]


def _verdict(figures: Sequence[Figure]) -> list[Block]:
    published = Counter(figure.status for figure in figures if figure.published)
    others = Counter(figure.status for figure in figures if not figure.published)
    said = (
        f"{published.total()} published figures: {published['same']} the same, "
        f"{published['erratum']} known errata, {published['differs']} different.",
        f"{others.total()} unpublished, or only drawn: {others['unpublished']} as expected, "
        f"{others['differs']} different.",
    )
    return [
        Text(line, "bold red" if tally["differs"] else "bold green")
        for line, tally in zip(said, (published, others), strict=True)
    ]


COMMAND = Command(
    "verify",
    run,
    "The figures are those of the report's scan. A terminal gets a line for each table or chapter, "
    "and a pipe every figure. The exit status is 1 if any differs, known errata aside.",
    (
        Option("errata", "", "list only the figures that we correct, and any that differ"),
        *options.OUTPUT,
    ),
)
