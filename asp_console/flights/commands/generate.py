"""The command `generate`: prints a synthetic flight list, the same for the same seed."""

from ...common.api import options
from ...common.errors import shell_word
from ...common.views.blocks import Text, Verbatim, records_sheet
from ...common.views.export import csv_file, csv_lines
from ...console.framework import Command, Request, Result
from ..api.generating import GenerateSettings, generated
from ..api.mix import percentages
from ..api.named_categories import scheme_of


def run(request: Request) -> Result:
    """Generate the flights, labelled with the command line that reproduces them."""
    settings = GenerateSettings(**request.keywords(GenerateSettings))
    drawn = generated(settings, request.caller)
    matrix = drawn.matrix
    records = [
        {
            "flight": flight.name,
            "category": flight.category,
            "eta": flight.eta,
            "passengers": flight.passengers,
        }
        for flight in drawn.flights
    ]
    # ICAO's letters are recognised as they are, but the other two schemes look alike.
    scheme = scheme_of(drawn.flights[0])
    if scheme not in (None, "icao"):
        records = [record | {"scheme": scheme} for record in records]
    label = f"Synthetic flights, from: {_command_line(settings)}"
    data = {
        "synthetic": True,
        "load": _plain(drawn.load),
        "per_hour": _plain(round(drawn.per_hour, 2)),
        "mix": percentages(zip(map(matrix.name, matrix.categories), drawn.shares, strict=True)),
        "runways": settings.runways,
        "seed": settings.seed,
        "matrix": matrix.rows,
        "flights": records,
    }
    sheet = records_sheet(records)
    listing = [f"# {label}", *csv_lines(sheet)]
    return Result(
        [Text(label)] if request.has("output") else [Verbatim(listing)],
        data,
        sheet,
        caveat=label,
        csv=lambda: csv_file(sheet, comment=label),
    )


def _command_line(settings: GenerateSettings) -> str:
    """Return the command that gives the same flights again."""
    values = {
        "flights": settings.flights,
        "load": None if settings.per_hour else _plain(settings.load),
        "per-hour": settings.per_hour and _plain(settings.per_hour),
        "runways": settings.runways,
        "seed": settings.seed,
        "matrix": settings.matrix,
        "mix": settings.mix,
    }
    # The command must stay on one line, whatever white space a value contains.
    texts = {
        name: " ".join(str(value).split()) for name, value in values.items() if value is not None
    }
    return "asp generate " + " ".join(
        f"--{name} {shell_word(text)}" for name, text in texts.items()
    )


def _plain(number: float) -> int | float:
    """Return a whole number as an int, so that it is written without decimals."""
    return int(number) if number.is_integer() else number


COMMAND = Command(
    "generate",
    run,
    "The flights arrive at random, at a steady mean rate. A load of 1 is as many as first come, "
    "first served can land. The list is printed as CSV, with etas in seconds: save it with "
    "--output, or pipe it to schedule or simulate with the same --matrix and --runways.",
    (*GenerateSettings.options(), *options.OUTPUT),
    example="--flights 20 --load 0.9 --seed 7",
)
