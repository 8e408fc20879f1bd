"""A seeded synthetic flight list."""

import shlex

from ...common.api import options
from ...common.views.blocks import Text, Verbatim, records_sheet
from ...common.views.export import csv_file, csv_lines
from ...console.framework import Command, Request, Result
from ..api.generating import GenerateSettings, generated


def run(request: Request) -> Result:
    given = GenerateSettings(**request.keywords(GenerateSettings))
    matrix, flights = generated(given, request.caller)
    records = [
        {"flight": f.name, "category": f.category, "eta": f.eta, "passengers": f.passengers}
        for f in flights
    ]
    load = int(given.load) if given.load.is_integer() else given.load
    source = " ".join(str(given.matrix).split())
    label = (
        f"Synthetic flights, from: asp generate --flights {given.flights} --load {load} "
        f"--runways {given.runways} --seed {given.seed} --matrix {shlex.quote(source)}"
    )
    data = {
        "synthetic": True,
        "load": load,
        "runways": given.runways,
        "seed": given.seed,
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
