"""A seeded synthetic flight list."""

import shlex
from fractions import Fraction

from ..analysis.synthetic import synthetic_flights
from ..formats.numbers import is_number, number, whole_number
from ..model.errors import InputError, quote
from ..model.exact import decimal_text, plain_number
from ..model.limits import MAX_AIRCRAFT, MAX_RUNWAYS
from ..views.blocks import Text, Verbatim, records_sheet
from ..views.export import csv_file, csv_lines
from .framework import options
from .framework.declaration import Command, Option, Purpose
from .framework.request import Request
from .framework.result import Result
from .framework.values import load_matrix

_FLIGHTS, _LOAD, _SEED, _MATRIX = 100, Fraction(9, 10), 1, "icao"
_LEAST_LOAD, _MOST_LOAD = Fraction(1, 100), 5


def run(request: Request) -> Result:
    def up_to(most: int, name: str) -> int | None:
        return request.option(name, lambda text: _from_one_to(most, text))

    count = up_to(MAX_AIRCRAFT, "flights") or _FLIGHTS
    runways = up_to(MAX_RUNWAYS, "runways") or 1
    load = request.option("load", _load) or _LOAD
    seed = request.option("seed", lambda text: whole_number(text, "The seed"))
    seed = _SEED if seed is None else seed
    source = " ".join(request.arguments.options.get("matrix", _MATRIX).split())
    matrix = load_matrix(source, request.journal, request.notify)
    records = [
        {
            "flight": flight.name,
            "category": matrix.name(int(flight.category)),
            "eta": flight.eta,
            "passengers": flight.passengers,
        }
        for flight in synthetic_flights(matrix, count, float(load), runways, seed)
    ]
    label = (
        f"Synthetic flights, from: asp generate --flights {count} --load {decimal_text(load)} "
        f"--runways {runways} --seed {seed} --matrix {shlex.quote(source)}"
    )
    data = {
        "synthetic": True,
        "load": plain_number(load),
        "runways": runways,
        "seed": seed,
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


def _from_one_to(most: int, text: str) -> int:
    if not is_number(text.strip()):
        raise InputError(f"{quote(text)} is not a count. Give 1 to {most:,}.")
    value = whole_number(text, "The count")
    if not 1 <= value <= most:
        raise InputError(f"{value:,} is out of range. Give 1 to {most:,}.")
    return value


def _load(text: str) -> Fraction:
    digits = text.strip()
    load = number(digits.removesuffix("%")) / (100 if digits.endswith("%") else 1)
    if not _LEAST_LOAD <= load <= _MOST_LOAD:
        raise InputError(
            f"{quote(text)} is out of range. Give a share of capacity from "
            f"{decimal_text(_LEAST_LOAD)} to {_MOST_LOAD}, as in 0.9 or 90%."
        )
    return load


COMMAND = Command(
    "generate",
    run,
    "make a synthetic flight list, the same for the same seed",
    "The flights arrive at random, at a steady mean rate. A load of 1 is as many as first come, "
    "first served can land. The list is printed as CSV, with etas in seconds: save it with "
    "--output, or pipe it to schedule or simulate with the same --matrix and --runways.",
    (
        Option("flights", "N", f"how many flights ({_FLIGHTS})"),
        Option("load", "SHARE", f"how busy it is, as a share of capacity ({decimal_text(_LOAD)})"),
        Option("runways", "N", "how many runways the load is meant for (1)"),
        Option("seed", "N", f"another number gives another list ({_SEED})"),
        options.MATRIX._replace(help=f"{options.MATRIX.help} ({_MATRIX})"),
        *options.OUTPUT,
    ),
    example="--flights 20 --load 0.9 --seed 7",
    purpose=Purpose.FLIGHTS,
)
