"""The command `verify`, which compares the numbers published in the report with computed ones.

A "figure" here is a published number or sequence, not a drawing. The published figures come from a
scan of the report, and are listed in `analysis/published.py`. An erratum is a figure that the scan
is known to have wrong. An unpublished figure is one that the report only draws, or omits.
"""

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
_STATUS_HEADINGS: dict[Status, str] = {
    "same": "SAME",
    "erratum": "ERRATA",
    "differs": "DIFFERENT",
    "unpublished": "UNPUBLISHED",
}


def all_figures() -> dict[str, list[Figure]]:
    """Compute every figure of the report, and return them by table or chapter.

    The tables of Appendix E are computed by running the input of the bundled transcripts again.
    The output recorded in those transcripts is not used.
    """
    tables = {}
    for name in REPORT_TABLES:
        table = f"Table E.{name.removeprefix('E')}"
        entries = Transcript.read(bundled_transcripts()[name]).entries
        tables[table] = table_figures(table, rerun(entries))
    return tables | text_figures()


def run(request: Request) -> Result:
    """Run `verify`. It fails if any figure differs, other than the known errata."""
    sections = all_figures()
    figures = [figure for section in sections.values() for figure in section]
    verdict = _verdict(figures)
    ok = all(figure.status != "differs" for figure in figures)
    if request.has("errata"):
        figures = [figure for figure in figures if figure.erratum or figure.status == "differs"]
        screen: list[Block] = [_sentence(figure) for figure in figures]
    else:
        screen = _summary(sections, "VERIFY" if request.is_at_ready else "asp verify")
    rows = [_row(figure) for figure in figures]
    listing = grid([column.upper() for column in _COLUMNS], rows, "llrrll")
    return Result(
        [ClassicOrModern(plain_lines(listing), screen), *verdict],
        {"ok": ok, "figures": [dict(zip(_COLUMNS, row, strict=True)) for row in rows]},
        grid(_COLUMNS, rows),
        DONE if ok else FAILED,
    )


def _row(figure: Figure) -> tuple[str, ...]:
    """Return a figure's cells in the order of `_COLUMNS`."""
    computed = _computed_text(figure)
    return figure.source, figure.name, figure.published, computed, figure.status, _reason(figure)


def _computed_text(figure: Figure) -> str:
    """Format the computed value. A quotient gets five significant digits, as in 1.2345e6."""
    if not isinstance(figure.computed, Fraction):
        return str(figure.computed)
    return f"{float(figure.computed):.5g}".replace("e+0", "e").replace("e+", "e")


def _reason(figure: Figure) -> str:
    """Explain where the expected value comes from, unless it is simply the published one."""
    if figure.erratum:
        return figure.erratum.reason
    return "" if figure.published else f"worked out independently as {figure.expected}"


def _sentence(figure: Figure) -> Text:
    """Describe one figure in a line, marked in red if it differs."""
    line = (
        f"{figure.source}, {figure.name}: published {figure.published or 'nowhere'}, "
        f"computed {_computed_text(figure) or 'nothing'}"
    )
    if reason := _reason(figure):
        line += f" ({reason})"
    return Text(f"DIFFERS: {line}", "red") if figure.status == "differs" else Text(line)


def _summary(sections: Mapping[str, Sequence[Figure]], command: str) -> list[Block]:
    """Return the short form for a terminal: any differences, then counts by table or chapter."""
    differences: list[Block] = []
    rows = []
    for section, figures in sections.items():
        differences += [_sentence(figure) for figure in figures if figure.status == "differs"]
        counts = Counter(figure.status for figure in figures)
        rows.append([section, *(counts[status] for status in _STATUS_HEADINGS)])
    return [
        *differences,
        grid(["FIGURES OF", *_STATUS_HEADINGS.values()], rows, "l"),
        Text("An erratum is a figure that the scan has wrong, or in the wrong row."),
        Text(f"{command} --errata lists them, with the arithmetic that corrects them."),
        Text(f"{command} --format classic lists every figure."),
    ]


def _verdict(figures: Sequence[Figure]) -> list[Block]:
    """Return the two closing lines, which count the published and the unpublished figures."""
    published = Counter(figure.status for figure in figures if figure.published)
    unpublished = Counter(figure.status for figure in figures if not figure.published)
    return [
        Text(
            f"{published.total()} published figures: {published['same']} the same, "
            f"{published['erratum']} known errata, {published['differs']} different.",
            "bold red" if published["differs"] else "bold green",
        ),
        Text(
            f"{unpublished.total()} unpublished, or only drawn: "
            f"{unpublished['unpublished']} as expected, {unpublished['differs']} different.",
            "bold red" if unpublished["differs"] else "bold green",
        ),
    ]


COMMAND = Command(
    "verify",
    run,
    "The published figures come from a scan of the report. A terminal shows one line for each "
    "table or chapter; redirected output lists every figure. The exit status is 1 if a figure "
    "differs and is not a known erratum.",
    (
        Option("errata", "", "list only the corrected figures, and any that differ"),
        *options.OUTPUT,
    ),
)
