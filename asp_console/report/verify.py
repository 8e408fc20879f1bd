"""The command `verify`, which compares the numbers published in the report with computed ones.

A "figure" here is a published number or sequence, not a drawing. The published figures come from a
scan of the report, and are listed in `analysis/published.py`. An erratum is a figure that differs
from ours for a known cause. An unpublished figure is one that the report only draws, or omits.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from ..common.api import options
from ..common.views.blocks import (
    Block,
    ClassicOrModern,
    Text,
    grid,
    heading,
    plain_lines,
    records_sheet,
)
from ..console.framework import DONE, FAILED, Command, Option, Request, Result
from ..console.ready import rerun
from ..recording.transcript import REPORT_TABLES, Transcript, bundled_transcripts
from .analysis.published import SLIPPED_A_ROW, Cause, Figure, Status, table_figures, text_figures

_COLUMNS = ("source", "figure", "published", "computed", "status", "reason")
_STATUS_HEADINGS: dict[Status, str] = {
    "same": "SAME",
    "erratum": "ERRATA",
    "differs": "DIFFERENT",
    "unpublished": "UNPUBLISHED",
}
# The title and the explanation of each cause, in the order in which they are listed.
_CAUSES: dict[Cause, tuple[str, str]] = {
    "misread digit": ("Misread digits", "The scan has a wrong, an extra or a missing digit."),
    "slipped row": ("Slipped rows", "The scan has these figures one row too high or too low."),
    "tie": ("Ties", "These are not errors. Both choices are optimal, and we take the lower one."),
    "author's slip": (
        "A likely slip of the author's",
        "V and NEXT agree with each other, so the scan is probably not at fault.",
    ),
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
    lists_errata = request.has("errata")
    if lists_errata:
        figures = [figure for figure in figures if figure.erratum or figure.status == "differs"]
    blocks: list[Block]
    if lists_errata and not request.journal.release_rules.lists_errata_in_one_table:
        blocks = [*_errata_by_cause(figures), *_differences(figures)]
    else:
        listing = grid([column.upper() for column in _COLUMNS], map(_row, figures), "llrrll")
        summary = _summary(sections, "VERIFY" if request.is_at_ready else "asp verify")
        blocks = [ClassicOrModern(plain_lines(listing), [*_differences(figures), *summary])]
    records = [_record(figure) for figure in figures]
    return Result(
        [*blocks, *verdict],
        {"ok": ok, "figures": records},
        records_sheet(records),
        DONE if ok else FAILED,
        is_paged=lists_errata,
    )


def _record(figure: Figure) -> dict[str, str | None]:
    """Return a figure as JSON."""
    cause = figure.erratum.cause if figure.erratum else None
    return {**dict(zip(_COLUMNS, _row(figure), strict=True)), "cause": cause}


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
    """Describe one figure that differs, in a line."""
    line = (
        f"{figure.source}, {figure.name}: published {figure.published or 'nowhere'}, "
        f"computed {_computed_text(figure) or 'nothing'}"
    )
    if reason := _reason(figure):
        line += f" ({reason})"
    return Text(f"DIFFERS: {line}", "red")


def _differences(figures: Sequence[Figure]) -> list[Block]:
    """Return a line for each figure that differs and is not a known erratum."""
    return [_sentence(figure) for figure in figures if figure.status == "differs"]


def _errata_by_cause(figures: Sequence[Figure]) -> list[Block]:
    """Return a section for each cause, with a table for each place in the report."""
    blocks: list[Block] = []
    for cause, (title, explanation) in _CAUSES.items():
        errata = [each for each in figures if each.erratum and each.erratum.cause == cause]
        blocks += [Text(f"{title} ({len(errata)})", "bold cyan"), Text(explanation), Text("")]
        for source, in_source in groupby(errata, lambda figure: figure.source):
            rows = [
                (
                    figure.name,
                    figure.published,
                    _computed_text(figure),
                    _reason(figure).removeprefix(SLIPPED_A_ROW),
                )
                for figure in in_source
            ]
            table = grid(["FIGURE", "PUBLISHED", "COMPUTED", "REASON"], rows, "lrrw")
            blocks += [heading(f"{title} in {source}"), table, Text("")]
    return blocks


def _summary(sections: Mapping[str, Sequence[Figure]], command: str) -> list[Block]:
    """Return the short form for a terminal: counts by table or chapter."""
    rows = []
    for section, figures in sections.items():
        counts = Counter(figure.status for figure in figures)
        rows.append([section, *(counts[status] for status in _STATUS_HEADINGS)])
    return [
        grid(["FIGURES OF", *_STATUS_HEADINGS.values()], rows, "l"),
        Text("An erratum differs from our result for a known cause, mostly the scan."),
        Text(f"{command} --errata lists them by cause, with the arithmetic."),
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
        Option("errata", "", "list only the errata, by cause, and any that differ"),
        *options.OUTPUT,
    ),
)
