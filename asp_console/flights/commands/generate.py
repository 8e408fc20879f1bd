"""The command `generate`: prints a synthetic flight list, the same for the same seed."""

from ...common.api import options
from ...common.errors import shell_word
from ...common.views.blocks import Text, Verbatim, records_sheet
from ...common.views.export import csv_file, csv_lines
from ...console.framework import Command, Request, Result
from ..api.generating import GenerateSettings, generated
from ..api.named_categories import scheme_of


def run(request: Request) -> Result:
    """Generate the flights, labelled with the command line that reproduces them."""
    settings = GenerateSettings(**request.keywords(GenerateSettings))
    matrix, flights = generated(settings, request.caller)
    records = [
        {
            "flight": flight.name,
            "category": flight.category,
            "eta": flight.eta,
            "passengers": flight.passengers,
        }
        for flight in flights
    ]
    # ICAO's letters are recognised as they are, but the other two schemes look alike.
    scheme = scheme_of(flights[0])
    if scheme not in (None, "icao"):
        records = [record | {"scheme": scheme} for record in records]
    load = int(settings.load) if settings.load.is_integer() else settings.load
    # The label must stay on one line, whatever white space --matrix contains.
    matrix_source = " ".join(str(settings.matrix).split())
    label = (
        f"Synthetic flights, from: asp generate --flights {settings.flights} --load {load} "
        f"--runways {settings.runways} --seed {settings.seed} "
        f"--matrix {shell_word(matrix_source)}"
    )
    data = {
        "synthetic": True,
        "load": load,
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


COMMAND = Command(
    "generate",
    run,
    "The flights arrive at random, at a steady mean rate. A load of 1 is as many as first come, "
    "first served can land. The list is printed as CSV, with etas in seconds: save it with "
    "--output, or pipe it to schedule or simulate with the same --matrix and --runways.",
    (*GenerateSettings.options(), *options.OUTPUT),
    example="--flights 20 --load 0.9 --seed 7",
)
